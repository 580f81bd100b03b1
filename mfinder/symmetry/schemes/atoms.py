"""The atoms p(a, ...) and f(a, ...) = b of some symbols, numbered so that they can be permuted."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from math import prod

import numpy as np

from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Element, Formula, Symbol
from mfinder.symmetry.detection.subdomains import DomainPermutation
from mfinder.symmetry.lex_leader import Permutation, permutation_of

_MOST_AXES = 32


class Atoms:
    """Numbers the atoms from 1, symbol by symbol. `grids` has them in the shape of each table.

    A symbol that would take the count beyond `most` is left out, which only weakens constraints.
    """

    def __init__(self, symbols: Iterable[Symbol], sizes: Sizes, most: int) -> None:
        self.grids: dict[Symbol, Permutation] = {}
        self.count = 0
        self._firsts: list[int] = []
        for symbol in symbols:
            shape = [sizes[sort] for sort in symbol.axes]
            if len(shape) <= _MOST_AXES and self.count + prod(shape) <= most:
                self._firsts.append(self.count + 1)
                self.grids[symbol] = np.arange(prod(shape)).reshape(shape) + self.count + 1
                self.count += prod(shape)
        self._symbols = list(self.grids)

    def formula(self, atom: int) -> Formula:
        place = bisect_right(self._firsts, atom) - 1
        symbol = self._symbols[place]
        indices = np.unravel_index(atom - self._firsts[place], self.grids[symbol].shape)
        elements = list(map(Element, symbol.axes, map(int, indices)))
        return symbol(*elements) if symbol.is_predicate else symbol(*elements[:-1]) == elements[-1]

    def under_domain(self, permutation: DomainPermutation) -> Permutation:
        """How a permutation of elements moves the atoms."""

        def image(symbol: Symbol, grid: Permutation) -> Permutation:
            for axis, sort in enumerate(symbol.axes):
                if sort in permutation:
                    grid = grid.take(permutation[sort], axis=axis)
            return grid

        return self._joined(image(symbol, grid) for symbol, grid in self.grids.items())

    def under_symbols(self, permutation: Mapping[Symbol, Symbol]) -> Permutation:
        """How a permutation of symbols moves the atoms."""
        return self._joined(self.grids[permutation.get(symbol, symbol)] for symbol in self.grids)

    def _joined(self, grids: Iterable[Permutation]) -> Permutation:
        return permutation_of(np.concatenate([np.zeros(0, int), *map(np.ravel, grids)]))
