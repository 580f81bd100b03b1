"""Orderly generation (Read; Faradžev): list the least model of each isomorphism class.

Fill the cells in a fixed order, and give up a branch as soon as some relabelling makes its partial
table smaller. Each model that is reached is then the least of its class, so none has to be
remembered. Cells that do not tell models apart, such as those of Skolem functions, come last, and
need to be filled in only one way.

To share the work, the search is cut into *cubes*, and a worker takes every k-th. A cube is a node
with little enough *freedom*: the bits needed to name a value for each open cell. Cutting at one
depth would be far less even, since a few nodes there have nearly all of the models.
"""

from math import inf
from typing import Any

import cython
import numpy as np

from mfinder.backends.kernel.core.arrays import Ints, ints
from mfinder.backends.kernel.core.minimality import GAVE_UP, SMALLER, Minimality
from mfinder.backends.kernel.core.search import ASK_AGAIN, GO_BACK, GO_DOWN, NONE, Search
from mfinder.backends.kernel.core.tables import OPEN

PARTIAL_STEPS = cython.declare(cython.longlong, 100_000)
"""For the check of a partial table, which only saves work and so may give up."""


@cython.final
@cython.cclass
class Orderly(Search):
    """Call `collect` until `is_done`."""

    minimality: Minimality
    order: Ints
    length: cython.int
    position_of: Ints
    """For each cell: its place in the order, or `length` if it does not tell models apart."""
    is_labelled: cython.bint
    whole_steps: cython.longlong
    bits: cython.double[::1]
    cube_freedom: cython.double
    cube_depth: cython.int
    """Of the cube that the search is in, or `NONE`."""
    first_cube: cython.int
    cube_step: cython.int
    cube_count: cython.longlong

    def __init__(self, cells: Any, program: Any, group: Any, order: Any, labelled: bool) -> None:
        """If `labelled`, every model is listed, and the group serves to count automorphisms."""
        super().__init__(cells, program, group)
        self.minimality = Minimality(self.tables, cells, group, order)
        self.minimality.seeks_smaller = not labelled
        self.order, self.length, self.is_labelled = order, len(order), labelled
        positions = ints(cells.count, len(order))
        positions[order] = np.arange(len(order))
        self.position_of = positions
        self.whole_steps = PARTIAL_STEPS
        # Rounded, since all workers must cut the same cubes, and processors differ in the last bit.
        self.bits = np.log2(np.arange(cells.size.max(initial=1) + 1).clip(1)).round(3)
        self.cube_depth = NONE
        self.take_cubes(inf, 0, 1)

    def take_cubes(self, freedom: float, first: int, step: int) -> None:
        """Of the cubes with at most this freedom, search the `first` and each `step`-th after."""
        self.cube_freedom, self.first_cube, self.cube_step = freedom, first, step
        self.cube_count = 0

    def cubes_met(self) -> int:
        return self.cube_count

    def is_done(self) -> bool:
        return self.is_exhausted

    def collect(self, most: cython.int, steps: int) -> tuple[Any, list[object]]:
        """The next models, one row of cells each, and their numbers of automorphisms."""
        last_step: cython.longlong = self.propagator.steps + steps
        found = ints(most * self.cell_count)
        rows: Ints = found
        automorphisms: list[object] = []
        cell: cython.int
        while len(automorphisms) < most and self.next_model(last_step):
            first: cython.Py_ssize_t = len(automorphisms) * self.cell_count
            for cell in range(self.cell_count):
                rows[first + cell] = self.tables.value[cell]
            automorphisms.append(self.minimality.automorphisms())
            while self._is_extending():
                self.pop()
        return found.reshape(most, self.cell_count)[: len(automorphisms)], automorphisms

    @cython.cfunc
    def judge(self) -> cython.int:
        if self._is_extending():
            return GO_DOWN
        is_whole: cython.bint = self._next_position() == self.length
        if is_whole or not self.is_labelled:
            steps_before: cython.longlong = self.minimality.steps
            steps: cython.longlong = self.whole_steps if is_whole else PARTIAL_STEPS
            verdict: cython.int = self.minimality.check(is_whole, steps)
            self.propagator.steps += self.minimality.steps - steps_before
            if verdict == SMALLER:
                return GO_BACK
            if verdict == GAVE_UP and is_whole:  # other routes may have a turn in between
                self.whole_steps *= 2
                return ASK_AGAIN
        return GO_DOWN if self._is_ours() else GO_BACK

    @cython.cfunc
    def _is_ours(self) -> cython.bint:
        """False at a cube that another worker takes."""
        if self.cube_depth != NONE and self.depth > self.cube_depth:
            return True
        if self.freedom() > self.cube_freedom:
            self.cube_depth = NONE
            return True
        self.cube_depth = self.depth
        self.cube_count += 1
        return (self.cube_count - 1) % self.cube_step == self.first_cube

    @cython.ccall
    def freedom(self) -> cython.double:
        bits: cython.double = 0
        position: cython.int
        for position in range(self.length):
            if self.tables.value[self.order[position]] == OPEN:
                bits += self.bits[self.tables.remaining[self.order[position]]]
        return bits

    @cython.cfunc
    def choose_cell(self) -> cython.int:
        position: cython.int = self._next_position()
        if position < self.length:
            return self.order[position]
        return NONE if self.length == self.cell_count else Search.choose_cell(self)

    @cython.cfunc
    def is_a_copy(self, cell: cython.int, value: cython.int) -> cython.bint:
        """The check would find these too, but later."""
        is_ordered: cython.bint = self.position_of[cell] < self.length and not self.is_labelled
        return is_ordered and Search.is_a_copy(self, cell, value)

    @cython.cfunc
    def _next_position(self) -> cython.int:
        """Of the first open cell in the order."""
        position: cython.int = 0
        if self.depth:
            position = self.position_of[self.decided_cell[self.depth - 1]]
        while position < self.length and self.tables.value[self.order[position]] != OPEN:
            position += 1
        return position

    @cython.cfunc
    def _is_extending(self) -> cython.bint:
        """Whether the last decision is on a cell that does not tell models apart."""
        return self.depth > 0 and self.position_of[self.decided_cell[self.depth - 1]] == self.length
