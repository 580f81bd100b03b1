"""Which sizes to try next. Each sort grows on its own, and smaller totals come first.

A refutation blames some sorts: it holds wherever those keep their size and the others are no
smaller. So only a blamed sort is worth growing, and every model stays at or above some choice
that is still open. When none is, there is no model.
"""

import heapq
from collections.abc import Callable, Collection, Mapping

from mfinder.logic.sorts import Sizes, Sort

_Vector = tuple[int, ...]


class Frontier:
    def __init__(
        self,
        ranges: Mapping[Sort, range],
        total: Callable[[Sizes], int] = lambda sizes: sum(sizes.values()),
        greedy: bool = False,
    ) -> None:
        """A `greedy` frontier grows all blamed sorts at once: quick, but it may skip models."""
        self._sorts, self._ranges = list(ranges), list(ranges.values())
        self._total, self._greedy = total, greedy
        self._queue: list[tuple[int, int, _Vector]] = []
        self._seen: set[_Vector] = set()
        self._refutations: list[tuple[_Vector, list[int]]] = []
        self.outgrown = {sort: 0 for sort, sizes in ranges.items() if not sizes}
        """The sorts that were to grow beyond their range, each with the least total at which."""
        if not self.outgrown:
            self._push(tuple(sizes.start for sizes in self._ranges))

    def pop(self) -> dict[Sort, int] | None:
        """The smallest choice that has been neither given out nor refuted."""
        while self._queue:
            *_, vector = heapq.heappop(self._queue)
            if (blamed := self._blamed_at(vector)) is None:
                return self._sizes(vector)
            self._grow(vector, blamed)
        return None

    def refute(self, sizes: Sizes, blamed: Collection[Sort]) -> None:
        vector = tuple(sizes[sort] for sort in self._sorts)
        places = [place for place, sort in enumerate(self._sorts) if sort in blamed]
        if len(places) < len(vector):
            self._refutations.append((vector, places))
        self._grow(vector, places)

    def look_beyond(self, sizes: Sizes) -> None:
        """Offer the larger choices, though this one is undecided."""
        vector = tuple(sizes[sort] for sort in self._sorts)
        self._grow(vector, [p for p, size in enumerate(vector) if size + 1 in self._ranges[p]])

    def _blamed_at(self, vector: _Vector) -> list[int] | None:
        for refuted, places in reversed(self._refutations):
            if all(vector[p] == refuted[p] for p in places) and all(
                map(int.__ge__, vector, refuted)
            ):
                return places
        return None

    def _grow(self, vector: _Vector, places: list[int]) -> None:
        growing = [place for place in places if vector[place] + 1 in self._ranges[place]]
        for sort in (self._sorts[place] for place in places if place not in growing):
            total = self._total(self._sizes(vector)) + 1
            self.outgrown[sort] = min(total, self.outgrown.get(sort, total))
        for group in [growing] if self._greedy else [[place] for place in growing]:
            self._push(tuple(size + (place in group) for place, size in enumerate(vector)))

    def _push(self, vector: _Vector) -> None:
        if vector not in self._seen:
            self._seen.add(vector)
            heapq.heappush(
                self._queue, (self._total(self._sizes(vector)), max(vector, default=0), vector)
            )

    def _sizes(self, vector: _Vector) -> dict[Sort, int]:
        return dict(zip(self._sorts, vector, strict=True))
