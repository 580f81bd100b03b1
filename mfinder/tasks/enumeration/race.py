"""The kernel and the SAT route, in turns.

The kernel lists models hundreds of times faster, but it learns nothing from a conflict. So it can
be lost in a part of the search that has no model, and which a SAT engine refutes at once. Each
model that the kernel finds buys it the time that the SAT route would need for one. The SAT route
gets turns only when that credit is used up, and the first to finish ends the list.
"""

from collections.abc import Iterator

from mfinder.logic.errors import TooLarge
from mfinder.tasks.enumeration.blocking import WORK_PER_MODEL, BlockingListing
from mfinder.tasks.enumeration.orderly import OrderlyCubes, OrderlyListing
from mfinder.tasks.enumeration.space import Found, ModelSpace
from mfinder.techniques import THRESHOLDS

_LEADERS_SHARE = 4  # times the work of the route that has found fewer models


class Race:
    """Iterating gives each model once, whichever route finds it."""

    def __init__(self, space: ModelSpace, kernel: OrderlyListing, limit: int | None) -> None:
        self._space, self._limit = space, limit
        self._kernel = kernel.found(OrderlyCubes())
        self.kernel_count = self.sat_count = 0
        self._given: set[bytes] = set()
        self._unkeyed: list[Found] | None = []
        """What the kernel has given. Keys are costly, so none is made until the SAT route gives."""

    def __iter__(self) -> Iterator[Found]:
        try:
            yield from self._in_turns()
        except TooLarge:  # for the SAT route
            yield from self._the_kernel_alone()

    def _the_kernel_alone(self) -> Iterator[Found]:
        if self._unkeyed is None:
            return map(self._new_among, self._kernel)
        self._unkeyed.clear()
        return self._kernel

    def _in_turns(self) -> Iterator[Found]:
        sat = self._sat_route()
        credit: float = THRESHOLDS["orderly.head_start"]
        while self._unkeyed is None or self.kernel_count <= THRESHOLDS["orderly.remembered"]:
            is_kernels_turn = credit > 0
            found = next(self._kernel if is_kernels_turn else sat, None)
            if found is None:
                return
            if is_kernels_turn:
                cost = found.work * (_LEADERS_SHARE if self.sat_count > self.kernel_count else 1)
                credit += WORK_PER_MODEL * len(found.models) - cost
                yield self._from_the_kernel(found)
            else:
                credit += found.work * (_LEADERS_SHARE if self.kernel_count > self.sat_count else 1)
                yield self._from_the_sat_route(found)
        yield from self._the_kernel_alone()

    def _sat_route(self) -> Iterator[Found]:
        """It holds its models back at first: the kernel will likely find them soon, and cheaply."""
        listing, work = BlockingListing(self._space), 0.0
        # Before it starts, the kernel gets as much work as the grounding will take.
        yield Found(listing.grounding_work)
        held_back: list[Found] = []
        for found in listing.found():
            self.sat_count += len(found.models)
            work += found.work
            yield Found(found.work)
            if found.models:
                held_back.append(Found(0, found.models, found.automorphisms, found.keys))
            has_enough = self._limit is not None and self.sat_count >= self._limit
            if has_enough or work > THRESHOLDS["orderly.patience"]:
                yield from held_back
                held_back.clear()
        yield from held_back

    def _from_the_kernel(self, found: Found) -> Found:
        self.kernel_count += len(found.models)
        if self._unkeyed is None:
            return self._new_among(found)
        if found.models:
            self._unkeyed.append(found)
        return found

    def _from_the_sat_route(self, found: Found) -> Found:
        if found.models and self._unkeyed is not None:
            for earlier in self._unkeyed:
                self._given.update(map(self._space.key, earlier.models))
            self._unkeyed = None
        return self._new_among(found)

    def _new_among(self, found: Found) -> Found:
        keys = found.keys or list(map(self._space.key, found.models))
        new = [number for number, key in enumerate(keys) if key not in self._given]
        self._given.update(keys)
        return found.only(new)
