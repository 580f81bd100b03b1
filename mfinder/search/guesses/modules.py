"""What affine operations calculate in: the integers modulo n, and small vector spaces.

Each is an abelian group with some of its linear maps, which serve as coefficients. All is stored
as tables, so the search need not know which kind it has.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.tables import cells_at, strides
from mfinder.symmetry.detection.orbits import merged

Numbers = NDArray[np.int64]

_MATRIX_SPACES = ((2, 2), (2, 3), (3, 2), (5, 2), (7, 2))
# A larger space has too many matrices, so it serves only as a field. Here is what the highest power
# of the field's generator t equals: t⁴ = 1 + t, t³ = 1 + t, t⁶ = 1 + t and t⁵ = 1 + t².
_FIELDS = ((2, (1, 1, 0, 0)), (3, (1, 1, 0)), (2, (1, 1, 0, 0, 0, 0)), (2, (1, 0, 1, 0, 0)))
_CHANGES_OF_BASIS = 4


@dataclass(frozen=True, eq=False)
class Module:
    """Elements are numbered from 0, which is the zero. So are coefficients."""

    name: str
    plus: Numbers
    times: Numbers
    """`times[a, x]` is the coefficient a applied to the element x."""
    leading: Numbers
    """A change of basis can turn any one coefficient into one of these."""
    matrices: Numbers
    """The coefficients again, as matrices that multiply a row of coordinates from the right."""
    modulus: int
    """That of the coordinates."""

    @property
    def size(self) -> int:
        return len(self.plus)

    def similarity_class(self, coefficients: Numbers) -> bytes:
        """The same for two lists of coefficients exactly if one change of basis relates them."""
        changes, inverses = self.changes_of_basis
        images = self.times[coefficients][:, inverses].swapaxes(0, 1).reshape(len(changes), -1)
        conjugates = np.take_along_axis(changes, images, axis=1)
        return min(map(bytes, conjugates.astype(np.uint8)))

    @cached_property
    def changes_of_basis(self) -> tuple[Numbers, Numbers]:
        """The invertible coefficients as maps, and the inverse of each at the basis."""
        changes = self.times[(self.times[:, 1:] != 0).all(axis=1)]
        basis = strides([self.modulus] * self.matrices.shape[1])
        return changes, np.argsort(changes)[:, basis]


def modules(largest: int) -> Iterator[tuple[int, Callable[[], Module]]]:
    """The size of each module and how to make it, smallest first."""
    found = [(n, partial(integers_modulo, n)) for n in range(2, largest + 1)]
    found += [
        (p**dimension, partial(vector_space, p, dimension)) for p, dimension in _MATRIX_SPACES
    ]
    found += [(p ** len(highest), partial(field, p, highest)) for p, highest in _FIELDS]
    return (each for each in sorted(found, key=lambda each: each[0]) if each[0] <= largest)


def integers_modulo(modulus: int) -> Module:
    return _module(f"the integers modulo {modulus}", modulus, np.arange(modulus).reshape(-1, 1, 1))


def vector_space(prime: int, dimension: int) -> Module:
    """With every matrix as a coefficient, so coefficients need not commute."""
    matrices = vectors(prime, dimension**2).reshape(-1, dimension, dimension)
    module = _module(f"the vectors of {dimension} integers modulo {prime}", prime, matrices)
    # A matrix is numbered by its rows, which are its values at the basis.
    place_values = strides([module.size] * dimension)
    changes, inverses = module.changes_of_basis
    similar = module.leading
    for some in range(0, len(changes), len(changes) // _CHANGES_OF_BASIS):
        conjugates = changes[some][module.times[:, inverses[some]]]
        similar = merged(similar, conjugates @ place_values)
    return replace(module, leading=np.unique(similar))


def field(prime: int, highest: tuple[int, ...]) -> Module:
    """The polynomials in t, where `highest` expresses the first power that is too high."""
    dimension = len(highest)
    times_t = np.vstack([np.eye(dimension, dtype=int)[1:], highest])
    powers = [np.linalg.matrix_power(times_t, power) for power in range(dimension)]
    matrices = np.tensordot(vectors(prime, dimension), powers, axes=1) % prime
    return _module(f"the field of {prime**dimension} elements", prime, matrices)


def vectors(modulus: int, dimension: int) -> Numbers:
    """The coordinates of each element, one element to a row."""
    return cells_at(np.arange(modulus**dimension), [modulus] * dimension)


def numbered(coordinates: Numbers, modulus: int) -> Numbers:
    """The elements with these coordinates, which lie along the last axis."""
    elements: Numbers = coordinates % modulus @ strides([modulus] * coordinates.shape[-1])
    return elements


def _module(name: str, modulus: int, matrices: Numbers) -> Module:
    elements = vectors(modulus, matrices.shape[1])
    plus = numbered(elements[:, None] + elements, modulus)
    times = numbered(elements @ matrices, modulus)
    return Module(name, plus, times, np.arange(len(times)), matrices, modulus)
