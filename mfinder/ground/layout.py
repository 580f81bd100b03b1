"""The direct encoding: one propositional atom for each p(a, ...), f(a, ...) = b and a = b.

Atoms are numbered table by table, in row-major order. So the atom of a flat literal is a linear
function of its variables' values, and numpy can work out a whole block of instances at once.
A literal is an atom's number, or minus that number.

A *huge* table gets numbers too, far above the others, but no array has room for its atoms. They
exist only once an instance mentions them. A *given* table has no atoms at all.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import Sizes, Sort, size_of
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import SparseTable, Table, strides
from mfinder.techniques import THRESHOLDS

Literals = NDArray[np.signedinteger[Any]]
"""Usually a block of clauses, one per row."""

Truth = NDArray[np.bool_]
"""Which literals are true. Negative literals index it from the end, as Python does."""

TRUE_ATOM = 1
MOST_ELEMENTS = 1 << 20
MOST_ATOMS = 50_000_000
MOST_CLAUSES = 200_000_000
_MOST_VALUES = 5000  # a cell costs the square of its values in clauses
_FIRST_HUGE_ATOM, _LAST_HUGE_ATOM = 1 << 31, 1 << 62


def _atom_shape(symbol: Symbol, sizes: Sizes) -> tuple[int, ...]:
    return tuple(size_of(sort, sizes) for sort in symbol.axes)


def has_huge_table(symbol: Symbol, sizes: Sizes) -> bool:
    return prod(_atom_shape(symbol, sizes)) > THRESHOLDS["huge.atoms"]


@lru_cache(maxsize=16)
def _identity(size: int) -> Table:
    return SparseTable((size, size), {(index, index): 1 for index in range(size)}, 0)


def negations(truth: Truth) -> Truth:
    """Which literals are false: `truth` read at -n for n. Place 0 stands for no literal."""
    return np.concatenate([truth[:1], truth[:0:-1]])


def blocks_of(clauses: Iterable[Sequence[int]]) -> list[Literals]:
    by_length = defaultdict(list)
    for clause in clauses:
        by_length[len(clause)].append(clause)
    return [np.array(rows, dtype=np.int32) for rows in by_length.values()]


def require_room(sizes: Sizes) -> None:
    for sort, size in sizes.items():
        if size > MOST_ELEMENTS:
            raise TooLarge(f"{sort} would have over {MOST_ELEMENTS:,} elements")


class Placement(NamedTuple):
    """Where a table lies: its atom is `start` plus the arguments times their strides."""

    start: int
    strides: list[int]
    stop: int


class Cells(NamedTuple):
    """The cells of the functions whose results have one size. A cell is `values` atoms in a row."""

    start: int
    stop: int
    values: int
    functions: list[Symbol]

    def rows(self, per_atom: NDArray[Any]) -> NDArray[Any]:
        return per_atom[self.start : self.stop].reshape(-1, self.values)


class Layout:
    """Which number each atom has, for one signature at one choice of sizes.

    Making one raises `TooLarge` if the tables do not fit. Only `new_atom` changes it afterwards.
    """

    def __init__(
        self, signature: Signature, sizes: Sizes, data: Mapping[Symbol, Table] | None = None
    ) -> None:
        self.data: dict[Symbol | Sort, Table] = {}
        """The given tables. Equality in a large sort is one too."""
        self.data.update((data or {}).items())
        signature = replace(
            signature, symbols=tuple(s for s in signature.symbols if s not in self.data)
        )
        self.signature, self.sizes = signature, sizes
        self.tables: dict[Symbol | Sort, Placement] = {}
        """By symbol, and for equations by sort."""
        self.count = TRUE_ATOM
        self.cells: list[Cells] = []
        by_values: defaultdict[int, list[Symbol]] = defaultdict(list)
        self.huge: dict[Symbol | Sort, int] = {}
        """The huge tables, each with the size of its result, or 0 for a predicate."""
        self._place_huge([s for s in signature.symbols if has_huge_table(s, sizes)])
        for function in signature.functions:
            if sizes[function.result] > _MOST_VALUES:
                raise TooLarge(f"{function.name} has over {_MOST_VALUES:,} values to choose from")
            if function not in self.huge:
                by_values[sizes[function.result]].append(function)
        for values, functions in by_values.items():
            start = self.count + 1
            for function in functions:
                self._place(function, _atom_shape(function, sizes))
            self.cells.append(Cells(start, self.count + 1, values, functions))
        for predicate in signature.predicates:
            if predicate not in self.huge:
                self._place(predicate, _atom_shape(predicate, sizes))
        for sort in signature.sorts:
            is_interval = sort.size and sort.start is not None
            if is_interval or sizes[sort] > THRESHOLDS["joins.large_sort"]:
                self.data[sort] = _identity(sizes[sort])
            else:
                self._place(sort, (sizes[sort], sizes[sort]))

    def _place(self, owner: Symbol | Sort, shape: tuple[int, ...]) -> None:
        if self.count + prod(shape) > MOST_ATOMS:
            raise TooLarge(f"the tables up to {owner.name} need over {MOST_ATOMS:,} atoms")
        self.tables[owner] = Placement(self.count + 1, strides(shape), self.count + 1 + prod(shape))
        self.count += prod(shape)

    def _place_huge(self, symbols: list[Symbol]) -> None:
        start = _FIRST_HUGE_ATOM
        for symbol in symbols:
            shape = _atom_shape(symbol, self.sizes)
            self.huge[symbol] = 0 if symbol.is_predicate else shape[-1]
            start += -start % shape[-1]  # so that an atom's value is its number's remainder
            self.tables[symbol] = Placement(start, strides(shape), start + prod(shape))
            start += prod(shape)
            if start > _LAST_HUGE_ATOM:
                raise TooLarge(f"{symbol.name} has too many cells to number")

    def new_atom(self) -> int:
        self.count += 1
        return self.count

    def given(self) -> Truth:
        """What holds in every interpretation: the true atom, and which elements are equal."""
        truth = np.zeros(2 * self.count + 1, dtype=bool)
        truth[TRUE_ATOM] = True
        for sort in self.signature.sorts:
            if sort not in self.tables:
                continue
            start, (size, _), stop = self.tables[sort]
            truth[-np.arange(start, stop)] = True
            diagonal = np.arange(start, stop, size + 1)
            truth[diagonal], truth[-diagonal] = True, False
        return truth
