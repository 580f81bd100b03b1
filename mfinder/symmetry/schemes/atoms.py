"""The atoms p(a, ...) and f(a, ...) = b of some symbols, numbered so that they can be permuted."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from math import prod

import numpy as np

from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Element, Formula, Symbol
from mfinder.symmetry.detection.subdomains import DomainPermutation
from mfinder.symmetry.lex_leader import Permutation, permutation_of

_MOST_AXES = 32


def axes_of(symbol: Symbol) -> tuple[Sort, ...]:
    return symbol.args if symbol.is_predicate else (*symbol.args, symbol.result)


class Atoms:
    def __init__(self, symbols: Iterable[Symbol], sizes: Sizes, most: int) -> None:
        """Symbols that would pass the `most` atoms are left out, which only weakens constraints."""
        self.grids: dict[Symbol, Permutation] = {}
        self.count = 0
        self._firsts: list[int] = []
        for symbol in symbols:
            shape = [sizes[sort] for sort in axes_of(symbol)]
            if len(shape) <= _MOST_AXES and self.count + prod(shape) <= most:
                self._firsts.append(self.count + 1)
                self.grids[symbol] = np.arange(prod(shape)).reshape(shape) + self.count + 1
                self.count += prod(shape)
        self._symbols = list(self.grids)

    def formula(self, atom: int) -> Formula:
        place = bisect_right(self._firsts, atom) - 1
        symbol = self._symbols[place]
        indices = np.unravel_index(atom - self._firsts[place], self.grids[symbol].shape)
        elements = list(map(Element, axes_of(symbol), map(int, indices)))
        return symbol(*elements) if symbol.is_predicate else symbol(*elements[:-1]) == elements[-1]

    def under_domain(self, permutation: DomainPermutation) -> Permutation:
        def image(symbol: Symbol, grid: Permutation) -> Permutation:
            for axis, sort in enumerate(axes_of(symbol)):
                if sort in permutation:
                    grid = grid.take(permutation[sort], axis=axis)
            return grid

        return self._joined(image(symbol, grid) for symbol, grid in self.grids.items())

    def under_symbols(self, permutation: Mapping[Symbol, Symbol]) -> Permutation:
        return self._joined(self.grids[permutation.get(symbol, symbol)] for symbol in self.grids)

    def _joined(self, grids: Iterable[Permutation]) -> Permutation:
        return permutation_of(np.concatenate([np.zeros(0, int), *map(np.ravel, grids)]))
