"""Which sizes to try next. Each sort grows on its own, and smaller totals come first.

A refutation blames some sorts: it holds wherever those keep their size and the others are no
smaller. So only a blamed sort is worth growing. At all times, every model is at least as large, in
each sort, as some choice that is still open. When no choice is open, there is no model.
"""

import heapq
from collections.abc import Callable, Collection, Mapping

from mfinder.logic.sorts import Sizes, Sort

_Vector = tuple[int, ...]


class Frontier:
    """The open choices of sizes. `pop` gives the next, and `refute` opens its successors.

    A `greedy` frontier grows all blamed sorts at once. That is quick, but it may skip models.
    """

    def __init__(
        self,
        ranges: Mapping[Sort, range],
        total: Callable[[Sizes], int] = lambda sizes: sum(sizes.values()),
        greedy: bool = False,
    ) -> None:
        self._sorts, self._ranges = list(ranges), list(ranges.values())
        self._total, self._greedy = total, greedy
        self._queue: list[tuple[int, int, _Vector]] = []
        self._seen: set[_Vector] = set()
        self._refutations: list[tuple[_Vector, list[int]]] = []
        self.outgrown = {sort: 0 for sort, sizes in ranges.items() if not sizes}
        """For each sort that its range kept from growing, the least total that was left untried."""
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
        """The places that are blamed by an earlier refutation which covers this choice."""
        for refuted, places in reversed(self._refutations):
            keeps_blamed = all(vector[place] == refuted[place] for place in places)
            if keeps_blamed and all(new >= old for new, old in zip(vector, refuted, strict=True)):
                return places
        return None

    def _grow(self, vector: _Vector, places: list[int]) -> None:
        growing = [place for place in places if vector[place] + 1 in self._ranges[place]]
        for sort in (self._sorts[place] for place in places if place not in growing):
            total = self._total(self._sizes(vector)) + 1
            self.outgrown[sort] = min(total, self.outgrown.get(sort, total))
        groups = [growing] if self._greedy else [[place] for place in growing]
        for group in groups:
            larger = list(vector)
            for place in group:
                larger[place] += 1
            self._push(tuple(larger))

    def _push(self, vector: _Vector) -> None:
        if vector not in self._seen:
            self._seen.add(vector)
            # Among choices with the same total, the most even comes first.
            total, largest = self._total(self._sizes(vector)), max(vector, default=0)
            heapq.heappush(self._queue, (total, largest, vector))

    def _sizes(self, vector: _Vector) -> dict[Sort, int]:
        return dict(zip(self._sorts, vector, strict=True))
