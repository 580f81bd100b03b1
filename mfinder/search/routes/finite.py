"""A route on the plain clauses, in turns with one on the clauses and their finite facts.

The facts (`passes/finite_facts.py`) can make a search a thousand times shorter, but they are more
clauses to ground. So they come in only when a size stalls. The two routes then get equal work for a
while, shorter at each size. After that the one that won the last race gets nearly all of it.

The facts fail in infinite models, so a refutation that had them blames every sort. It rules out
its own sizes and no others. The first sizes are left to the plain clauses, whose blame can show
there that no size will do.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from inspect import GEN_CLOSED, getgeneratorstate

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes
from mfinder.passes.monotonicity import monotone_sorts
from mfinder.search.preparation import Prepared
from mfinder.search.routes.route import Attempt, Refutation, Route
from mfinder.search.slices import Sliced, at_most, in_turns
from mfinder.techniques import THRESHOLDS

_LEADERS_SHARE = 15
_EVEN_WORK = 200_000


class FiniteRoute:
    """A `Route`. It makes both of its own with `route`."""

    def __init__(self, prepared: Prepared, route: Callable[[Prepared], Route]) -> None:
        self._prepared, self._route = prepared, route
        self._plain = route(prepared)
        self._facts_lead = False
        self._even_work = _EVEN_WORK

    def attempt(self, sizes: Sizes) -> Attempt:
        plain = self._plain.attempt(sizes)
        head_start = 0 if self._facts_lead else THRESHOLDS["finite.stalled"]
        if verdict := (yield from at_most(head_start, plain)):
            return verdict
        if self._is_early(sizes) or self._with_facts is None:
            return (yield from plain)
        informed = _attempt(self._with_facts, sizes)
        ending = None
        if not self._facts_lead:
            ending = yield from at_most(self._even_work, in_turns(informed, plain, head_start))
            self._even_work //= 2
        if ending is None:
            leader, follower = (informed, plain) if self._facts_lead else (plain, informed)
            ending = yield from in_turns(leader, follower, _EVEN_WORK, _LEADERS_SHARE)
        self._facts_lead = getgeneratorstate(informed) == GEN_CLOSED
        if isinstance(ending, TooLarge):
            self._facts_lead = False
            return (yield from plain)
        return ending

    def _is_early(self, sizes: Sizes) -> bool:
        floors, margin = self._prepared.floors, THRESHOLDS["finite.above_floor"]
        return all(size < floors.get(sort, 1) + margin for sort, size in sizes.items())

    @cached_property
    def _with_facts(self) -> Route | None:
        from mfinder.passes.finite_facts import FiniteFacts

        prepared = self._prepared
        if not (facts := FiniteFacts(prepared.unnamed)):
            return None
        clauses = facts.added_to(prepared.clauses, inverses=True)
        informed = replace(
            prepared,
            step=replace(prepared.step, problem=clauses),
            unnamed=facts.added_to(prepared.unnamed, inverses=False),
            # Neither side of a bijection may be kept smaller than its parent.
            monotone=prepared.monotone & monotone_sorts(clauses),
        )
        return self._route(informed)


def _attempt(informed: Route, sizes: Sizes) -> Sliced[Interpretation | Refutation | TooLarge]:
    try:
        verdict = yield from informed.attempt(sizes)
    except TooLarge as error:
        return error
    return verdict if isinstance(verdict, Interpretation) else Refutation(frozenset(sizes))
