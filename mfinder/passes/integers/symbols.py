"""Finite symbols that stand in for one with integer arguments or values.

An argument ranges over the integers at which the formulas can read it. A value has an element for
each integer or, where those are many, a predicate for each bit. If an argument can leave the
range, one more constant holds the value there.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from mfinder.logic.arithmetic import Operator
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.names import Names
from mfinder.logic.sorts import BOOL, INT, Sizes, Sort, interval, size_of
from mfinder.logic.structure import Structure
from mfinder.logic.syntax import FALSE, TRUE, Element, Formula, Ite, Symbol, Term, Variable
from mfinder.logic.tables import DenseTable, SparseTable, Table, Values, is_huge
from mfinder.logic.terms import conjoin
from mfinder.passes.integers.lookups import values_sort
from mfinder.passes.integers.numbers import Number, Numbers
from mfinder.techniques import THRESHOLDS


@dataclass(eq=False)
class StandIn:
    """What replaces the `old` symbol: `read` applies it, and `restore` gets the old table back."""

    old: Symbol
    parts: list[Symbol]
    """One symbol, or one for each bit."""
    values: Sequence[int] | None
    """What its results stand for, if they are integers."""
    outside: list[Term] = field(default_factory=list)
    """Each part's value where an argument is out of range. Made when first needed."""
    table: Table | None = None

    @classmethod
    def for_unknown(
        cls, old: Symbol, arguments: Mapping[int, range], values: range, names: Names
    ) -> "StandIn":
        args = [interval(arguments[n]) if s is INT else s for n, s in enumerate(old.args)]
        if old.result is not INT:
            return cls(old, [Symbol(old.name, args, old.result)], None)
        if len(values) <= THRESHOLDS["circuits.values"]:
            return cls(old, [Symbol(old.name, args, interval(values))], values)
        bits = range((len(values) - 1).bit_length())
        return cls(
            old, [Symbol(names.like(f"{old.name}_bit{k}"), args, BOOL) for k in bits], values
        )

    @classmethod
    def for_given(cls, old: Symbol, structure: Structure, integers: range) -> "StandIn":
        args = [interval(integers) if sort is INT else sort for sort in old.args]
        table, outside = structure.table(old, structure.sizes), structure.outside.get(old.name, 0)
        result, values = old.result, None
        if result is INT:
            used, table = _renumbered(table, outside)
            result, values = values_sort(len(used)), [integers[index] for index in used]
            outside = used.index(outside)
        default = (FALSE, TRUE)[outside] if result is BOOL else Element(result, outside)
        return cls(old, [Symbol(old.name, args, result)], values, [default], table)

    @property
    def symbols(self) -> list[Symbol]:
        return self.parts + [term.head for term in self.outside if self.table is None]

    def read(self, args: Sequence[Term | Number], numbers: Numbers, names: Names) -> Term | Number:
        pairs = list(zip(args, self.parts[0].args, strict=True))
        inside = conjoin(numbers.is_in(a, sort) for a, sort in pairs if isinstance(a, Number))
        cell = [numbers.element(a, sort) if isinstance(a, Number) else a for a, sort in pairs]
        terms: list[Term] = [part(*cell) for part in self.parts]
        if inside is not TRUE:
            self.outside = self.outside or [
                Symbol(names.like(f"{part.name}_outside"), (), part.result)() for part in self.parts
            ]
            terms = [Ite(inside, *choice) for choice in zip(terms, self.outside, strict=True)]
        if self.values is None:
            return terms[0]
        if terms[0].sort is not BOOL:
            return numbers.of(terms[0], self.values)
        return numbers.operate(
            Operator.ADD, numbers.of_bits(terms), Number.constant(self.values[0])
        )

    def limits(self, numbers: Numbers) -> list[Formula]:
        """Formulas that keep the bits from counting beyond the range."""
        if self.values is None or not self.parts[0].is_predicate:
            return []
        variables = [Variable(f"X{n}", sort) for n, sort in enumerate(self.parts[0].args, 1)]
        words: list[list[Term]] = [[part(*variables) for part in self.parts], self.outside]
        count = Number.constant(len(self.values))
        return [
            numbers.compare(Operator.LESS, numbers.of_bits(bits), count) for bits in words if bits
        ]

    def restore(self, model: Interpretation, sizes: Sizes, integers: range) -> tuple[Table, int]:
        """The old symbol's table over the whole range, and its value outside."""
        outside = int(self._indices(model, [term.head for term in self.outside], integers)[0])
        stored = self.parts[0]
        shape = tuple(size_of(sort, sizes) for sort in self.old.args)
        shifts = [
            (new.start or 0) - integers.start if old is INT else 0
            for old, new in zip(self.old.args, stored.args, strict=True)
        ]
        cells = DenseTable.of(
            model.tables[stored.name].shape, self._indices(model, self.parts, integers)
        )
        entries = {
            tuple(map(sum, zip(cell, shifts, strict=True))): value
            for cell, value in cells.cells()
            if value != outside
        }
        table = SparseTable(shape, entries, outside)
        return table if is_huge(shape) else table.dense(), outside

    def _indices(self, model: Interpretation, parts: list[Symbol], integers: range) -> Values:
        """The parts' values, as indices into the old result's sort."""
        tables = (model.tables[part.name].dense().values << k for k, part in enumerate(parts))
        shift = self.values[0] - integers.start if self.values else 0
        return sum(tables, np.array([shift]))


def _renumbered(table: Table, outside: int) -> tuple[list[int], Table]:
    """The values that a table uses, and the table of their places in that list."""
    if isinstance(table, DenseTable):
        used = np.union1d(table.values, [outside])
        return used.tolist(), DenseTable.of(table.shape, np.searchsorted(used, table.values))
    table = table.sparse()
    places = {v: n for n, v in enumerate(sorted({*table.entries.values(), table.default, outside}))}
    entries = {cell: places[value] for cell, value in table.entries.items()}
    return list(places), SparseTable(table.shape, entries, places[table.default])


def is_wide(sort: Sort) -> bool:
    return sort.start is not None and (sort.size or 0) > THRESHOLDS["circuits.values"]
