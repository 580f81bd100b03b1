"""Small groups, and the ways in which one can permute a set.

A set on which a group acts falls into orbits. Each orbit looks like the cosets of a subgroup, the
stabiliser of one of its points. The trivial subgroup gives a *regular* orbit, as large as the
group, and the whole group gives a fixed point. For a cyclic group, the orbits are its cycles.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

Images = NDArray[np.int64]
"""An action: `images[g, x]` is where the group's member g sends the point x."""


@dataclass(frozen=True, eq=False)
class Group:
    """A group by its multiplication table. Member 0 is the identity."""

    name: str
    table: Images
    generators: tuple[int, ...]

    @property
    def order(self) -> int:
        return len(self.table)

    def actions(self, size: int, short_orbits: int) -> Iterator[Images]:
        """The actions on `size` points with just so many orbits that are not regular.

        Fixed points come first. Only the identity fixes every point.
        """
        kinds = self._short_orbits if short_orbits else []
        for short in combinations_with_replacement(kinds, short_orbits):
            regular, left_over = divmod(size - sum(o.shape[1] for o in short), self.order)
            if size > 0 and regular >= 0 and not left_over:
                images = _side_by_side([*short, *[self.table] * regular])
                if (images[1:] != images[0]).any(axis=1).all():
                    yield images

    def trivial_action(self, size: int) -> Images:
        return np.broadcast_to(np.arange(size), (self.order, size))

    @cached_property
    def _short_orbits(self) -> list[Images]:
        """Those whose stabiliser is the group or is cyclic, each kind once."""
        stabilisers = [tuple(range(self.order)), *map(self._powers, range(1, self.order))]
        kinds: dict[bytes, Images] = {}
        for stabiliser in dict.fromkeys(stabilisers):
            leaders, coset_of = np.unique(
                self.table[:, stabiliser].min(axis=1), return_inverse=True
            )
            orbit = coset_of[self.table[:, leaders]]
            # Two orbits are of one kind if each member fixes as many points of both.
            kinds.setdefault((orbit == orbit[0]).sum(axis=1).tobytes(), orbit)
        return list(kinds.values())

    def _powers(self, member: int) -> tuple[int, ...]:
        powers = [member]
        while powers[-1] != 0:
            powers.append(int(self.table[powers[-1], member]))
        return tuple(sorted(powers))


def _side_by_side(orbits: list[Images]) -> Images:
    starts = np.cumsum([0, *(orbit.shape[1] for orbit in orbits)])
    return np.hstack([orbit + start for orbit, start in zip(orbits, starts[:-1], strict=True)])


def cyclic(order: int) -> Group:
    members = np.arange(order)
    return Group(f"Z{order}", (members[:, None] + members) % order, (1,))


def extended(normal: Group, order: int, twist: list[int] | None = None) -> Group:
    """The semidirect product with a cyclic group, whose generator acts on `normal` by `twist`.

    With no twist it is the direct product.
    """
    twists = [np.arange(normal.order)]
    for _ in range(order - 1):
        twists.append(twists[-1] if twist is None else twists[-1][twist])
    turn, member = np.divmod(np.arange(order * normal.order), normal.order)
    twisted = np.array(twists)[turn[:, None], member]
    table = (turn[:, None] + turn) % order * normal.order + normal.table[member[:, None], twisted]
    name = f"{normal.name} {'×' if twist is None else '⋊'} Z{order}"
    return Group(name, table, (*normal.generators, normal.order))


def small_groups(largest: int) -> Iterator[Group]:
    """The cyclic groups up to this order, and a few others."""
    yield from map(cyclic, range(2, largest + 1))
    klein = extended(cyclic(2), 2)
    yield klein
    yield from (extended(klein, 2), extended(cyclic(4), 2), extended(cyclic(3), 3))
    yield extended(klein, 3, [0, 2, 3, 1])  # the rotations of a tetrahedron
    # The maps x ↦ ax + b modulo n, where a is a power of the factor. The first three are dihedral.
    for modulus, factor, order in ((3, 2, 2), (4, 3, 2), (5, 4, 2), (5, 2, 4), (7, 2, 3)):
        yield extended(cyclic(modulus), order, [factor * x % modulus for x in range(modulus)])
