"""The table of a symbol: a value for every tuple of arguments.

Elements are indices, and false and true are 0 and 1. Most tables list every cell. Some real
symbols have dozens of arguments, so a sparse table lists only the cells that leave a default,
and a projected table leaves out the arguments that make no difference.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product, repeat
from math import prod

import numpy as np
from numpy.typing import ArrayLike, NDArray

Values = NDArray[np.int64]
Cell = tuple[int, ...]

DENSE_CELLS = 1_000_000
"""Up to this many cells, a table is never sparse, and is usually printed in full."""

SMALL_CELLS = 4096
"""Up to this many cells, it is not worth projecting a table."""


def strides(shape: Sequence[int]) -> list[int]:
    """How far apart neighbouring cells lie along each axis, in row-major order."""
    steps = [1] * len(shape)
    for axis in range(len(shape) - 1, 0, -1):
        steps[axis - 1] = steps[axis] * shape[axis]
    return steps


def cells_at(places: Values, shape: Sequence[int]) -> Values:
    """The cells at these places in row-major order, one per row."""
    cells: Values = places[:, None] // np.array(strides(shape), int) % np.array(shape, int)
    return cells


@dataclass(frozen=True, eq=False)
class DenseTable:
    """A table that stores the value of every cell. Tables are shared, so never change `values`."""

    shape: Cell
    values: Values
    """Flat and row-major, since numpy allows only 64 axes."""

    @classmethod
    def of(cls, shape: Sequence[int], values: ArrayLike) -> DenseTable:
        return cls(tuple(shape), np.asarray(values, dtype=np.int64).reshape(-1))

    def lookup(self, args: Sequence[Values | int]) -> Values:
        """The values at many cells at once, given as one column per argument."""
        address: Values | int = 0
        for size, arg in zip(self.shape, args, strict=True):
            address = address * size + arg
        return self.values[address]

    def cells(self) -> Iterator[tuple[Cell, int]]:
        return zip(product(*map(range, self.shape)), self.values.tolist(), strict=True)

    def sparse(self) -> SparseTable:
        default = int(np.bincount(self.values).argmax())
        places = np.flatnonzero(self.values != default)
        cells = cells_at(places, self.shape)
        entries = zip(map(tuple, cells.tolist()), self.values[places].tolist(), strict=True)
        return SparseTable(self.shape, dict(entries), default)

    def dense(self) -> DenseTable:
        return self


@dataclass(frozen=True, eq=False)
class SparseTable:
    """A table whose cells have the value `default`, unless `entries` gives them one."""

    shape: Cell
    entries: Mapping[Cell, int]
    default: int

    def lookup(self, args: Sequence[Values | int]) -> Values:
        if not args:
            return self.dense().lookup(args)
        columns = np.broadcast_arrays(*args)
        cells = zip(*(column.reshape(-1).tolist() for column in columns), strict=True)
        values = [self.entries.get(cell, self.default) for cell in cells]
        return np.array(values, dtype=np.int64).reshape(columns[0].shape)

    @cached_property
    def rows(self) -> tuple[Values, Values]:
        """The cells that leave the default, one per row, and their values."""
        entries = {cell: value for cell, value in self.entries.items() if value != self.default}
        cells = np.array(list(entries), dtype=np.int64).reshape(len(entries), len(self.shape))
        return cells, np.array(list(entries.values()), dtype=np.int64)

    def sparse(self) -> SparseTable:
        return self

    def dense(self) -> DenseTable:
        values = np.full(prod(self.shape), self.default)
        if self.entries:
            addresses = np.array(list(self.entries), dtype=int) @ np.array(strides(self.shape), int)
            values[addresses] = list(self.entries.values())
        return DenseTable(self.shape, values)


@dataclass(frozen=True, eq=False)
class ProjectedTable:
    """A table whose value depends only on the arguments at `places`. The `core` is over those."""

    shape: Cell
    places: tuple[int, ...]
    core: DenseTable | SparseTable

    @property
    def copies(self) -> int:
        """How many cells each cell of the core stands for."""
        return prod(self.shape) // prod(self.core.shape)

    def lookup(self, args: Sequence[Values | int]) -> Values:
        values = self.core.lookup([args[place] for place in self.places])
        return np.broadcast_to(values, np.broadcast_shapes(*{np.shape(arg) for arg in args}))

    def exceptions(self) -> Iterator[tuple[Cell, int]]:
        """The cells that leave the default of the core. They may be far too many to hold."""
        for cell, value in sorted(self.core.sparse().entries.items()):
            fixed = dict(zip(self.places, cell, strict=True))
            choices = ([fixed[p]] if p in fixed else range(n) for p, n in enumerate(self.shape))
            yield from zip(product(*choices), repeat(value))

    def sparse(self) -> SparseTable:
        return SparseTable(self.shape, dict(self.exceptions()), self.core.sparse().default)

    def dense(self) -> DenseTable:
        steps = dict(zip(self.places, strides(self.core.shape), strict=True))
        addresses = np.zeros(1, dtype=np.int64)
        for place, size in enumerate(self.shape):
            addresses = (addresses[:, None] + np.arange(size) * steps.get(place, 0)).reshape(-1)
        return DenseTable(self.shape, self.core.dense().values[addresses])


Table = DenseTable | SparseTable | ProjectedTable


def is_huge(shape: Sequence[int]) -> bool:
    return prod(shape) > DENSE_CELLS


def rows_of(table: Table) -> tuple[Values, Values]:
    """Cells, one per row, and their values: all of a dense table's, and a sparse one's entries."""
    if isinstance(table, DenseTable):
        return cells_at(np.arange(len(table.values)), table.shape), table.values
    return table.sparse().rows


def table_of(shape: Sequence[int], entries: Mapping[Cell, int], default: int) -> Table:
    table = SparseTable(tuple(shape), entries, default)
    return table if is_huge(shape) else table.dense()


def widened(core: Table, places: Sequence[int], shape: Sequence[int]) -> Table:
    """The table of this shape that reads `core` at these places, which must be in order."""
    if isinstance(core, ProjectedTable):
        return widened(core.core, [places[place] for place in core.places], shape)
    if len(places) == len(shape):
        return core
    table = ProjectedTable(tuple(shape), tuple(places), core)
    return table if prod(shape) > SMALL_CELLS else table.dense()


def constant_table(shape: Sequence[int], value: int) -> Table:
    return widened(DenseTable.of((), value), (), shape)


def projected(table: Table) -> ProjectedTable:
    """The same table, without the arguments that plainly make no difference."""
    if isinstance(table, ProjectedTable):
        return table
    if isinstance(table, SparseTable):
        places = [place for place in range(len(table.shape)) if _matters(table, place)]
        entries = {tuple(cell[p] for p in places): value for cell, value in table.entries.items()}
        core = SparseTable(tuple(table.shape[p] for p in places), entries, table.default)
        return ProjectedTable(table.shape, tuple(places), core)
    places, values = [], table.values
    for place, (size, stride) in enumerate(zip(table.shape, strides(table.shape), strict=True)):
        slices = values.reshape(-1, size, stride)
        if (slices == slices[:, :1]).all():
            values = slices[:, 0].reshape(-1)
        else:
            places.append(place)
    dense = DenseTable.of([table.shape[place] for place in places], values)
    return ProjectedTable(table.shape, tuple(places), dense)


def _matters(table: SparseTable, place: int) -> bool:
    """Whether changing this argument ever leads from an entry to a cell with another value."""
    entries, size = table.entries, table.shape[place]
    return any(
        entries.get((*cell[:place], (cell[place] + 1) % size, *cell[place + 1 :])) != value
        for cell, value in entries.items()
    )
