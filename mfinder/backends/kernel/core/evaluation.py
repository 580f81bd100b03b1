"""Evaluating one ground instance of a clause in partial tables.

A clause is a straight-line program over registers, one for each subterm; `program.py` describes
it. A subterm has no value if it reads an open cell, or if one of its arguments has none. In the
first case the cell *blocks* the instance: nothing changes until such a cell gets a value.
"""

from typing import Any

import cython

from mfinder.backends.kernel.core.arrays import Flags, Ints, Longs, flags, ints
from mfinder.backends.kernel.core.tables import OPEN, Tables
from mfinder.backends.kernel.program import Code

UNKNOWN = cython.declare(cython.longlong, -(1 << 63) + 1)
"""In a register: no value. The numbers that programs compute stay far above it."""

LOOK_UP = cython.declare(cython.int, Code.LOOK_UP)
LOOK_UP_GIVEN = cython.declare(cython.int, Code.LOOK_UP_GIVEN)
LITERAL = cython.declare(cython.int, Code.LITERAL)
STOP = cython.declare(cython.int, Code.STOP)
ADD = cython.declare(cython.int, Code.ADD)
SUBTRACT = cython.declare(cython.int, Code.SUBTRACT)
MULTIPLY = cython.declare(cython.int, Code.MULTIPLY)
MIN = cython.declare(cython.int, Code.MIN)
MAX = cython.declare(cython.int, Code.MAX)
QUOTIENT_T = cython.declare(cython.int, Code.QUOTIENT_T)
REMAINDER_F = cython.declare(cython.int, Code.REMAINDER_F)
LESS = cython.declare(cython.int, Code.LESS)
AT_MOST = cython.declare(cython.int, Code.AT_MOST)


@cython.final
@cython.cclass
class Evaluation:
    """Put the variables' values in the first registers, and `run`. The fields say what it met."""

    tables: Tables
    code: Ints
    register: Longs
    blocked_by: Ints
    """For a register with no value: the open cell that it is, or `OPEN` if that is not known."""
    is_new: Flags
    """For each register: whether it depends on a cell that was assigned after `since`."""
    blockers: Ints
    """The registers that are open cells."""
    blocker_count: cython.int
    open_count: cython.int
    """How many literals are neither true nor false."""
    open_literal: cython.int
    """Where the last of those is in the code."""
    reads_further: cython.bint
    """Whether more unknown cells may be read once the blocking ones have values."""

    def __init__(self, tables: Tables, program: Any) -> None:
        self.tables = tables
        self.code = program.code
        self.register = program.registers.copy()
        self.blocked_by = ints(len(program.registers), OPEN)
        self.is_new = flags(len(program.registers))
        self.blockers = ints(len(program.registers))

    @cython.cfunc
    def run(self, at: cython.int, since: cython.longlong) -> cython.bint:
        """Whether the clause whose code starts here has a true literal."""
        self.blocker_count = self.open_count = 0
        self.reads_further = False
        while True:
            operation: cython.int = self.code[at]
            if operation in (LOOK_UP, LOOK_UP_GIVEN):
                at = self._look_up(at, since)
            elif operation == LITERAL:
                left: cython.longlong = self.register[self.code[at + 1]]
                right: cython.longlong = self.register[self.code[at + 2]]
                if left == UNKNOWN or right == UNKNOWN:
                    self.open_count += 1
                    self.open_literal = at
                elif (left == right) == self.code[at + 3]:
                    return True
                at += 4
            elif operation == STOP:
                return False
            else:
                self._calculate(at)
                at += 4

    @cython.cfunc
    @cython.inline
    def _look_up(self, at: cython.int, since: cython.longlong) -> cython.int:
        """Returns where the next instruction starts."""
        result: cython.int = self.code[at + 1]
        cell: cython.longlong = self.code[at + 2]
        end: cython.int = at + 4 + 2 * self.code[at + 3]
        is_new: cython.bint = False
        place: cython.int
        for place in range(at + 4, end, 2):
            argument: cython.longlong = self.register[self.code[place]]
            if argument == UNKNOWN:
                self.register[result] = UNKNOWN
                self.blocked_by[result] = OPEN
                self.reads_further |= self.code[at] == LOOK_UP
                return end
            cell += argument * self.code[place + 1]
            is_new |= self.is_new[self.code[place]]
        value: cython.int = self.tables.value[cell]
        if value == OPEN:
            self.register[result] = UNKNOWN
            self.blocked_by[result] = cython.cast(cython.int, cell)
            self.is_new[result] = is_new
            self.blockers[self.blocker_count] = result
            self.blocker_count += 1
        else:
            self.register[result] = value
            self.is_new[result] = is_new | (self.tables.assigned_at[cell] > since)
        return end

    @cython.cfunc
    @cython.inline
    def _calculate(self, at: cython.int) -> cython.void:
        result: cython.int = self.code[at + 1]
        left: cython.longlong = self.register[self.code[at + 2]]
        right: cython.longlong = self.register[self.code[at + 3]]
        if left == UNKNOWN or right == UNKNOWN:
            self.register[result] = UNKNOWN
        else:
            self.register[result] = operate(self.code[at], left, right)
            self.is_new[result] = self.is_new[self.code[at + 2]] | self.is_new[self.code[at + 3]]


@cython.cfunc
@cython.inline
def operate(operation: cython.int, a: cython.longlong, b: cython.longlong) -> cython.longlong:
    """As in `logic/arithmetic.py`, a quotient by zero is 0."""
    if operation == ADD:
        return a + b
    if operation == SUBTRACT:
        return a - b
    if operation == MULTIPLY:
        return a * b
    if operation == LESS:
        return a < b
    if operation == AT_MOST:
        return a <= b
    if operation == MIN:
        return min(a, b)
    if operation == MAX:
        return max(a, b)
    if operation == QUOTIENT_T:
        magnitude: cython.longlong = abs(a) // abs(b) if b else 0
        return magnitude if (a < 0) == (b < 0) else -magnitude
    if operation == REMAINDER_F:
        return a % b if b else a
    return a if 0 <= a < b else 0  # the element that stands for a number, in a sort of size b
