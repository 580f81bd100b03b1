"""Lex-leader constraints for swaps of neighbouring elements (Devriendt et al., section 4).

They serve symbols of any arity. If no symbol has a sort at two positions, its elements are the
rows of a matrix, and ordering neighbouring rows breaks their symmetry completely (Theorem 4.2).
The other symmetries of the data are broken by their generators.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from mfinder.logic.problem import Signature
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Formula
from mfinder.symmetry.detection.graphs import DetectionGaveUp
from mfinder.symmetry.detection.subdomains import DomainPermutation
from mfinder.symmetry.lex_leader import Permutation, chain_of_formulas, comparisons
from mfinder.symmetry.schemes.atoms import Atoms
from mfinder.symmetry.schemes.ledger import Ledger

_GRAPH_SECONDS = 2


@dataclass(frozen=True)
class Lex:
    """The scheme, with limits on its work. Unlike the others, it uses every subdomain."""

    atoms: int = 1_000_000
    total: int = 200_000
    """Comparisons in all."""
    length: int | None = None
    """Comparisons for one permutation."""
    least_elements: int = 2
    """Smaller subdomains are left alone."""
    all_pairs: bool = False
    """Swap any two elements, not only neighbours. Where Theorem 4.2 fails, that cuts far more."""

    __name__ = "lex"

    def __call__(self, signature: Signature, ledger: Ledger) -> list[Formula]:
        permutations = [*self._swaps(signature, ledger), *_of_the_data(ledger)]
        moved = {sort for permutation in permutations for sort in permutation}
        symbols = [s for s in signature.symbols if not moved.isdisjoint(s.axes)]
        atoms = Atoms(symbols, ledger.sizes, self.atoms)
        if not atoms.count:
            return []
        order, formulas = atom_order(atoms, ledger), []
        length = min(self.length or self.total, self.total // len(permutations) + 1)
        affordable = self.total * 1000 // atoms.count  # each permutation is an array of all atoms
        for permutation in permutations[:affordable]:
            pairs = comparisons(order, atoms.under_domain(permutation), length)
            formulas += chain_of_formulas(pairs, atoms.formula)
        return list(dict.fromkeys(formulas))

    def _swaps(self, signature: Signature, ledger: Ledger) -> Iterator[DomainPermutation]:
        for sort in dict.fromkeys(sort for s in signature.symbols for sort in s.axes):
            room = self.atoms * 20 // ledger.sizes[sort]  # each swap is a list of all elements
            for part in ledger.subdomains(sort):
                if len(part) >= self.least_elements:
                    pairs = list(combinations(part, 2) if self.all_pairs else pairwise(part))[:room]
                    room -= len(pairs)
                    for a, b in pairs:
                        images = list(range(ledger.sizes[sort]))
                        images[a.index], images[b.index] = b.index, a.index
                        yield {sort: images}


def _of_the_data(ledger: Ledger) -> list[DomainPermutation]:
    with suppress(DetectionGaveUp):
        return ledger.data.permutations(ledger.movable(), _GRAPH_SECONDS)
    return []


def atom_order(atoms: Atoms, ledger: Ledger) -> Permutation:
    """Table by table and row by row, as Theorem 4.2 needs.

    But where a symbol has a sort twice, the cells over the first k elements come before all others.
    Their values then decide which element is next, as in Mace4's least number heuristic.
    """
    tangled = {s for f in atoms.grids for s in f.axes if f.axes.count(s) > 1}
    ranks: dict[Sort, list[int]] = {}
    order, levels = [], []
    for symbol, grid in atoms.grids.items():
        level = np.zeros(grid.shape, dtype=np.int64)
        for axis, sort in enumerate(symbol.axes):
            if sort not in ranks:
                ranks[sort] = [element.index for element in ledger.ordered(sort)]
            grid = grid.take(ranks[sort], axis=axis)
            if sort in tangled and axis < len(symbol.args):
                level = np.maximum(level, np.indices(grid.shape, sparse=True)[axis] + 1)
        order.append(np.ravel(grid))
        levels.append(np.ravel(level))
    return np.concatenate(order)[np.argsort(np.concatenate(levels), kind="stable")]


lex = Lex()
