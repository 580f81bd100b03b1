"""The relabellings that the kernel may use, as arrays.

The elements fall into *classes*, each of which can be permuted in every way. Given data may also
let whole classes change places, as the corners of a square do. Those permutations are *moves*.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import factorial, prod

import numpy as np

from mfinder.backends.kernel.cells import NONE, Cells, Ints, joined
from mfinder.logic.errors import TooLarge
from mfinder.symmetry.detection.subdomains import DomainPermutation
from mfinder.symmetry.schemes.ledger import Ledger

_MOST_ENTRIES = 1_000_000  # of the moves, which have one for each class
_MOST_MOVED = 5000  # elements; the check for a least table recurses once for each


class Group:
    """With no ledger, it fixes every element. The `generators` keep the ledger's data."""

    def __init__(
        self, cells: Cells, ledger: Ledger | None, generators: Sequence[DomainPermutation] = ()
    ) -> None:
        count = sum(cells.sizes.values())
        self.classes = [
            sorted(cells.number(sort, element.index) for element in subdomain)
            for sort in cells.sizes
            if ledger and sort in ledger.sizes
            for subdomain in ledger.subdomains(sort)
        ]
        self.classes += [[alone] for alone in np.setdiff1d(range(count), joined(self.classes))]
        self.members = joined(self.classes)
        self.first_member = joined([np.cumsum([0, *map(len, self.classes)])])
        self.class_of = np.zeros(count, np.intc)
        self.previous = np.full(count, NONE, np.intc)
        self.rank = np.zeros(count, np.intc)
        """Each element's place in its class, from 1; or 0 if it is alone there."""
        for number, members in enumerate(self.classes):
            self.class_of[members] = number
            for place, (before, element) in enumerate(pairwise(members), 1):
                self.previous[element] = before
                self.rank[before], self.rank[element] = place, place + 1
        moves = self._closure([self._move(cells, generator) for generator in generators])
        self.moves = joined([moves])
        self.order = len(moves) * prod(factorial(len(members)) for members in self.classes)
        stays = (moves == moves[0]).all(axis=0)[self.class_of] & (self.rank == 0)
        self.fixed = np.where(stays, np.arange(count), NONE).astype(np.intc)
        """Each element that nothing moves, and `NONE` for the others."""
        if count - stays.sum() > _MOST_MOVED:
            raise TooLarge(f"the kernel can relabel at most {_MOST_MOVED:,} elements")

    def _move(self, cells: Cells, permutation: DomainPermutation) -> Ints:
        """Where the permutation takes each class."""
        images = np.arange(len(self.class_of))
        for sort in permutation.keys() & cells.sizes.keys():
            first = cells.first_element[sort]
            images[first : first + cells.sizes[sort]] = np.add(permutation[sort], first)
        return self.class_of[images[[members[0] for members in self.classes]]]

    def _closure(self, generators: list[Ints]) -> Ints:
        """Every product of them, one to a row, with the identity first."""
        moves = [np.arange(len(self.classes), dtype=np.intc)]
        seen = {moves[0].tobytes()}
        for move in moves:
            for product in (generator[move] for generator in generators):
                if product.tobytes() not in seen:
                    seen.add(product.tobytes())
                    moves.append(product)
            if len(moves) * len(self.classes) > _MOST_ENTRIES:
                raise TooLarge("the given data has too many symmetries for the kernel")
        return np.array(moves)


def cell_order(cells: Cells, group: Group, counted: Ints) -> Ints:
    """The cells over the first k elements of each class come before all others.

    So a part of the table is complete early, and relabellings within that part can be tried.
    """
    arguments = cells.arguments.reshape(cells.count, cells.width)[counted]
    ranks = np.where(arguments == NONE, -1, group.rank[arguments])
    arities = (arguments != NONE).sum(axis=1)
    return counted[np.lexsort((arities, ranks.max(axis=1)))]
