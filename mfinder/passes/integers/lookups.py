"""Arithmetic as tables: an integer that depends on one or two finite terms is simply tabulated.

So |x − y| becomes one given function, and i < j one given predicate. The grounder looks these up,
and the engine sees only the combinations of values that they rule out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.arithmetic import exact
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.structure import Rule
from mfinder.logic.syntax import FALSE, TRUE, Element, Formula, Symbol, Term
from mfinder.logic.tables import Cell, DenseTable, Table
from mfinder.passes.new_symbols import Definitions
from mfinder.techniques import THRESHOLDS

# A ground subterm gets a constant, whose values exclude each other pair by pair.
_GROUND_VALUES = 100


@dataclass(frozen=True, eq=False)
class Lookup:
    """An integer that depends on a few terms of finite sorts, as a table over their values."""

    terms: tuple[Term, ...]
    values: NDArray[Any]
    """One axis for each term."""

    @classmethod
    def constant(cls, value: int) -> "Lookup":
        return cls((), *exact(value))

    def over(self, terms: tuple[Term, ...]) -> NDArray[Any]:
        """The values, with their axes where these terms have them."""
        axes = {term: axis for axis, term in enumerate(self.terms)}
        order = [axes[term] for term in terms if term in axes]
        lengths = dict(zip(self.terms, self.values.shape, strict=True))
        return self.values.transpose(order).reshape([lengths.get(term, 1) for term in terms])


class Tables:
    """Calculates with lookups, and turns them into terms. Equal tables share one given symbol."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._symbols: dict[tuple[object, ...], Symbol] = {}

    def apply(self, operation: Callable[..., Any], *operands: Lookup) -> Lookup | None:
        """The lookup of the operation's result, or None if its table would be too large."""
        lengths = _lengths(operands)
        if len(lengths) > 2 or prod(lengths.values()) > THRESHOLDS["circuits.cells"]:
            distinct = [np.unique(operand.values, return_inverse=True) for operand in operands]
            counts = [len(values) for values, _ in distinct]
            if any(term.free for term in lengths):
                if prod(counts) > THRESHOLDS["circuits.open_cells"]:
                    return None
            elif prod(counts) > THRESHOLDS["circuits.ground_cells"] or max(counts) > _GROUND_VALUES:
                return None
            operands = tuple(self._named(o, *d) for o, d in zip(operands, distinct, strict=True))
        terms = tuple(_lengths(operands))
        return Lookup(terms, *exact(operation(*(operand.over(terms) for operand in operands))))

    def formula(self, truth: Lookup) -> Formula:
        """True where the value is not 0."""
        values = np.asarray(truth.values != 0, dtype=bool)
        if values.all() or not values.any():
            return TRUE if values.all() else FALSE
        match truth.terms:
            case [term] if term.sort.size and values.sum() == 1:
                return term == Element(term.sort, int(values.argmax()))
            case [left, right] if left.sort is right.sort and (values == np.eye(len(values))).all():
                return left == right
        return self.term(Lookup(truth.terms, values), BOOL)

    def term(self, indices: Lookup, sort: Sort) -> Term:
        """The element with this index. If the sort has too few, the first."""
        values = indices.values.astype(np.int64)
        if sort.size and sort is not BOOL and not indices.terms:
            return Element(sort, int(values))
        match indices.terms:
            case [term] if term.sort is sort and (values == np.arange(len(values))).all():
                return term
        args = tuple(term.sort for term in indices.terms)
        if (key := (args, sort, values.tobytes())) not in self._symbols:
            is_fixed = all(each.size for each in (*args, sort))
            table: Table | Rule = (
                DenseTable.of(values.shape, values) if is_fixed else _cropped(values)
            )
            self._symbols[key] = self._definitions.given("table", args, sort, table)
        return self._symbols[key](*indices.terms)

    def _named(self, operand: Lookup, values: NDArray[Any], places: NDArray[np.intp]) -> Lookup:
        """The same integer as a function of one term, which has an element for each value."""
        if len(values) == 1:
            return Lookup.constant(int(values[0]))
        if len(operand.terms) == 1 and len(values) == len(operand.values):
            return operand
        indices = Lookup(operand.terms, places.reshape(operand.values.shape))
        return Lookup((self.term(indices, values_sort(len(values))),), values)


def values_sort(count: int) -> Sort:
    return Sort(f"{count} values", size=count, start=0)


def _lengths(operands: tuple[Lookup, ...]) -> dict[Term, int]:
    return {t: n for o in operands for t, n in zip(o.terms, o.values.shape, strict=True)}


def _cropped(values: NDArray[np.int64]) -> Rule:
    """A table made for a sort's largest size serves for the smaller ones."""

    def table(axes: Cell) -> Table:
        *shape, results = axes
        part = values[tuple(map(slice, shape))]
        return DenseTable.of(shape, np.where(part < results, part, 0))

    return table
