"""An enumeration as its user sees it: a stream of models, size after size, within the limits."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from importlib import import_module

from mfinder.backends.engine import SAT_ENGINES
from mfinder.ground.layout import require_room
from mfinder.logic.errors import UsageError
from mfinder.logic.interpretation import all_sizes
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.terms import least_sizes
from mfinder.request.options import Options
from mfinder.request.ranges import ANY_SIZE, is_admitted, requested_ranges
from mfinder.runtime.limits import Limits, enforce_outer_limits
from mfinder.runtime.streams import streamed
from mfinder.search.sizes.frontier import Frontier
from mfinder.tasks.enumeration.solutions import (
    Representative,
    Subproblem,
    representatives,
    subproblems,
)

Gather = Callable[
    [Problem, Options, list[Subproblem], Limits], Generator[Representative, None, None]
]
"""Finds the representatives of all subproblems, side by side."""


class Enumeration:
    """Iterating may raise `LimitReached`, `Stopped` or `TooLarge`, always between two models.

    A model is counted when its user asks for the next, so the counts hold those it has dealt with.
    """

    def __init__(
        self, problem: Problem, options: Options, limits: Limits, limit: int | None = None
    ) -> None:
        self._problem, self._options, self.limits = problem, options, limits
        self.limit = problem.settings.limit if limit is None else limit
        self._ranges = requested_ranges(problem, options)
        if type(self.limit) not in (int, type(None)) or (self.limit or 0) < 0:
            raise UsageError(f"limit must be a whole number from 0 up, not {limit!r}")
        if options.backend not in ("auto", *SAT_ENGINES):
            raise UsageError(f"enumerating needs a SAT back end: one of {', '.join(SAT_ENGINES)}")
        for sort, sizes in self._ranges.items():
            if sizes.stop == ANY_SIZE.stop and not self.limit:
                raise UsageError(
                    f"the sort {sort} needs a size: give --size N, --max-size N or --limit K"
                )
        self.gather: Gather = gather
        self.subproblem_count = options.jobs or 1
        self.counts: list[tuple[Sizes, int]] = []
        """For each choice of sizes that has been started."""
        self.complete = False

    @property
    def has_many_sizes(self) -> bool:
        return any(len(sizes) > 1 for sizes in self._ranges.values())

    @property
    def count(self) -> int:
        return sum(count for _, count in self.counts)

    def models(self, labelled: bool) -> Iterator[Model]:
        for member in self._representatives(labelled, weighed=False):
            model = Model(
                self._problem.signature, member.interpretation, self._problem.structure.elements
            )
            model.automorphisms = member.automorphisms
            yield model

    def tally(self, labelled: bool) -> None:
        """Only count. Labelled models are counted a whole class at a time."""
        by_class = labelled and not self.limit
        for _ in self._representatives(labelled and not by_class, weighed=by_class):
            pass

    def _representatives(self, labelled: bool, weighed: bool) -> Iterator[Representative]:
        for sizes in self._choices():
            earlier, seen = self.count, set()
            self.counts.append((sizes, count := 0))
            with closing(
                self._found(Subproblem(sizes, labelled, limit=self.limit or None))
            ) as found:
                for member in found:
                    enforce_outer_limits()
                    if labelled or member.certificate not in seen:
                        seen.add(member.certificate)
                        yield member
                        count += member.labellings if weighed else 1
                        self.counts[-1] = sizes, count
                        if earlier + count == self.limit:
                            return
        self.complete = True

    def _choices(self) -> Iterator[Sizes]:
        problem, frontier = self._problem, Frontier(self._ranges)
        while (free := frontier.pop()) is not None:
            self.limits.enforce([])
            frontier.refute(free, free)
            if is_admitted(free, problem, self._options):
                yield all_sizes(problem.signature, problem.structure.sizes | free)

    def _found(self, whole: Subproblem) -> Generator[Representative, None, None]:
        """Different subproblems may each find a member of one class."""
        problem, options, parts = self._problem, self._options, [whole]
        if any(whole.sizes[sort] < least for sort, least in least_sizes(problem.formulas).items()):
            return
        require_room(whole.sizes)
        if self.subproblem_count > 1:
            splitting = partial(subproblems, problem, options, whole, self.subproblem_count)
            parts = list(streamed([splitting], self.limits))
        yield from self.gather(problem, options, parts, self.limits)


def gather(
    problem: Problem, options: Options, parts: list[Subproblem], limits: Limits
) -> Generator[Representative, None, None]:
    import_module("igraph")  # once, and not in every worker
    return streamed([partial(representatives, problem, options, part) for part in parts], limits)
