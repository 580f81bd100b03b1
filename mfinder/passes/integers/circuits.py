"""Bit-blasting: arithmetic as circuits, for terms with too many values to tabulate.

A *word* is a number in two's complement, one formula per bit. Each word is as wide as its bounds
need, so nothing overflows. A gate is a new predicate of the variables that its inputs have.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple

from mfinder.logic.arithmetic import QUOTIENT_OF, Operator
from mfinder.logic.intervals import Interval, operate
from mfinder.logic.syntax import FALSE, TRUE, Formula, Or
from mfinder.logic.terms import in_order, negate
from mfinder.passes.new_symbols import Definitions


class Word(NamedTuple):
    """An integer as bits in two's complement, and bounds that its value is known to keep."""

    bits: Sequence[Formula]
    """The least significant first. The last is the sign."""
    bounds: Interval

    @classmethod
    def of(cls, bits: Sequence[Formula], bounds: Interval) -> "Word":
        """The bits, cut or extended to the width of the bounds. The value must lie within those."""
        sign = FALSE if bounds.low >= 0 else bits[min(len(bits), width(bounds)) - 1]
        return cls([*_extended(bits, width(bounds) - 1), sign], bounds)

    @classmethod
    def constant(cls, value: int) -> "Word":
        bounds = Interval(value, value)
        return cls([TRUE if value >> k & 1 else FALSE for k in range(width(bounds))], bounds)

    @property
    def is_negative(self) -> Formula:
        return self.bits[-1]


def width(bounds: Interval) -> int:
    """How many bits, with the sign, hold every integer within the bounds."""
    return int(1 + max(max(end, ~end).bit_length() for end in bounds))


def _extended(bits: Sequence[Formula], length: int) -> list[Formula]:
    """Exactly `length` bits: cut short, or padded with copies of the sign."""
    return [*bits[:length], *[bits[-1]] * (length - len(bits))]


def _not(bit: Formula) -> Formula:
    if bit is TRUE:
        return FALSE
    return TRUE if bit is FALSE else negate(bit)


_ZERO = Word.constant(0)


class Circuits:
    """Builds words from words. Each gate is made once, and its clauses go to the definitions."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._gates: dict[tuple[str, frozenset[Formula]], Formula] = {}

    def operate(self, operator: Operator, a: Word, b: Word = _ZERO) -> Word:
        bounds = operate(operator, a.bounds, b.bounds if operator.arity == 2 else None)
        length = width(bounds)
        match operator:
            case Operator.ADD:
                bits = self._sum(a.bits, b.bits, FALSE, length)
            case Operator.SUBTRACT:
                bits = self._sum(a.bits, list(map(_not, b.bits)), TRUE, length)
            case Operator.NEGATE:
                return self.operate(Operator.SUBTRACT, _ZERO, a)
            case Operator.MULTIPLY:
                bits = self._product(a, b, length)
            case Operator.ABS:
                bits = list(self._signed(a, a.is_negative).bits)
            case Operator.MIN | Operator.MAX:
                first, second = (a, b) if operator is Operator.MIN else (b, a)
                bits = list(self.choose(self.less(a, b), first, second).bits)
            case _:
                quotient, remainder = self._divide(QUOTIENT_OF.get(operator, operator), a, b)
                bits = list((remainder if operator in QUOTIENT_OF else quotient).bits)
        return Word.of(bits, bounds)

    def less(self, a: Word, b: Word) -> Formula:
        return self.operate(Operator.SUBTRACT, a, b).is_negative

    def equal(self, a: Word, b: Word) -> Formula:
        length = max(len(a.bits), len(b.bits))
        differences = map(self._xor, _extended(a.bits, length), _extended(b.bits, length))
        return reduce(self._and, map(_not, differences))

    def choose(self, condition: Formula, then: Word, otherwise: Word) -> Word:
        if condition is TRUE or condition is FALSE:
            return then if condition is TRUE else otherwise
        bounds = then.bounds | otherwise.bounds
        length = width(bounds)
        pairs = zip(_extended(then.bits, length), _extended(otherwise.bits, length), strict=True)
        bits = [self._or(self._and(condition, x), self._and(_not(condition), y)) for x, y in pairs]
        return Word.of(bits, bounds)

    def wire(self, formula: Formula) -> Formula:
        """A name for an input, so that its terms are flattened once and not at every gate."""
        if formula is TRUE or formula is FALSE:
            return formula
        return self._gate("wire", [formula], [([formula], True), ([_not(formula)], False)])

    def _sum(
        self, a: Sequence[Formula], b: Sequence[Formula], carry: Formula, length: int
    ) -> list[Formula]:
        bits = []
        for x, y in zip(_extended(a, length), _extended(b, length), strict=True):
            bits.append(self._xor(self._xor(x, y), carry))
            carry = self._majority(x, y, carry) if len(bits) < length else FALSE
        return bits

    def _product(self, a: Word, b: Word, length: int) -> list[Formula]:
        """Long multiplication. Modulo a power of two, it is right for negative numbers too."""
        if sum(bit is not FALSE for bit in a.bits) < sum(bit is not FALSE for bit in b.bits):
            a, b = b, a
        bits = [FALSE] * length
        for shift, digit in enumerate(_extended(b.bits, length)):
            if digit is not FALSE:
                row = [self._and(digit, bit) for bit in _extended(a.bits, length - shift)]
                bits[shift:] = self._sum(bits[shift:], row, FALSE, length - shift)
        return bits

    def _divide(self, rounding: Operator, a: Word, b: Word) -> tuple[Word, Word]:
        """Long division of the magnitudes truncates. The other roundings are one step away."""
        dividend, divisor = self.operate(Operator.ABS, a), self.operate(Operator.ABS, b)
        rest, digits = _ZERO, [FALSE]
        for bit in reversed(dividend.bits[:-1]):
            rest = Word.of([bit, *rest.bits], Interval(0, 2 * rest.bounds.high + 1))
            reduced = self.operate(Operator.SUBTRACT, rest, divisor)
            digits.insert(0, _not(reduced.is_negative))
            most = min(rest.bounds.high, divisor.bounds.high)
            rest = Word.of(self.choose(digits[0], reduced, rest).bits, Interval(0, most))
        quotient = Word.of(digits, Interval(0, dividend.bounds.high))
        quotient = self._signed(quotient, self._xor(a.is_negative, b.is_negative))
        rest, step = self._signed(rest, a.is_negative), _ZERO
        if rounding is Operator.QUOTIENT_E:
            step = self.choose(
                rest.is_negative, self._signed(Word.constant(1), b.is_negative), _ZERO
            )
        elif rounding is Operator.QUOTIENT_F:
            opposed = self._and(
                self._xor(a.is_negative, b.is_negative), _not(self.equal(rest, _ZERO))
            )
            step = self.choose(opposed, Word.constant(1), _ZERO)
        quotient = self.operate(Operator.SUBTRACT, quotient, step)
        rest = self.operate(Operator.ADD, rest, self.operate(Operator.MULTIPLY, b, step))
        by_zero = self.equal(b, _ZERO)
        return self.choose(by_zero, _ZERO, quotient), self.choose(by_zero, a, rest)

    def _signed(self, word: Word, negated: Formula) -> Word:
        if negated is FALSE:
            return word
        return self.choose(negated, self.operate(Operator.NEGATE, word), word)

    def _and(self, a: Formula, b: Formula) -> Formula:
        if a is TRUE or b is FALSE or a is b:
            return b
        if b is TRUE or a is FALSE:
            return a
        return self._gate("and", [a, b], [([a, b], True), ([_not(a)], False), ([_not(b)], False)])

    def _or(self, a: Formula, b: Formula) -> Formula:
        return _not(self._and(_not(a), _not(b)))

    def _xor(self, a: Formula, b: Formula) -> Formula:
        for x, y in ((a, b), (b, a)):
            if x is TRUE or x is FALSE:
                return _not(y) if x is TRUE else y
        if a is b:
            return FALSE
        rows = product(enumerate([_not(a), a]), enumerate([_not(b), b]))
        return self._gate("xor", [a, b], [([x, y], i != j) for (i, x), (j, y) in rows])

    def _majority(self, a: Formula, b: Formula, c: Formula) -> Formula:
        for x, y, z in ((a, b, c), (b, c, a), (c, a, b)):
            if x is TRUE or x is FALSE:
                return self._or(y, z) if x is TRUE else self._and(y, z)
            if x is y:
                return x
        pairs = [[a, b], [b, c], [c, a]]
        rules = [([x, y], True) for x, y in pairs]
        rules += [([_not(x), _not(y)], False) for x, y in pairs]
        return self._gate("carry", [a, b, c], rules)

    def _gate(
        self, kind: str, inputs: list[Formula], rules: list[tuple[list[Formula], bool]]
    ) -> Formula:
        """Each rule gives the output's value where all of its conditions hold."""
        if (key := (kind, frozenset(inputs))) not in self._gates:
            variables = in_order({variable for bit in inputs for variable in bit.free})
            output = self._gates[key] = self._definitions.fresh(kind, variables)
            for conditions, value in rules:
                self._definitions.add(Or(*map(_not, conditions), output if value else _not(output)))
        return self._gates[key]
