"""Is a table the least of its isomorphism class? And how many automorphisms does it have?

Read the cells in a fixed order, as a word. Look for a relabelling that gives a smaller word, by
building it as the word is read. When a cell has a label that no element has yet, try each element
for that label. When a value has no label yet, the least free one is the best. Most relabellings
give a greater word after a few cells, and are dropped with all of their extensions.

A relabelling that gives the same word is an automorphism. Elements that it maps to each other need
not both be tried, as in McKay's nauty. The same goes for *twins*, whose swap keeps a partial table.
"""

from typing import Any

import cython

from mfinder.backends.kernel.core.arrays import Ints, ints
from mfinder.backends.kernel.core.search import NONE
from mfinder.backends.kernel.core.tables import OPEN, Tables

SMALLER = cython.declare(cython.int, 0)
"""Some relabelling gives a smaller word, however the open cells are filled."""
SAME = cython.declare(cython.int, 1)
NEITHER = cython.declare(cython.int, 2)
"""Each gives a greater word, or meets an open cell."""
GAVE_UP = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Minimality:
    """Elements are numbered across all sorts. A *class* is a set of interchangeable ones."""

    tables: Tables
    order: Ints
    length: cython.int
    width: cython.int
    arguments: Ints
    strides: Ints
    first_value: Ints
    class_count: cython.int
    class_of: Ints
    first_member: Ints
    members: Ints
    moves: Ints
    """The permutations of whole classes that keep the data, in a row. The identity is first."""
    move: cython.int
    """Where the current one starts. Labels of class k go to elements of class moves[move + k]."""
    element_of: Ints
    label_of: Ints
    labelled: Ints
    """The labels in use, in the order in which they were given."""
    labelled_count: cython.int
    orbit: Ints
    twin: Ints
    """For each element: the nearest smaller twin, or `NONE`."""
    twins_due: cython.longlong
    knows_twins: cython.bint
    seeks_smaller: cython.bint
    is_whole: cython.bint
    factors: Ints
    factor_count: cython.int
    steps: cython.longlong
    last_step: cython.longlong

    def __init__(self, tables: Tables, cells: Any, group: Any, order: Any) -> None:
        self.tables, self.order, self.length = tables, order, len(order)
        self.width, self.arguments, self.strides = cells.width, cells.arguments, cells.strides
        self.first_value = cells.first_value
        self.class_count, self.class_of = len(group.classes), group.class_of
        self.first_member, self.members, self.moves = group.first_member, group.members, group.moves
        count = len(group.class_of)
        self.element_of, self.label_of = group.fixed.copy(), group.fixed.copy()
        self.labelled, self.orbit, self.twin = ints(count), ints(count), ints(count)
        self.factors = ints(count + 1)
        self.labelled_count = self.factor_count = self.steps = 0
        self.seeks_smaller = True

    @cython.cfunc
    def automorphisms(self) -> object:
        """How many the table has, after a check of a whole table that found nothing smaller."""
        count: object = 1
        place: cython.int
        for place in range(self.factor_count):
            count *= self.factors[place]
        return count

    @cython.cfunc
    def check(self, is_whole: cython.bint, steps: cython.longlong) -> cython.int:
        """`SMALLER`, `NEITHER`, or `GAVE_UP` after so many steps."""
        self.is_whole, self.last_step = is_whole, self.steps + steps
        self.knows_twins, self.twins_due = False, self.steps + 4 * self.length
        self.factor_count = 0
        place: cython.int
        if is_whole:
            for place in range(len(self.orbit)):
                self.orbit[place] = place
        keeping: cython.int = 0
        for place in range(len(self.moves) // self.class_count):
            self.move = place * self.class_count
            verdict: cython.int = self._compare(0, is_whole and place == 0)
            if verdict in (SMALLER, GAVE_UP):
                return verdict
            keeping += verdict == SAME
        self._note_factor(keeping)
        return NEITHER

    @cython.cfunc
    def _compare(self, position: cython.int, is_identity: cython.bint) -> cython.int:
        """The words are equal before this position. Try all ways to go on with the labelling."""
        labelled_count: cython.int = self.labelled_count
        verdict: cython.int = SAME
        while position < self.length and verdict == SAME:
            self.steps += 1
            cell: cython.int = self.order[position]
            if self.tables.value[cell] == OPEN:
                verdict = NEITHER
                break
            source: cython.int = self._source(cell)
            if source < 0:
                verdict = self._branch(position, -1 - source, is_identity)
                self._unlabel(labelled_count)
                return verdict
            verdict = self._compare_values(cell, source)
            position += 1
        if verdict == SAME:
            self._note_automorphism(is_identity)
        self._unlabel(labelled_count)
        return verdict

    @cython.cfunc
    @cython.inline
    def _source(self, cell: cython.int) -> cython.int:
        """The cell that is relabelled to this one; or -1 - L, if no element has its label L yet."""
        source: cython.int = cell
        place: cython.int
        for place in range(cell * self.width, (cell + 1) * self.width):
            label: cython.int = self.arguments[place]
            if label == NONE:
                break
            if self.element_of[label] == NONE:
                return -1 - label
            source += (self.element_of[label] - label) * self.strides[place]
        return source

    @cython.cfunc
    @cython.inline
    def _compare_values(self, cell: cython.int, source: cython.int) -> cython.int:
        if self.tables.value[source] == OPEN:
            return NEITHER
        own: cython.int = self.first_value[cell] + self.tables.value[cell]
        element: cython.int = self.first_value[cell] + self.tables.value[source]
        label: cython.int = self.label_of[element]
        if label == own:
            return SAME
        if label != NONE:
            return SMALLER if label < own and self.seeks_smaller else NEITHER
        if self.seeks_smaller:
            for label in range(self.first_value[cell], own):
                if self._may_label(element, label):
                    return SMALLER
        if not self._may_label(element, own):
            return NEITHER
        self._label(element, own)
        return SAME

    @cython.cfunc
    def _branch(
        self, position: cython.int, label: cython.int, is_identity: cython.bint
    ) -> cython.int:
        """Try each element for this label."""
        if self.steps > self.last_step:
            return GAVE_UP
        if not self.knows_twins and self.steps > self.twins_due:
            self._find_twins()
        source_class: cython.int = self.moves[self.move + self.class_of[label]]
        first: cython.int = self.first_member[source_class]
        last: cython.int = self.first_member[source_class + 1]
        verdict: cython.int = SAME
        place: cython.int
        if is_identity:
            verdict = self._try(label, label, position, True)
            if verdict != SAME:
                return verdict
        for place in range(first, last):
            element: cython.int = self.members[place]
            if self.label_of[element] != NONE or self._is_covered(element, label, is_identity):
                continue
            verdict = self._try(element, label, position, False)
            # Below an automorphism, all is as it was below the identity.
            if verdict in (SMALLER, GAVE_UP) or (verdict == SAME and not is_identity):
                return verdict
        if not is_identity:
            return NEITHER
        # The orbit-stabiliser theorem: the group's order is the product of these orbits' sizes.
        size: cython.int = 0
        for place in range(first, last):
            size += self._orbit_of(self.members[place]) == self._orbit_of(label)
        self._note_factor(size)
        return SAME

    @cython.cfunc
    @cython.inline
    def _try(
        self, element: cython.int, label: cython.int, position: cython.int, is_identity: cython.bint
    ) -> cython.int:
        self.steps += 1
        self._label(element, label)
        verdict: cython.int = self._compare(position, is_identity)
        self._unlabel(self.labelled_count - 1)
        return verdict

    @cython.cfunc
    @cython.inline
    def _is_covered(
        self, element: cython.int, label: cython.int, is_identity: cython.bint
    ) -> cython.bint:
        """Whether an element that was tried already would give the same words."""
        if is_identity:
            least: cython.int = self._orbit_of(element)
            return least != element or least == self._orbit_of(label)
        twin: cython.int = self.twin[element] if self.knows_twins else NONE
        while twin != NONE and self.label_of[twin] != NONE:
            twin = self.twin[twin]
        return twin != NONE

    @cython.cfunc
    @cython.inline
    def _may_label(self, element: cython.int, label: cython.int) -> cython.bint:
        is_free: cython.bint = self.element_of[label] == NONE
        return is_free and self.moves[self.move + self.class_of[label]] == self.class_of[element]

    @cython.cfunc
    @cython.inline
    def _label(self, element: cython.int, label: cython.int) -> cython.void:
        self.element_of[label], self.label_of[element] = element, label
        self.labelled[self.labelled_count] = label
        self.labelled_count += 1

    @cython.cfunc
    @cython.inline
    def _unlabel(self, labelled_count: cython.int) -> cython.void:
        while self.labelled_count > labelled_count:
            self.labelled_count -= 1
            label: cython.int = self.labelled[self.labelled_count]
            self.label_of[self.element_of[label]] = NONE
            self.element_of[label] = NONE

    @cython.cfunc
    def _note_automorphism(self, is_identity: cython.bint) -> cython.void:
        place: cython.int
        if is_identity:
            # Elements that the tables never mention can be permuted in every way.
            unused: cython.int = 0
            for place in range(len(self.members)):
                if place == self.first_member[self.class_of[self.members[place]]]:
                    unused = 0
                if self.label_of[self.members[place]] == NONE:
                    unused += 1
                    self._note_factor(unused)
        else:
            for place in range(self.labelled_count):
                a: cython.int = self._orbit_of(self.labelled[place])
                b: cython.int = self._orbit_of(self.element_of[self.labelled[place]])
                self.orbit[max(a, b)] = min(a, b)

    @cython.cfunc
    @cython.inline
    def _note_factor(self, factor: cython.int) -> cython.void:
        if factor > 1:
            self.factors[self.factor_count] = factor
            self.factor_count += 1

    @cython.cfunc
    @cython.inline
    def _orbit_of(self, element: cython.int) -> cython.int:
        """Its least element, under the automorphisms found so far."""
        while self.orbit[element] != element:
            element = self.orbit[element]
        return element

    @cython.cfunc
    def _find_twins(self) -> cython.void:
        self.knows_twins = True
        place: cython.int
        earlier: cython.int
        for place in range(len(self.members)):
            element: cython.int = self.members[place]
            self.twin[element] = NONE
            for earlier in range(place - 1, self.first_member[self.class_of[element]] - 1, -1):
                if self._are_twins(self.members[earlier], element):
                    self.twin[element] = self.members[earlier]
                    break

    @cython.cfunc
    def _are_twins(self, a: cython.int, b: cython.int) -> cython.bint:
        position: cython.int
        place: cython.int
        for position in range(self.length):
            self.steps += 1
            cell: cython.int = self.order[position]
            image: cython.int = cell
            for place in range(cell * self.width, (cell + 1) * self.width):
                if self.arguments[place] == a:
                    image += (b - a) * self.strides[place]
                elif self.arguments[place] == b:
                    image += (a - b) * self.strides[place]
            value: cython.int = self.tables.value[cell]
            if value != OPEN and self.first_value[cell] + value == a:
                value += b - a
            elif value != OPEN and self.first_value[cell] + value == b:
                value += a - b
            if self.tables.value[image] != value:
                return False
        return True
