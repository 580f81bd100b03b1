"""The route for problems whose given tables depend on a size, as with Mace4's arithmetic.

Such a problem is a different one at each size, so a refutation says nothing of the others. To
prepare the clauses at every size would be slow. They are prepared once for each *stage*: the sizes
up to 16, then those up to 32, and so on.
"""

from collections.abc import Callable

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.request.options import Options
from mfinder.request.ranges import requested_ranges
from mfinder.search.preparation import Prepared, prepare, sorted_clauses
from mfinder.search.routes.route import Attempt, Refutation, Route

_FIRST_STAGE = 16


def depends_on_sizes(problem: Problem) -> bool:
    is_computed = problem.has_arithmetic or any(map(callable, problem.structure.tables.values()))
    return is_computed and any(sort.start is not None for sort in problem.free_sorts)


def _end_of_stage(size: int) -> int:
    end = _FIRST_STAGE
    while end < size:
        end *= 2
    return end


class StagedRoute:
    """A `Route` that prepares each stage, and leaves the search to a route made by `route`."""

    def __init__(
        self, problem: Problem, options: Options, route: Callable[[Prepared, Options], Route]
    ) -> None:
        self._problem, self._route = problem, route
        self._options = options.one_size_at_a_time()
        self._stages: dict[tuple[int, ...], tuple[Prepared, Route]] = {}

    def attempt(self, sizes: Sizes) -> Attempt:
        """Unlike other routes, it undoes the passes: its model is one of the user's problem."""
        problem, options = self._problem, self._options
        largest = {
            sort: min(_end_of_stage(sizes[sort]), asked[-1])
            for sort, asked in requested_ranges(problem, options).items()
        }
        if (stage := tuple(largest.values())) not in self._stages:
            prepared = prepare(problem, sorted_clauses(problem, options, largest), options)
            self._stages[stage] = prepared, self._route(prepared, options)
        prepared, route = self._stages[stage]
        verdict = yield from route.attempt(sizes)
        if isinstance(verdict, Interpretation):
            return prepared.step.undo(verdict)
        return Refutation(frozenset(sizes))
