"""A candidate model: what the engine found, completed to a value for every atom."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mfinder.ground.layout import Layout, Literals, Truth
from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import DenseTable, SparseTable, Table

_NO_ATOM = np.iinfo(np.int64).max


@dataclass(frozen=True, eq=False)
class Candidate:
    """An interpretation, atom by atom. It may still falsify clauses that were not grounded.

    A cell of a huge table is false, or element 0, unless `huge_atoms` has an atom of it.
    """

    layout: Layout
    truth: Truth
    huge_atoms: NDArray[np.int64]
    """The true atoms of the huge tables, in order."""

    def value_at(self, cells: Literals, huge_values: int | None) -> Literals:
        """The value of each function cell, given its first atom.

        `huge_values` is the size of the function's result if its table is huge, and else None.
        """
        if huge_values is None:
            return self._values.take(cells)
        distance = self._next_true(cells) - cells
        return np.where(distance < huge_values, distance, 0)

    def any_true(self, first: Literals, span: int) -> NDArray[np.bool_]:
        """Whether a huge table has a true atom from `first` to `first + span`."""
        return self._next_true(first) <= first + span

    def huge_truth(self, literals: Literals, values: int) -> NDArray[np.bool_]:
        """Which literals of a huge table are true.

        `values` is the size of a function's result, or 0 for a predicate.
        """
        atoms = np.abs(literals)
        if values:
            value = atoms % values  # a huge table starts at a multiple of `values`
            holds: NDArray[np.bool_] = self.value_at(atoms - value, values) == value
        else:
            holds = self.any_true(atoms, 0)
        return holds ^ (literals < 0)

    def interpretation(self) -> Interpretation:
        symbols = self.layout.signature.symbols
        return Interpretation(self.layout.sizes, {s.name: self._table(s) for s in symbols})

    def _table(self, symbol: Symbol) -> Table:
        start, strides, stop = self.layout.tables[symbol]
        shape = shape_of(symbol, self.layout.sizes)
        values = 1 if symbol.is_predicate else self.layout.sizes[symbol.result]
        if symbol not in self.layout.huge:
            source = self.truth if symbol.is_predicate else self._values
            return DenseTable.of(shape, source[start:stop:values])
        offsets = self.huge_atoms[(start <= self.huge_atoms) & (self.huge_atoms < stop)] - start
        cells = offsets[:, None] // np.array(strides[: len(shape)]) % shape
        results = np.ones_like(offsets) if symbol.is_predicate else offsets % values
        rows = zip(map(tuple, cells.tolist()), results.tolist(), strict=True)
        return SparseTable(shape, {cell: value for cell, value in rows if value}, 0)

    @cached_property
    def _values(self) -> NDArray[np.int32]:
        values = np.zeros(max((cells.stop for cells in self.layout.cells), default=0), np.int32)
        for cells in self.layout.cells:
            cells.rows(values)[:, 0] = cells.rows(self.truth).argmax(axis=1)
        return values

    @cached_property
    def _huge_atoms_then_none(self) -> NDArray[np.int64]:
        return np.append(self.huge_atoms, _NO_ATOM)

    def _next_true(self, atoms: Literals) -> NDArray[np.int64]:
        return self._huge_atoms_then_none[np.searchsorted(self.huge_atoms, atoms)]
