"""The sizes that a search must cover: those asked for, between the proved floors and bounds."""

from collections.abc import Collection
from math import inf

from mfinder.logic.interpretation import all_sizes
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes, Sort
from mfinder.request.options import Options
from mfinder.request.ranges import ANY_SIZE, is_admitted, requested_ranges
from mfinder.search.sizes.frontier import Frontier


class SizeSpace:
    """A `Frontier` that knows the user's limits, and the sorts whose sizes follow from others.

    `hides_nothing_below` says whether its refutations can prove "minimal" or "no model".
    """

    def __init__(
        self, problem: Problem, options: Options, floors: Sizes, bounds: Sizes, greedy: bool
    ) -> None:
        self._problem, self._options, self._signature = problem, options, problem.signature
        self._least_skipped = inf
        self._floor = {sort: floors.get(sort, 1) for sort in problem.signature.sorts}
        asked = requested_ranges(problem, options)
        # A bound promises a model at some size within it. If the file skips sizes, it may skip
        # that one, so the bounds cannot be used.
        bounds = {} if problem.settings.admits else bounds
        stops = {sort: bounds.get(sort, ANY_SIZE.stop) + 1 for sort in asked}
        ranges = {
            sort: range(max(sizes.start, self._floor[sort]), min(sizes.stop, stops[sort]))
            for sort, sizes in asked.items()
        }
        self.start = {sort: sizes.start for sort, sizes in ranges.items()}
        self.starts_at_the_floor = all(self.start[sort] == self._floor[sort] for sort in asked)
        self._limited_by_the_user = {sort for sort in asked if asked[sort].stop < stops[sort]}
        self._frontier = Frontier(ranges, self._total, greedy)

    def pop(self) -> dict[Sort, int] | None:
        """The next sizes to try, of datatypes too."""
        while (free := self._frontier.pop()) is not None:
            if is_admitted(free, self._problem, self._options):
                return self._all(free)
            self._least_skipped = min(self._least_skipped, self._total(free))
            self._frontier.refute(free, free)
        return None

    def below_floor(self, sizes: Sizes) -> frozenset[Sort]:
        """The sorts that are too small for any model. A free sort starts at its floor or above."""
        return frozenset(sort for sort in sizes if sizes[sort] < self._floor[sort])

    def refute(self, sizes: Sizes, blamed: Collection[Sort]) -> None:
        # A datatype grows only when a sort that it is made of does.
        sorts = set(blamed)
        for datatype, constructors in reversed(list(self._signature.datatypes.items())):
            if datatype in sorts:
                sorts.update(sort for constructor in constructors for sort in constructor.args)
        self._frontier.refute(sizes, sorts)

    def look_beyond(self, sizes: Sizes) -> None:
        self._frontier.look_beyond(sizes)

    def hides_nothing_below(self, total: float) -> bool:
        """False if the user's limits left out a smaller total that might have had a model."""
        outgrown = self._frontier.outgrown
        cut_off = (outgrown[sort] for sort in self._limited_by_the_user if sort in outgrown)
        return self.starts_at_the_floor and min([self._least_skipped, *cut_off]) >= total

    def _total(self, free: Sizes) -> int:
        return sum(self._all(free).values())

    def _all(self, free: Sizes) -> dict[Sort, int]:
        return all_sizes(self._signature, {**self._problem.structure.sizes, **free})
