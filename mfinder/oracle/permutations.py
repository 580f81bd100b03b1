"""Domain permutations, their action on interpretations, and orbits.

Poremba 2019, Definitions 27 to 37. A permutation relabels arguments and results alike:
(σ • I)(f)(σ a) = σ(I(f)(a)). Interpretations in one orbit are isomorphic.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations, product

import numpy as np
from numpy.typing import NDArray

from mfinder.oracle.brute_force import Interpretations
from mfinder.symmetry.detection.subdomains import DomainPermutation
from mfinder.symmetry.schemes.ledger import Ledger


def domain_permutations(ledger: Ledger) -> Iterator[DomainPermutation]:
    """Every permutation that moves only fresh elements, the identity first."""
    choices = []
    for sort, size in ledger.sizes.items():
        fresh = [element.index for element in ledger.fresh(sort)]
        choices.append([_moving(fresh, images, size) for images in permutations(fresh)])
    return (dict(zip(ledger.sizes, choice, strict=True)) for choice in product(*choices))


def act(permutation: DomainPermutation, interpretations: Interpretations) -> Interpretations:
    tables = {}
    for symbol in interpretations.signature.symbols:
        table = interpretations.tables[symbol.name]
        for axis, sort in enumerate(symbol.args, 1):
            if sort in permutation:
                table = table.take(np.argsort(permutation[sort]), axis=axis)
        if symbol.result in permutation:
            table = np.array(permutation[symbol.result], dtype=np.int16)[table]
        tables[symbol.name] = table
    return replace(interpretations, tables=tables)


def orbits(interpretations: Interpretations, ledger: Ledger | None = None) -> NDArray[np.int64]:
    """For each of `Interpretations.all`, the place of the first one in its orbit.

    Swaps of neighbouring fresh elements generate the group, with the symmetries of any data, so
    following those is enough.
    """
    ledger = ledger or Ledger(interpretations.sizes)
    swaps: list[DomainPermutation] = [
        {sort: _moving([a.index, b.index], [b.index, a.index], size)}
        for sort, size in ledger.sizes.items()
        for part in ledger.subdomains(sort)
        for a, b in pairwise(part)
    ]
    generators = swaps + ledger.data.permutations(ledger.movable(), None)
    neighbours = [act(generator, interpretations).numbers() for generator in generators]
    first = np.arange(len(interpretations))
    while True:
        lower = np.min([first[first], *(first[image] for image in neighbours)], axis=0)
        if (lower == first).all():
            return first
        first = lower


def _moving(elements: Sequence[int], images: Sequence[int], size: int) -> list[int]:
    moved = dict(zip(elements, images, strict=True))
    return [moved.get(element, element) for element in range(size)]
