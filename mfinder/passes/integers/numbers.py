"""Integer terms in finite form: by table where that is small, and else by circuit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from mfinder.logic.arithmetic import Operator, calculate, exact
from mfinder.logic.intervals import Interval
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.sorts import Sizes, Sort, size_of
from mfinder.logic.syntax import FALSE, TRUE, Element, Formula, Ite, Not, Term, Variable
from mfinder.logic.tables import DenseTable
from mfinder.logic.terms import conjoin, in_order
from mfinder.passes.integers.circuits import Circuits, Word, width
from mfinder.passes.integers.lookups import Lookup, Tables, values_sort
from mfinder.passes.new_symbols import Definitions

_NO, _YES = (Element(values_sort(2), index) for index in range(2))


@dataclass(eq=False)
class Number:
    """An integer term in translation. It has a lookup, a way to build a circuit, or both."""

    lookup: Lookup | None
    circuit: Callable[..., Word] | None = None
    """Builds its word from those of the operands. That waits until a word is needed."""
    operands: Sequence[Number] = ()
    variables: frozenset[Variable] = frozenset()
    word: Word | None = None

    @classmethod
    def constant(cls, value: int) -> Number:
        return cls(Lookup.constant(value))


class Numbers:
    """Arithmetic on `Number`s. The symbols and formulas that it needs go to the definitions.

    Its results are right for each size up to the `largest`.
    """

    def __init__(self, definitions: Definitions, largest: Sizes) -> None:
        self._definitions, self._largest = definitions, largest
        self._tables, self._circuits = Tables(definitions), Circuits(definitions)
        self._truths: dict[Formula, Lookup] = {}

    def of(self, element: Term, values: Sequence[int] | None = None) -> Number:
        """The number that an element stands for."""
        if values is None:
            start = element.sort.start or 0
            values = range(start, start + size_of(element.sort, self._largest))
        if isinstance(element, Element):
            return Number.constant(values[element.index])
        lookup = Lookup((element,), *exact(np.array(values, dtype=object)))
        return Number(lookup, variables=element.free)

    def of_bits(self, bits: Sequence[Formula]) -> Number:
        def word() -> Word:
            return Word([*map(self._circuits.wire, bits), FALSE], Interval(0, 2 ** len(bits) - 1))

        return Number(None, word, variables=frozenset().union(*(bit.free for bit in bits)))

    def size_of(self, sort: Sort) -> Number:
        last = self._definitions.given(
            "last", [], sort, lambda axes: DenseTable.of([], axes[0] - 1)
        )
        return self.of(last(), range(1, size_of(sort, self._largest) + 1))

    def operate(self, operator: Operator, *operands: Number) -> Number:
        lookup = self._tabulated(partial(calculate, operator), operands)
        variables = frozenset().union(*(operand.variables for operand in operands))
        return Number(lookup, partial(self._circuits.operate, operator), operands, variables)

    def choose(self, condition: Formula, then: Number, otherwise: Number) -> Number:
        if condition is TRUE or condition is FALSE:
            return then if condition is TRUE else otherwise
        # As a lookup, it is otherwise + switch · (then − otherwise), where the switch is 0 or 1.
        switch = Number(self._truths.get(condition) or self.of(Ite(condition, _YES, _NO)).lookup)
        change = self.operate(
            Operator.MULTIPLY, switch, self.operate(Operator.SUBTRACT, then, otherwise)
        )
        return Number(
            self.operate(Operator.ADD, otherwise, change).lookup,
            lambda *words: self._circuits.choose(self._circuits.wire(condition), *words),
            (then, otherwise),
            condition.free | then.variables | otherwise.variables,
        )

    def compare(self, operator: Operator | None, left: Number, right: Number) -> Formula:
        """The formula left < right or left ≤ right; with no operator, left = right."""
        test = partial(calculate, operator) if operator else lambda a, b: np.where(a == b, 1, 0)
        if (truth := self._tabulated(test, (left, right))) is not None:
            formula = self._tables.formula(truth)
            self._truths[formula] = truth
            return formula
        a, b = run(self._word(left)), run(self._word(right))
        if operator is Operator.AT_MOST:
            return Not(self._circuits.less(b, a))
        return self._circuits.less(a, b) if operator else self._circuits.equal(a, b)

    def is_in(self, number: Number, sort: Sort) -> Formula:
        """Whether an element of the sort stands for the number."""
        start = sort.start or 0
        stop = Number.constant(start + sort.size) if sort.size else self.size_of(sort)
        above = self.compare(Operator.AT_MOST, Number.constant(start), number)
        return conjoin([above, self.compare(Operator.LESS, number, stop)])

    def element(self, number: Number, sort: Sort) -> Term:
        """The element that stands for the number; if none does, the first."""
        if number.lookup is not None:
            (places,) = exact(calculate(Operator.SUBTRACT, number.lookup.values, sort.start))
            within = (places >= 0) & (places < size_of(sort, self._largest))
            return self._tables.term(Lookup(number.lookup.terms, np.where(within, places, 0)), sort)
        element = self._definitions.fresh("index", in_order(number.variables), sort)
        agrees = self.compare(None, self.of(element), number)
        self._definitions.add(Ite(self.is_in(number, sort), agrees, element == Element(sort, 0)))
        return element

    def _tabulated(
        self, operation: Callable[..., object], operands: Sequence[Number]
    ) -> Lookup | None:
        lookups = [operand.lookup for operand in operands if operand.lookup is not None]
        return self._tables.apply(operation, *lookups) if len(lookups) == len(operands) else None

    def _word(self, number: Number) -> Recursion[Word]:
        if number.word is None:
            lookup = number.lookup
            if lookup is not None and (number.circuit is None or len(lookup.terms) < 2):
                number.word = self._tabulated_word(lookup)
            else:
                assert number.circuit is not None
                number.word = number.circuit(*(yield from each(map(self._word, number.operands))))
        return number.word

    def _tabulated_word(self, lookup: Lookup) -> Word:
        bounds = Interval(int(lookup.values.min()), int(lookup.values.max()))
        digits = (np.asarray(lookup.values >> k & 1) for k in range(width(bounds)))
        bits = (self._tables.formula(Lookup(lookup.terms, digit)) for digit in digits)
        return Word(list(map(self._circuits.wire, bits)), bounds)
