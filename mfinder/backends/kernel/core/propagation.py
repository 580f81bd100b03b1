"""Propagation on ground terms (Zhang and Zhang's SEM; McCune's Mace4).

Each ground instance of a clause waits on the cells that block it. When one of them gets a value,
the instance is evaluated again. If all of its literals are false, that is a conflict. Otherwise:

- One literal is left, and it is `cell = v` or `cell ≠ v`: assign or exclude v.
- One literal is left, and it is `f(a, cell) = v`: the cell cannot be any w for which f(a, w) is
  known not to be v. This *negative propagation* goes on as the line f(a, ·) is filled.
- One cell is all that is unknown, as in `cell + 2 < 5`: try each of its values.
"""

from typing import Any

import cython

from mfinder.backends.kernel.core.arrays import Ints, Longs, ints, longs
from mfinder.backends.kernel.core.evaluation import UNKNOWN, Evaluation
from mfinder.backends.kernel.core.tables import OPEN, Tables
from mfinder.backends.kernel.core.watches import END, Watches

NEVER = cython.declare(cython.longlong, -1)
"""When an instance was last evaluated, before the first time."""


@cython.final
@cython.cclass
class Propagator:
    """After `start` or `propagate` has returned true, no instance is false."""

    tables: Tables
    evaluation: Evaluation
    instances: Longs
    """For each: when it was last evaluated, where its code starts, and its variables' values."""
    waiting: Watches
    """The instances, by the cells that block them."""
    lines: Watches
    """The literals `f(a, cell) = v` and `f(a, cell) ≠ v`, by the line f(a, ·). Items are cells."""
    line_literals: Ints
    """For each entry of `lines`: v, and 1 for = or 0 for ≠."""
    computed_at: Ints
    width: cython.int
    indices: Ints
    strides: Ints
    propagated: cython.int
    """How many of the assigned cells have had their turn."""
    steps: cython.longlong

    def __init__(self, tables: Tables, cells: Any, program: Any) -> None:
        self.tables = tables
        self.evaluation = Evaluation(tables, program)
        self.width, self.indices, self.strides = cells.width, cells.indices, cells.strides
        self.computed_at = program.computed_at
        self.instances = longs(sum(c.instances * (2 + len(c.sizes)) for c in program.clauses))
        # Along one branch, an instance waits at most once for each of its look-ups.
        waits = sum(clause.instances * (clause.look_ups + 1) for clause in program.clauses)
        self.waiting = Watches(cells.count, waits)
        self.lines = Watches(cells.count * cells.width, waits)
        self.line_literals = ints(2 * waits)
        self.propagated = self.steps = 0

    def start(self, clauses: Any) -> bool:
        """Make every instance. One that is true from the start is not kept."""
        free: cython.int = 0
        for clause in clauses:
            sizes: Ints = clause.sizes
            variables: cython.int = len(clause.sizes)
            values: Ints = ints(variables)
            first_instruction: cython.int = clause.start
            count: cython.longlong = clause.instances
            place: cython.int
            for _ in range(count):
                self.instances[free] = NEVER
                self.instances[free + 1] = first_instruction
                for place in range(variables):
                    self.instances[free + 2 + place] = values[place]
                waiting_before: cython.int = self.waiting.count
                if not self._visit(free):
                    return False
                if self.waiting.count > waiting_before:
                    free += 2 + variables
                for place in range(variables):  # count on, as an odometer does
                    values[place] += 1
                    if values[place] < sizes[place]:
                        break
                    values[place] = 0
            if not self.propagate():
                return False
        return True

    @cython.cfunc
    def propagate(self) -> cython.bint:
        while self.propagated < self.tables.assigned_count:
            cell: cython.int = self.tables.assigned[self.propagated]
            self.propagated += 1
            entry: cython.int = self.waiting.latest[cell]
            while entry != END:
                instance: cython.int = self.waiting.item(entry)
                is_stale: cython.bint = self.instances[instance] < self.tables.assigned_at[cell]
                if is_stale and not self._visit(instance):
                    return False
                entry = self.waiting.before(entry)
            if not self._update_lines(cell):
                return False
        return True

    @cython.cfunc
    def _visit(self, instance: cython.int) -> cython.bint:
        """Evaluate an instance, and draw its conclusions."""
        since: cython.longlong = self.instances[instance]
        start: cython.int = cython.cast(cython.int, self.instances[instance + 1])
        self.instances[instance] = self.tables.clock
        place: cython.int
        for place in range(self.evaluation.code[start - 2]):
            self.evaluation.register[place] = self.instances[instance + 2 + place]
        self.steps += self.evaluation.code[start - 1]
        if self.evaluation.run(start, since):
            return True
        if self.evaluation.open_count == 0:
            return False
        if self.evaluation.open_count == 1:
            literal: cython.int = self.evaluation.open_literal
            side: cython.int = self.evaluation.code[literal + 1]
            other: cython.int = self.evaluation.code[literal + 2]
            is_equation: cython.bint = self.evaluation.code[literal + 3]
            if self.evaluation.register[other] == UNKNOWN:
                side, other = other, side
            if self.evaluation.register[other] != UNKNOWN and self.computed_at[side] != OPEN:
                value: cython.int = cython.cast(cython.int, self.evaluation.register[other])
                cell: cython.int = self.evaluation.blocked_by[side]
                if cell != OPEN and is_equation:
                    return self.tables.assign(cell, value)
                if cell != OPEN:
                    return self.tables.exclude(cell, value)
                self._wait(instance, since)
                return self._watch_line(self.computed_at[side], value, is_equation)
        if not self.evaluation.reads_further and self._has_one_blocker():
            return self._try_values(start)
        self._wait(instance, since)
        return True

    @cython.cfunc
    @cython.inline
    def _wait(self, instance: cython.int, since: cython.longlong) -> cython.void:
        """It waits already on the cells that blocked it the last time."""
        place: cython.int
        for place in range(self.evaluation.blocker_count):
            blocker: cython.int = self.evaluation.blockers[place]
            if since == NEVER or self.evaluation.is_new[blocker]:
                self.waiting.add(self.evaluation.blocked_by[blocker], instance)

    @cython.cfunc
    @cython.inline
    def _has_one_blocker(self) -> cython.bint:
        first: cython.int = self.evaluation.blocked_by[self.evaluation.blockers[0]]
        place: cython.int
        for place in range(1, self.evaluation.blocker_count):
            if self.evaluation.blocked_by[self.evaluation.blockers[place]] != first:
                return False
        return True

    @cython.cfunc
    def _try_values(self, start: cython.int) -> cython.bint:
        """Forward checking: exclude each value of the one open cell that makes the clause false."""
        cell: cython.int = self.evaluation.blocked_by[self.evaluation.blockers[0]]
        value: cython.int
        for value in range(self.tables.size[cell]):
            if self.tables.allows(cell, value):
                real: cython.int = self.tables.value[cell]
                self.tables.value[cell] = value
                holds: cython.bint = self.evaluation.run(start, NEVER)
                self.tables.value[cell] = real
                self.steps += self.evaluation.code[start - 1]
                if not holds and not self.tables.exclude(cell, value):
                    return False
        return True

    @cython.cfunc
    def _watch_line(
        self, at: cython.int, value: cython.int, is_equation: cython.bint
    ) -> cython.bint:
        """Negative propagation, if the look-up here has one open cell among known arguments."""
        first: cython.int = self.evaluation.code[at + 2]
        inner: cython.int = OPEN
        axis: cython.int = 0
        place: cython.int
        for place in range(self.evaluation.code[at + 3]):
            argument: cython.int = self.evaluation.code[at + 4 + 2 * place]
            if self.evaluation.register[argument] != UNKNOWN:
                index: cython.int = cython.cast(cython.int, self.evaluation.register[argument])
                first += index * self.evaluation.code[at + 5 + 2 * place]
            elif inner == OPEN and self.evaluation.blocked_by[argument] != OPEN:
                inner, axis = self.evaluation.blocked_by[argument], place
            else:
                return True
        self.line_literals[2 * self.lines.count] = value
        self.line_literals[2 * self.lines.count + 1] = is_equation
        self.lines.add(first * self.width + axis, inner)
        stride: cython.int = self.evaluation.code[at + 5 + 2 * axis]
        self.steps += self.tables.size[inner] // 2
        for place in range(self.tables.size[inner]):
            outer: cython.int = first + place * stride
            if is_equation:
                fails: cython.bint = not self.tables.allows(outer, value)
            else:
                fails = self.tables.value[outer] == value
            if fails and not self.tables.exclude(inner, place):
                return False
        return True

    @cython.cfunc
    def _update_lines(self, cell: cython.int) -> cython.bint:
        """The cell has got its value. Tell the literals that watch a line through it."""
        value: cython.int = self.tables.value[cell]
        axis: cython.int
        for axis in range(self.width):
            index: cython.int = self.indices[cell * self.width + axis]
            first: cython.int = cell - index * self.strides[cell * self.width + axis]
            entry: cython.int = self.lines.latest[first * self.width + axis]
            while entry != END:
                self.steps += 1
                is_equal: cython.bint = value == self.line_literals[2 * entry]
                fails: cython.bint = is_equal != self.line_literals[2 * entry + 1]
                if fails and not self.tables.exclude(self.lines.item(entry), index):
                    return False
                entry = self.lines.before(entry)
        return True
