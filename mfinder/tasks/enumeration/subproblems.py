"""A worker's part in an enumeration: list the models of a subproblem, by the route that suits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from mfinder.logic.errors import TooLarge, UsageError
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.request.options import Options
from mfinder.tasks.enumeration.blocking import BlockingCubes, BlockingListing
from mfinder.tasks.enumeration.orderly import OrderlyCubes, OrderlyListing
from mfinder.tasks.enumeration.race import Race
from mfinder.tasks.enumeration.space import Found, ModelSpace
from mfinder.techniques import THRESHOLDS

_PLENTY = 500  # models, after which a trial has shown the kernel to be the better route
_QUIET_WORK = 200_000


@dataclass(frozen=True)
class Subproblem:
    """A part of the work of enumerating. With no cubes, it is all of the work at its sizes."""

    sizes: Sizes
    labelled: bool
    counts_only: bool = False
    limit: int | None = None
    """No more models than this will be wanted."""
    cubes: OrderlyCubes | BlockingCubes | None = None


@dataclass(frozen=True)
class Block:
    """Some models, each checked against the problem. An empty one is a sign of life."""

    automorphisms: Sequence[int] = ()
    """Of each."""
    models: Iterable[Interpretation] = ()
    """Left out if only a count is wanted."""
    relabellings: int = 1
    """Divided by a model's automorphisms, it gives the number of its labelled copies."""
    key: bytes | None = None
    """Given for a single model, if another subproblem may find a copy. That has the same key."""


def blocks(problem: Problem, options: Options, subproblem: Subproblem) -> Iterator[Block]:
    """Unless they are labelled, no two of the models are isomorphic."""
    space, cubes = (
        ModelSpace(problem, options, subproblem.sizes, subproblem.labelled),
        subproblem.cubes,
    )
    kernel = None if isinstance(cubes, BlockingCubes) else _kernel_for(space)
    if kernel is None and isinstance(cubes, OrderlyCubes):
        # The SAT route cannot tell which models are in these cubes, and would list them all.
        raise UsageError("the kernel is not compiled on every worker; choose --backend minisat")
    route: Iterable[Found]
    if kernel is None:
        route = BlockingListing(space).found(cubes if isinstance(cubes, BlockingCubes) else None)
    elif isinstance(cubes, OrderlyCubes):
        route = kernel.found(cubes)
    elif options.backend == "kernel":
        route = kernel.found(OrderlyCubes())
    else:
        route = Race(space, kernel, subproblem.limit)
    relabellings, quiet = kernel.relabellings if kernel else 0, 0.0
    may_meet_copies = isinstance(cubes, BlockingCubes) and not subproblem.labelled
    for found in route:
        quiet += found.work
        if found.models:
            relabellings = relabellings or space.relabellings(next(iter(found.models)))
            models = space.checked(found.models)
            key = found.keys[0] if may_meet_copies else None
            yield Block(
                found.automorphisms, () if subproblem.counts_only else models, relabellings, key
            )
        elif quiet > _QUIET_WORK:
            quiet = 0
            yield Block()


def split(problem: Problem, options: Options, whole: Subproblem, count: int) -> list[Subproblem]:
    """At most so many parts, which together have each of its models. A short task stays whole."""
    space = ModelSpace(problem, options, whole.sizes, whole.labelled)
    kernel = _kernel_for(space)
    if kernel and options.backend == "auto":
        race, work = Race(space, kernel, whole.limit), 0.0
        for found in race:
            work += found.work
            if race.kernel_count > _PLENTY or work > THRESHOLDS["orderly.trial"]:
                break
        else:
            return [whole]
        if race.kernel_count < max(race.sat_count, 1):
            with suppress(TooLarge):  # the kernel has room, even if the SAT route has none
                return _parts(whole, BlockingListing(space), count)
    return _parts(whole, kernel or BlockingListing(space), count)


def _parts(
    whole: Subproblem, listing: OrderlyListing | BlockingListing, count: int
) -> list[Subproblem]:
    return [replace(whole, cubes=cubes) for cubes in listing.cubes(count)]


def _kernel_for(space: ModelSpace) -> OrderlyListing | None:
    if space.options.backend == "kernel":
        return OrderlyListing(space)
    if space.options.may_use_the_kernel("orderly"):
        with suppress(TooLarge):
            return OrderlyListing(space)
    return None
