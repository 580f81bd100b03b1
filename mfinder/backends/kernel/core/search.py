"""Backtracking over cells, with the least number heuristic (Zhang's FALCON; McCune's Mace4).

Choose an open cell, give it each value in turn, and propagate. Two interchangeable elements that
no decision has mentioned, as an argument or as a value, are still interchangeable. So of all such
values, only the least needs to be tried.
"""

from typing import Any

import cython
import numpy as np

from mfinder.backends.kernel.core.arrays import Ints, ints
from mfinder.backends.kernel.core.propagation import Propagator
from mfinder.backends.kernel.core.tables import OPEN, Tables

NONE = cython.declare(cython.int, -1)
GO_DOWN = cython.declare(cython.int, 0)
GO_BACK = cython.declare(cython.int, 1)
ASK_AGAIN = cython.declare(cython.int, 2)


@cython.cclass
class Search:
    """Looks for one model. Call `find` until it says yes or no, and then read `values`."""

    tables: Tables
    propagator: Propagator
    cell_count: cython.int
    width: cython.int
    arguments: Ints
    indices: Ints
    first_value: Ints
    previous: Ints
    """For each element: the one before it among those that it can be swapped with, or `NONE`."""
    rank: Ints
    mentions: Ints
    """For each element: how often the decisions mention it."""
    seed: cython.longlong
    """Unless it is 0, each cell starts at a random value."""
    conflicts: cython.longlong
    depth: cython.int
    decided_cell: Ints
    decided_value: Ints
    next_value: Ints
    untried: Ints
    marks: Ints
    """For each decision: the lengths of the four trails before it."""
    is_consistent: cython.bint
    """Whether the tables have been propagated with no conflict, and are yet to be judged."""
    is_exhausted: cython.bint

    def __init__(self, cells: Any, program: Any, group: Any) -> None:
        self.tables = Tables(cells)
        self.propagator = Propagator(self.tables, cells, program)
        self.cell_count, self.width = cells.count, cells.width
        self.arguments, self.indices = cells.arguments, cells.indices
        self.first_value = cells.first_value
        self.previous, self.rank = group.previous, group.rank
        self.mentions = ints(len(group.previous))
        self.next_value, self.untried = ints(cells.count), ints(cells.count)
        self.decided_cell, self.decided_value = ints(cells.count), ints(cells.count)
        self.marks = ints(4 * cells.count)
        self.depth = self.seed = self.conflicts = 0
        self.is_exhausted = False
        self.is_consistent = self.propagator.start(program.clauses)

    def find(self, steps: int) -> bool | None:
        """Whether there is a model; None if that takes more than about so many further steps."""
        if self.next_model(self.propagator.steps + steps):
            return True
        return False if self.is_exhausted else None

    def restart(self, seed: int) -> None:
        """Take back every decision, and from now on try the values in another order."""
        self.seed, self.conflicts = seed, 0
        while self.depth:
            self.pop()
            self.is_consistent = True

    def conflicts_since_restart(self) -> int:
        return self.conflicts

    def steps(self) -> int:
        """The work so far. A step takes a few nanoseconds."""
        return self.propagator.steps

    def values(self) -> Any:
        return np.array(self.tables.value[: self.cell_count])

    @cython.cfunc
    def next_model(self, last_step: cython.longlong) -> cython.bint:
        """False if there is none, or none yet. It can be called again, to go on from there."""
        while not self.is_exhausted and self.propagator.steps < last_step:
            verdict: cython.int = self.judge() if self.is_consistent else GO_BACK
            if verdict == ASK_AGAIN:
                continue
            self.is_consistent = False
            if verdict == GO_DOWN:
                cell: cython.int = self.choose_cell()
                if cell == NONE:
                    return True
                self._push(cell)
            if self.depth == 0:
                self.is_exhausted = True
            else:
                self._try_next_value()
        return False

    @cython.cfunc
    def judge(self) -> cython.int:
        """What to do at a node where propagation found no conflict."""
        return GO_DOWN

    @cython.cfunc
    def choose_cell(self) -> cython.int:
        """One that mentions no new element if possible, since that leaves the most symmetry. Then
        one with the fewest values left. Then one with the smallest arguments."""
        best: cython.int = NONE
        least: cython.longlong = 0
        cell: cython.int
        place: cython.int
        self.propagator.steps += self.cell_count // 2
        for cell in range(self.cell_count):
            if self.tables.value[cell] == OPEN:
                newest: cython.longlong = 0
                largest: cython.longlong = 0
                for place in range(cell * self.width, (cell + 1) * self.width):
                    element: cython.int = self.arguments[place]
                    if element != NONE:
                        largest = max(largest, 1 + self.indices[place])
                        if not self.mentions[element]:
                            newest = max(newest, self.rank[element])
                remaining: cython.longlong = self.tables.remaining[cell]
                score: cython.longlong = (newest << 42) + (remaining << 21) + largest
                if best == NONE or score < least:
                    best, least = cell, score
        return best

    @cython.cfunc
    def is_a_copy(self, cell: cython.int, value: cython.int) -> cython.bint:
        """Whether a smaller value gives the same models, but for a swap of two elements."""
        element: cython.int = self.first_value[cell] + value
        before: cython.int = self.previous[element]
        return before != NONE and not self.mentions[before] and not self.mentions[element]

    @cython.cfunc
    def _push(self, cell: cython.int) -> cython.void:
        self.decided_cell[self.depth] = cell
        self.decided_value[self.depth] = NONE
        self.marks[4 * self.depth] = self.tables.assigned_count
        self.marks[4 * self.depth + 1] = self.tables.exclusion_count
        self.marks[4 * self.depth + 2] = self.propagator.waiting.count
        self.marks[4 * self.depth + 3] = self.propagator.lines.count
        self._mention_arguments(cell, 1)
        self.next_value[self.depth] = self._random_choice(cell) if self.seed else 0
        self.untried[self.depth] = self.tables.size[cell]
        self.depth += 1

    @cython.cfunc
    def pop(self) -> cython.void:
        self._take_back_value()
        self.depth -= 1
        self._mention_arguments(self.decided_cell[self.depth], -1)

    @cython.cfunc
    def _try_next_value(self) -> cython.void:
        top: cython.int = self.depth - 1
        cell: cython.int = self.decided_cell[top]
        self._take_back_value()
        while self.untried[top]:
            value: cython.int = self.next_value[top]
            self.next_value[top] = value + 1 if value + 1 < self.tables.size[cell] else 0
            self.untried[top] -= 1
            if self._is_a_choice(cell, value):
                self.decided_value[top] = value
                self.mentions[self.first_value[cell] + value] += 1
                self.propagator.steps += 10
                self.tables.assign(cell, value)
                self.is_consistent = self.propagator.propagate()
                self.conflicts += not self.is_consistent
                return
        self.pop()

    @cython.cfunc
    @cython.inline
    def _is_a_choice(self, cell: cython.int, value: cython.int) -> cython.bint:
        return self.tables.allows(cell, value) and not self.is_a_copy(cell, value)

    @cython.cfunc
    def _random_choice(self, cell: cython.int) -> cython.int:
        """By reservoir sampling, with the generator of Park and Miller."""
        chosen: cython.int = 0
        choices: cython.int = 0
        value: cython.int
        for value in range(self.tables.size[cell]):
            if self._is_a_choice(cell, value):
                choices += 1
                self.seed = self.seed * 48271 % 2147483647
                if self.seed % choices == 0:
                    chosen = value
        return chosen

    @cython.cfunc
    def _take_back_value(self) -> cython.void:
        top: cython.int = self.depth - 1
        if self.decided_value[top] != NONE:
            self.mentions[self.first_value[self.decided_cell[top]] + self.decided_value[top]] -= 1
            self.decided_value[top] = NONE
            self.tables.undo(self.marks[4 * top], self.marks[4 * top + 1])
            self.propagator.propagated = self.tables.assigned_count
            self.propagator.waiting.undo(self.marks[4 * top + 2])
            self.propagator.lines.undo(self.marks[4 * top + 3])

    @cython.cfunc
    def _mention_arguments(self, cell: cython.int, change: cython.int) -> cython.void:
        axis: cython.int
        for axis in range(self.width):
            element: cython.int = self.arguments[cell * self.width + axis]
            if element != NONE:
                self.mentions[element] += change
