"""The search over sizes: smallest first, until there is a model or no size is left."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from mfinder.logic.interpretation import Interpretation, all_sizes
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import Sizes, Sort
from mfinder.search.attempts import Refutation, Route, Sliced
from mfinder.search.euf_route import EufRoute
from mfinder.search.events import Event, Refuted, Started, Working
from mfinder.search.frontier import Frontier
from mfinder.search.options import Options
from mfinder.search.preparation import prepare
from mfinder.search.ranges import ANY_SIZE, requested_ranges
from mfinder.search.sat_route import SatRoute


@dataclass(frozen=True)
class Found:
    interpretation: Interpretation
    minimal: bool


@dataclass(frozen=True)
class Exhausted:
    """No size is left to try. If `proved`, that is not for the user's limits."""

    proved: bool


def climb(
    problem: Problem, options: Options, tell: Callable[[Event], None]
) -> Sliced[Found | Exhausted]:
    signature = problem.signature
    asked = requested_ranges(problem, options)
    prepared = prepare(problem, options, {sort: sizes.start for sort, sizes in asked.items()})
    floor = {sort: prepared.floors.get(sort, 1) for sort in signature.sorts}
    bound = {sort: prepared.bounds.get(sort, ANY_SIZE.stop) for sort in asked}
    ranges = {
        sort: range(max(sizes.start, floor[sort]), min(sizes.stop, bound[sort] + 1))
        for sort, sizes in asked.items()
    }
    from_the_bottom = all(sizes.start <= floor[sort] for sort, sizes in asked.items())
    tell(Started(_named({sort: sizes.start for sort, sizes in ranges.items()}), from_the_bottom))
    frontier = Frontier(ranges)
    route: Route
    if options.backend == "z3-euf" or options.backend.startswith("pysmt:"):
        route = EufRoute(prepared, options.backend)
    else:
        route = SatRoute(
            prepared, options, "glucose" if options.backend == "auto" else options.backend
        )
    while (free := frontier.pop()) is not None:
        sizes = all_sizes(signature, free)
        verdict: Interpretation | Refutation
        if too_small := frozenset(sort for sort in sizes if sizes[sort] < floor[sort]):
            verdict = Refutation(too_small)
        else:
            tell(Working(_named(sizes), 0))
            verdict = yield from route.attempt(sizes)
        if isinstance(verdict, Interpretation):
            return Found(prepared.step.undo(verdict), from_the_bottom)
        frontier.refute(free, _with_components(verdict.blamed, signature))
        tell(Refuted(_named(sizes)))
    at_proved_bounds = all(bound[sort] < asked[sort].stop for sort in frontier.outgrown)
    return Exhausted(from_the_bottom and at_proved_bounds)


def _with_components(blamed: Collection[Sort], signature: Signature) -> set[Sort]:
    """A datatype grows only when a sort that it is made of does."""
    sorts = set(blamed)
    for datatype, constructors in reversed(list(signature.datatypes.items())):
        if datatype in sorts:
            sorts.update(sort for constructor in constructors for sort in constructor.args)
    return sorts


def _named(sizes: Sizes) -> dict[str, int]:
    return {sort.name: size for sort, size in sizes.items()}
