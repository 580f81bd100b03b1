"""Clauses as programs for the kernel, which evaluates their terms as they stand, unflattened.

Each subterm has a register. A clause's variables are in the first ones, and numbers and elements
are loaded in advance. Before a clause's code stand how many variables it has and what it costs.
An instruction is its `Code` and then its operands:

- `LOOK_UP`: the result's register, the table's first cell, the arity, and for each argument its
  register and its stride. `LOOK_UP_GIVEN` is the same, in a given table.
- `LITERAL`: two registers, and 1 if they should be equal or 0 if not. So p(x) is p(x) = 1.
- `STOP` ends the clause.
- Any other: the registers of the result and of two operands.
"""

from dataclasses import dataclass
from enum import IntEnum, auto
from math import prod

import numpy as np

from mfinder.backends.kernel.cells import NONE, Cells, Ints
from mfinder.logic.arithmetic import Arithmetic, ElementOf, NumberOf, Numeral, Operator, SizeOf
from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import Sizes, size_of
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Term
from mfinder.logic.tables import strides
from mfinder.logic.terms import in_order
from mfinder.passes.clauses import atom_of, is_positive

_MOST_WORDS = 200_000_000
_LARGEST_NUMBER = 1 << 62


class Code(IntEnum):
    """What an instruction does. The arithmetic ones are named as their `Operator`."""

    LOOK_UP = auto()
    LOOK_UP_GIVEN = auto()
    LITERAL = auto()
    STOP = auto()
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    MIN = auto()
    MAX = auto()
    QUOTIENT_T = auto()
    REMAINDER_F = auto()
    LESS = auto()
    AT_MOST = auto()
    ELEMENT_OF = auto()


@dataclass(frozen=True)
class Clause:
    start: int
    """Where its code is."""
    sizes: Ints
    """Of its variables' sorts."""
    instances: int
    look_ups: int


def instance_count(clause: Formula, sizes: Sizes) -> int:
    return prod(size_of(variable.sort, sizes) for variable in clause.free)


class Program:
    """Raises `TooLarge` if the instances are too many, or a number might not fit in 64 bits."""

    def __init__(self, clauses: Problem, cells: Cells) -> None:
        self._cells, self._given = cells, set(clauses.given)
        self._code: list[int] = []
        variables = max((len(clause.free) for clause in clauses.formulas), default=0)
        self._values = [0] * variables
        self._bounds = [max(cells.sizes.values())] * variables  # on each register's magnitude
        self._computed_at = [NONE] * variables
        self._constants: dict[int, int] = {}
        # Small clauses go first: what they settle makes instances of the others true at once.
        ordered = sorted(clauses.formulas, key=lambda clause: instance_count(clause, cells.sizes))
        self.clauses = list(map(self._clause, ordered))
        self.instances = sum(clause.instances for clause in self.clauses)
        self.steps = sum(c.instances * self._code[c.start - 1] for c in self.clauses)
        """What it costs to evaluate every instance once."""
        words = (c.instances * (2 + len(c.sizes) + c.look_ups) for c in self.clauses)
        if sum(words) > _MOST_WORDS:
            raise TooLarge("the clauses have too many instances for the kernel")
        self.code = np.array(self._code, np.intc)
        self.registers = np.array(self._values, np.longlong)
        self.computed_at = np.array(self._computed_at, np.intc)
        """For each register that a `LOOK_UP` fills: where that instruction is."""

    def _clause(self, clause: Formula) -> Clause:
        variables = in_order(clause.free)
        registers: dict[Term, int] = {variable: n for n, variable in enumerate(variables)}
        self._code += [len(variables), 0]
        start = len(self._code)
        # Literals that read no table are cheap, and may make the rest needless.
        for literal in sorted(clause.args, key=lambda literal: _reads_a_table(atom_of(literal))):
            atom = atom_of(literal)
            if isinstance(atom, Equal):
                left, right = (fold(side, self._term, registers) for side in atom.args)
            else:
                left, right = fold(atom, self._term, registers), self._constant(1)
            self._code += [Code.LITERAL, left, right, is_positive(literal)]
        self._code.append(Code.STOP)
        self._code[start - 1] = len(registers) + 1
        sizes = np.array([self._cells.sizes[variable.sort] for variable in variables], np.intc)
        look_ups = sum(isinstance(term, Apply) for term in registers)
        return Clause(start, sizes, instance_count(clause, self._cells.sizes), look_ups)

    def _term(self, term: Term, args: list[int]) -> int:
        """The register that holds the term, given those of its arguments."""
        match term:
            case Apply():
                return self._look_up(term, args)
            case Element():
                return self._constant(term.index)
            case Numeral():
                return self._constant(term.head)
            case SizeOf():
                return self._constant(self._cells.sizes[term.head])
            case NumberOf():
                # Not the element's own register, which may be compared only with elements.
                return self._operate(
                    Code.ADD, args[0], self._constant(term.args[0].sort.start or 0)
                )
            case ElementOf():
                index = self._operate(Code.SUBTRACT, args[0], self._constant(term.sort.start or 0))
                size = self._constant(self._cells.sizes[term.sort])
                return self._operate(Code.ELEMENT_OF, index, size)
        assert isinstance(term, Arithmetic)
        if term.head in (Operator.NEGATE, Operator.ABS):
            negated = self._operate(Code.SUBTRACT, self._constant(0), args[0])
            return (
                self._operate(Code.MAX, args[0], negated) if term.head is Operator.ABS else negated
            )
        return self._operate(Code[term.head.name], *args)

    def _look_up(self, term: Apply, args: list[int]) -> int:
        symbol, cells = term.head, self._cells
        result = self._register(0, cells.sizes[symbol.result])
        code = Code.LOOK_UP_GIVEN if symbol in self._given else Code.LOOK_UP
        if code is Code.LOOK_UP:
            self._computed_at[result] = len(self._code)
        self._code += [code, result, cells.first_cell[symbol], len(args)]
        for register, stride in zip(args, strides(cells.shapes[symbol]), strict=True):
            self._code += [register, stride]
        return result

    def _operate(self, code: Code, left: int, right: int) -> int:
        a, b = self._bounds[left], self._bounds[right]
        result = self._register(0, a * b if code is Code.MULTIPLY else a + b + 1)
        self._code += [code, result, left, right]
        return result

    def _constant(self, value: int) -> int:
        if value not in self._constants:
            self._constants[value] = self._register(value, abs(value))
        return self._constants[value]

    def _register(self, value: int, bound: int) -> int:
        if bound > _LARGEST_NUMBER:
            raise TooLarge("the numbers are too large for the kernel")
        self._values.append(value)
        self._bounds.append(bound)
        self._computed_at.append(NONE)
        return len(self._values) - 1


def _reads_a_table(atom: Formula) -> bool:
    return isinstance(atom, Apply) or any(
        side.args or isinstance(side, Apply) for side in atom.args
    )
