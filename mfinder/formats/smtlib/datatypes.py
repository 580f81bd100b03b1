"""Datatypes that are not recursive: enumerations, records, and sums of records.

They need nothing new from the logic. Constructors and selectors are ordinary functions, and
axioms say that each value is built by exactly one constructor, from its selectors' values.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mfinder.logic.syntax import Distinct, Formula, Symbol, Term, Variable
from mfinder.logic.terms import closure, disjoin


@dataclass(frozen=True)
class Constructor:
    symbol: Symbol
    selectors: tuple[Symbol, ...]

    def fields(self, value: Term) -> list[Term]:
        return [selector(value) for selector in self.selectors]

    def built(self, value: Term) -> Formula:
        """The tester: whether the value comes from this constructor."""
        return value == self.symbol(*self.fields(value))


def axioms(constructors: Sequence[Constructor]) -> Iterator[Formula]:
    value = Variable("x", constructors[0].symbol.result)
    yield closure(disjoin(constructor.built(value) for constructor in constructors))
    constants = [c.symbol() for c in constructors if not c.selectors]
    if len(constants) > 1:
        yield Distinct(*constants)
    earlier: list[Term] = list(constants)
    for number, constructor in enumerate(c for c in constructors if c.selectors):
        args = [Variable(f"x{number}_{n}", sort) for n, sort in enumerate(constructor.symbol.args)]
        term = constructor.symbol(*args)
        for field, arg in zip(constructor.fields(term), args, strict=True):
            yield closure(field == arg)
        yield from (closure(term != other) for other in earlier)
        earlier.append(term)
