"""Lex-leader constraints (Crawford, Ginsberg, Luks and Roy; Drescher 2010, section 5.1).

Read an assignment as a word, with true above false. Every orbit has a greatest word, which no
symmetry can make greater. So for each symmetry π we may demand

    a₁ a₂ a₃ …  ≥  π(a₁) π(a₂) π(a₃) …

These demands combine soundly as long as all of them read the atoms in one order.

An atom is a number from 1 up, and its negation is minus that number.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfinder.logic.syntax import TRUE, Formula, Or
from mfinder.logic.terms import conjoin

Permutation = NDArray[np.int64]
"""The image of each literal. Negative literals index it from the end, as Python does."""

Comparison = tuple[int, int]


def permutation_of(images: ArrayLike) -> Permutation:
    """From the images of the atoms 1, 2, 3, ..."""
    positive = np.asarray(images, dtype=np.int64)
    return np.concatenate([[0], positive, -positive[::-1]])


def comparisons(
    order: NDArray[np.int64], permutation: Permutation, limit: int | None = None
) -> list[Comparison]:
    """The first pairs (a, π(a)) that can differ when all of the pairs before them are equal.

    That leaves out the atoms that π fixes, and the last of each cycle.
    """

    def telling() -> Iterator[Comparison]:
        first_of: dict[int, int] = {}  # the ends of each path of equal literals
        last_of: dict[int, int] = {}
        for literal in order[permutation[order] != order].tolist():
            image = int(permutation[literal])
            first, last = first_of.get(literal, literal), last_of.get(image, image)
            if first != image:
                yield literal, image
            if first == -image:  # they cannot be equal, so nothing later matters
                return
            first_of[last], last_of[first] = first, last
            first_of[-last], last_of[-first] = -first, -last

    return list(islice(telling(), limit))


def chain_of_formulas(pairs: Sequence[Comparison], atom: Callable[[int], Formula]) -> list[Formula]:
    """Each prefix is a subformula of the next, so as a DAG the chain is linear."""
    formulas, equal_so_far = [], TRUE
    for left, right in pairs:
        a, b = atom(left), atom(right)
        formulas.append(b >> a if equal_so_far is TRUE else Or(~equal_so_far, ~b, a))
        # Given a ≥ b, they are equal just if a → b.
        equal_so_far = conjoin([equal_so_far, a >> b])
    return formulas


class Rule(NamedTuple):
    """If all of the body is true, so is the head. With no head, the body must not be."""

    head: int | None
    body: list[int]


def chain_of_rules(pairs: Sequence[Comparison], new_atom: Callable[[], int]) -> Iterator[Rule]:
    """The same chain, with a new atom for each "equal so far"."""
    so_far: list[int] = []
    for place, (a, b) in enumerate(pairs, 1):
        yield Rule(None, [*so_far, b] if b == -a else [*so_far, -a, b])
        if place < len(pairs):
            equal = new_atom()
            yield Rule(equal, [*so_far, -a])
            yield Rule(equal, [*so_far, b])
            so_far = [equal]
