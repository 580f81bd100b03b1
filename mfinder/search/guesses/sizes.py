"""The sizes at which a guess is worth making."""

from collections.abc import Sequence

from mfinder.logic.interpretation import all_sizes
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes, Sort
from mfinder.request.options import Options
from mfinder.request.ranges import is_admitted, requested_ranges


class WantedSizes:
    """Those that the user allows, and that the careful climb has not passed.

    `floors` are proved least sizes. `refuted` is the climb's list, which grows as it goes on.
    """

    def __init__(
        self,
        problem: Problem,
        options: Options,
        floors: Sizes,
        refuted: Sequence[dict[str, int]],
    ) -> None:
        self._problem, self._options, self._refuted = problem, options, refuted
        self.ranges = {
            sort: range(max(sizes.start, floors.get(sort, 1)), sizes.stop)
            for sort, sizes in requested_ranges(problem, options).items()
        }
        """Of the sorts whose sizes do not follow from those of others."""
        self.ranges |= {sort: range(n, n + 1) for sort, n in problem.structure.sizes.items()}

    def completed(self, sizes: Sizes) -> dict[Sort, int]:
        """With the sizes that follow from these."""
        return all_sizes(self._problem.signature, sizes)

    def __contains__(self, sizes: Sizes) -> bool:
        is_allowed = all(sizes[sort] in allowed for sort, allowed in self.ranges.items())
        is_passed = any(
            all(sizes[sort] <= refuted[sort.name] for sort in self.ranges)
            for refuted in self._refuted
        )
        return is_allowed and not is_passed and is_admitted(sizes, self._problem, self._options)

    def has_for_every_sort(self, size: int) -> bool:
        sizes = dict.fromkeys(self._problem.signature.sorts, size)
        return sizes in self and self.completed(sizes) == sizes
