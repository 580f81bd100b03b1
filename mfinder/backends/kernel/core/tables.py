"""Partial tables: each cell has a value, or a set of values that it may still take.

Every change goes on a trail, so that the search can take back all changes since any mark.
"""

from typing import Any

import cython

from mfinder.backends.kernel.core.arrays import Flags, Ints, Longs, flags, ints, longs

OPEN = cython.declare(cython.int, -1)
"""The value of a cell that has none yet."""


@cython.final
@cython.cclass
class Tables:
    """`assign` and `exclude` return false on a conflict. A cell with one value left takes it."""

    value: Ints
    size: Ints
    """How many values each cell has in all."""
    remaining: Ints
    excluded: Flags
    """At `first_flag[cell] + value`."""
    first_flag: Ints
    assigned: Ints
    """The cells that have a value, in the order in which they got it."""
    assigned_count: cython.int
    exclusions: Ints
    """Pairs of a cell and a value."""
    exclusion_count: cython.int
    clock: cython.longlong
    """It ticks at each assignment, and is never put back."""
    assigned_at: Longs

    def __init__(self, cells: Any) -> None:
        self.value = cells.initial_values.copy()
        self.size = cells.size
        self.remaining = cells.size.copy()
        self.first_flag = (cells.size.cumsum() - cells.size).astype(cells.size.dtype)
        self.excluded = flags(int(cells.size.sum()))
        self.assigned = ints(cells.count)
        self.exclusions = ints(2 * int(cells.size.sum()))
        self.assigned_at = longs(len(cells.initial_values))
        self.assigned_count = self.exclusion_count = self.clock = 0

    @cython.cfunc
    @cython.inline
    def allows(self, cell: cython.int, value: cython.int) -> cython.bint:
        if self.value[cell] != OPEN:
            return self.value[cell] == value
        return not self.excluded[self.first_flag[cell] + value]

    @cython.cfunc
    @cython.inline
    def assign(self, cell: cython.int, value: cython.int) -> cython.bint:
        if self.value[cell] != OPEN:
            return self.value[cell] == value
        if self.excluded[self.first_flag[cell] + value]:
            return False
        self.clock += 1
        self.value[cell] = value
        self.assigned_at[cell] = self.clock
        self.assigned[self.assigned_count] = cell
        self.assigned_count += 1
        return True

    @cython.cfunc
    def exclude(self, cell: cython.int, value: cython.int) -> cython.bint:
        if self.value[cell] != OPEN:
            return self.value[cell] != value
        first: cython.int = self.first_flag[cell]
        if self.excluded[first + value]:
            return True
        if self.remaining[cell] == 1:
            return False
        self.excluded[first + value] = True
        self.remaining[cell] -= 1
        self.exclusions[2 * self.exclusion_count] = cell
        self.exclusions[2 * self.exclusion_count + 1] = value
        self.exclusion_count += 1
        if self.remaining[cell] > 1:
            return True
        last: cython.int = 0
        while self.excluded[first + last]:
            last += 1
        return self.assign(cell, last)

    @cython.cfunc
    def undo(self, assigned_count: cython.int, exclusion_count: cython.int) -> cython.void:
        while self.assigned_count > assigned_count:
            self.assigned_count -= 1
            self.value[self.assigned[self.assigned_count]] = OPEN
        while self.exclusion_count > exclusion_count:
            self.exclusion_count -= 1
            cell: cython.int = self.exclusions[2 * self.exclusion_count]
            value: cython.int = self.exclusions[2 * self.exclusion_count + 1]
            self.excluded[self.first_flag[cell] + value] = False
            self.remaining[cell] += 1
