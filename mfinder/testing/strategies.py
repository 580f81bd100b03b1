"""Hypothesis strategies. Each shrinks towards fewer and smaller sorts, symbols and formulas."""

from collections.abc import Sequence
from math import prod
from typing import Any, TypeVar

from hypothesis import strategies as st

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.model import Model
from mfinder.logic.problem import Assertion, Problem, Signature
from mfinder.logic.sorts import BOOL, Sizes, Sort, size_of
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Distinct,
    Element,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.tables import DenseTable
from mfinder.logic.terms import closure, in_order
from mfinder.oracle.brute_force import count_interpretations

T = TypeVar("T")


@st.composite
def signatures(
    draw: st.DrawFn,
    *,
    sorts: int = 2,
    symbols: int = 4,
    arity: int = 2,
    size: int = 3,
    limit: int | None = 5000,
    booleans: bool = False,
) -> tuple[Signature, dict[Sort, int]]:
    """A signature and its sizes. The numbers are maxima, and `limit` is on interpretations.

    With `booleans`, symbols may take formulas as arguments.
    """
    domain_sizes = draw(st.lists(st.integers(1, size), min_size=1, max_size=sorts))
    sizes = {Sort(chr(ord("A") + place)): n for place, n in enumerate(domain_sizes)}
    argument_sorts = [*sizes, BOOL] if booleans else list(sizes)
    arguments = st.lists(st.sampled_from(argument_sorts), max_size=arity)
    shapes = st.tuples(arguments, st.sampled_from([*sizes, BOOL]))
    signature = Signature(tuple(sizes))
    for args, result in draw(st.lists(shapes, min_size=1, max_size=symbols)):
        stem = "f" if args else "c"
        symbol = Symbol(signature.names().numbered("p" if result is BOOL else stem), args, result)
        larger = Signature(signature.sorts, (*signature.symbols, symbol))
        if limit is None or count_interpretations(larger, sizes) <= limit:
            signature = larger
    return signature, sizes


@st.composite
def interpretations(draw: st.DrawFn, signature: Signature, sizes: Sizes) -> Model:
    tables = {}
    for symbol in signature.symbols:
        shape, values = shape_of(symbol, sizes), st.integers(0, size_of(symbol.result, sizes) - 1)
        cells = draw(st.lists(values, min_size=prod(shape), max_size=prod(shape)))
        tables[symbol.name] = DenseTable.of(shape, cells)
    return Model(signature, Interpretation(sizes, tables))


@st.composite
def formulas(
    draw: st.DrawFn,
    signature: Signature,
    elements: Sizes | None = None,
    *,
    depth: int = 3,
    booleans: bool = False,
) -> Formula:
    """A closed, well-sorted formula. Given sizes as `elements`, it is an extended one.

    With `booleans`, it may have Boolean variables and if-then-else terms.
    """
    return closure(_Generator(draw, signature, elements or {}, booleans).formula(depth))


@st.composite
def problems(
    draw: st.DrawFn,
    /,
    *,
    extended: bool = False,
    booleans: bool = False,
    depth: int = 3,
    **most: Any,
) -> tuple[Problem, dict[Sort, int]]:
    """A problem and its sizes. Other keywords are those of `signatures`."""
    signature, sizes = draw(signatures(booleans=booleans, **most))
    strategy = formulas(signature, sizes if extended else None, depth=depth, booleans=booleans)
    drawn = draw(st.lists(strategy, min_size=1, max_size=3))
    assertions = tuple(Assertion(f"axiom{n}", formula) for n, formula in enumerate(drawn, 1))
    return Problem(signature, assertions), sizes


class _Generator:
    """Variables come from a small pool and subformulas recur, to exercise capture and sharing."""

    def __init__(
        self, draw: st.DrawFn, signature: Signature, elements: Sizes, booleans: bool
    ) -> None:
        self._draw, self._signature, self._elements = draw, signature, elements
        self._booleans = booleans
        self._made: list[Formula] = [TRUE, FALSE]

    def formula(self, depth: int) -> Formula:
        kinds = [None, Not, Or, And, Forall, Exists, Implies, Iff, Exists, Forall, Ite, "again"]
        kind: Any = self._choose(kinds) if depth > 0 else None
        if kind is None:
            formula = self._atom(depth)
        elif kind == "again":
            formula = self._choose(self._made[::-1])
        elif kind in (Forall, Exists):
            body = self.formula(depth - 1)
            spare = self._variable(self._choose(self._signature.sorts))
            formula = kind([self._choose(in_order(body.free) or [spare])], body)
        else:
            count = {Not: 1, Implies: 2, Iff: 2, Ite: 3}.get(kind) or self._choose([2, 3])
            formula = kind(*(self.formula(depth - 1) for _ in range(count)))
        self._made.append(formula)
        return formula

    def _atom(self, depth: int) -> Formula:
        # A sort stands for an equation in it. What is there twice is chosen twice as often.
        extras = [BOOL] if self._booleans else []
        head: Any = self._choose([*self._signature.predicates * 2, *self._signature.sorts, *extras])
        if isinstance(head, Symbol):
            return head(*(self._term(sort, 2, depth) for sort in head.args))
        if head is BOOL and self._choose([True, False]):
            return self._variable(BOOL)
        terms = [self._term(head, 2, depth) for _ in range(self._choose([2, 2, 2, 3]))]
        return Distinct(*terms) if len(terms) > 2 else terms[0] == terms[1]

    def _term(self, sort: Sort, nesting: int, depth: int) -> Term:
        if sort is BOOL:
            return self.formula(depth - 1) if depth > 0 else self._variable(BOOL)
        functions = [f for f in self._signature.functions if f.result is sort]
        heads: list[Any] = [Variable, *[f for f in functions if nesting or not f.args] * 2]
        if sort in self._elements:
            heads.append(Element)
        if self._booleans and depth > 0:
            heads.append(Ite)
        head = self._choose(heads)
        if head is Variable:
            return self._variable(sort)
        if head is Element:
            return Element(sort, self._choose(range(self._elements[sort])))
        if head is Ite:
            condition = self.formula(depth - 1)
            then, otherwise = (self._term(sort, nesting, depth - 1) for _ in range(2))
            return Ite(condition, then, otherwise)
        return head(*(self._term(arg, nesting - 1, depth) for arg in head.args))  # type: ignore[no-any-return]

    def _variable(self, sort: Sort) -> Variable:
        return Variable(f"{self._choose('XYZ')}{sort}", sort)

    def _choose(self, options: Sequence[T]) -> T:
        return options[self._draw(st.integers(0, len(options) - 1))]
