"""Grounding by orbits: one variable for each orbit of atoms, one clause for each of instances.

If σ is an automorphism, f(a, b) = c holds exactly when f(σa, σb) = σc does, so the two atoms can
share a variable. An instance of a clause and its image under σ are then the same clause, and only
one is built. A group of order k makes both the tables and the clauses about k times smaller.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from mfinder.ground.candidate import Candidate
from mfinder.ground.grounding import Grounding
from mfinder.ground.instances import Batch, batches
from mfinder.ground.layout import Layout, Literals
from mfinder.ground.patterns import Pattern
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol
from mfinder.search.guesses.groups import Images

_LEADING_VARIABLES = 2


class OrbitGrounding(Grounding):
    """A `Grounding` whose models are those in which the group keeps the tables of `kept`.

    The patterns may mention only those symbols, given tables that the group keeps, and elements
    that it fixes. Any other clause must be added with all of its instances. No table may be huge.
    """

    def __init__(
        self,
        layout: Layout,
        patterns: Sequence[Pattern],
        kept: Iterable[Symbol],
        images: Mapping[Sort, Images],
    ) -> None:
        super().__init__(layout, [], [], propagate=False)
        self.batches = list(_orbit_batches(patterns, layout, images))
        self._leader = np.arange(len(self.known), dtype=np.int32)
        """For each literal, the one that stands for its orbit."""
        for symbol in kept:
            start, _, stop = layout.tables[symbol]
            self._leader[start:stop] = start + leaders([images[sort] for sort in symbol.axes])
            # Even a cell that no clause mentions needs a value that its stabiliser fixes.
            self.translate(np.arange(start, stop, dtype=np.int32))
        self._leader[layout.count + 1 :] = -self._leader[layout.count : 0 : -1]

    def translate(self, block: Literals) -> Literals:
        return super().translate(self._leader.take(block))

    def candidate(self, true_variables: Literals) -> Candidate:
        of_leaders = super().candidate(true_variables)
        return replace(of_leaders, truth=of_leaders.truth.take(self._leader))


def leaders(axes: Sequence[Images]) -> Images:
    """For each tuple of points, in row-major order, the place of the first tuple of its orbit."""
    places = np.zeros((1, 1), dtype=np.int64)  # a row for each member of the group
    for images in axes:
        places = places[:, :, None] * images.shape[1] + images[:, None, :]
        places = places.reshape(len(images), -1)
    least: Images = places.min(axis=0)
    return least


def _orbit_batches(
    patterns: Sequence[Pattern], layout: Layout, images: Mapping[Sort, Images]
) -> Iterator[Batch]:
    """The instances whose first variables' values are the first of their orbit."""
    by_sorts = defaultdict(list)
    for pattern in patterns:
        # A join with a given table binds variables of its own choice.
        is_joined = any(literal.table in layout.data for literal in pattern.literals)
        by_sorts[() if is_joined else pattern.sorts[:_LEADING_VARIABLES]].append(pattern)
    for sorts, alike in by_sorts.items():
        firsts = np.unique(leaders([images[sort] for sort in sorts]))
        for batch in batches(alike, layout):
            yield _bound(batch, len(sorts), firsts) if sorts else batch


def _bound(batch: Batch, count: int, places: Images) -> Batch:
    """The batch with its first `count` variables bound to the tuples at these places."""
    shape = batch.shape
    values = np.unravel_index(places, shape.sizes[:count])
    offsets = np.zeros((len(places), len(shape.strides)), dtype=shape.dtype)
    for literal, strides in enumerate(shape.strides):
        for variable, stride in strides:
            if variable < count:
                offsets[:, literal] += values[variable] * stride
    origins = (batch.origins[:, None] + offsets).reshape(-1, offsets.shape[1])
    sizes = (1,) * count + shape.sizes[count:]
    definers = (None,) * count + shape.definers[count:]
    return Batch(shape._replace(sizes=sizes, definers=definers), origins)
