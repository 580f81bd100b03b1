"""The searches that take turns in one worker.

The *careful* climb over the sizes can prove a model minimal, or that there is none. If it takes
long, helpers join it. Each rests on a guess, so it can only find a model, and gives up with None.
Where the climb would never end, a little of the work goes to proving that no model is finite.
"""

from collections.abc import Callable
from dataclasses import replace

from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Problem
from mfinder.logic.terms import least_sizes
from mfinder.passes.cliques import Cliques, unique_names
from mfinder.passes.step import Step
from mfinder.request.options import Options
from mfinder.request.ranges import requested_ranges
from mfinder.results.events import Event, Refuted
from mfinder.search.answers import Answer, Found
from mfinder.search.infinity.turns import unless_infinite
from mfinder.search.preparation import Prepared, prepare, sorted_clauses
from mfinder.search.roomy import has_room_to_give, search_with_room
from mfinder.search.routes.choice import route_by_size, route_for
from mfinder.search.routes.staged import depends_on_sizes
from mfinder.search.sizes.climb import Climb
from mfinder.search.sizes.space import SizeSpace
from mfinder.search.slices import Sliced, helped_by
from mfinder.search.wide import with_few_arguments
from mfinder.techniques import THRESHOLDS

Tell = Callable[[Event], None]


def portfolio(problem: Problem, options: Options, tell: Tell, worker: int) -> Sliced[Answer]:
    """A model that it finds is one of the problem itself, but is not yet checked."""
    if not depends_on_sizes(problem):
        return (yield from _Portfolio(problem, options, tell, worker).run())
    space = SizeSpace(problem, options, least_sizes(problem.formulas), {}, greedy=False)
    route = route_by_size(problem, options, worker)
    climb = Climb(space, route, tell, _scouting(options, worker), options.smallest)
    return (yield from unless_infinite(climb.run(), problem, options, (), worker))


def _scouting(options: Options, worker: int) -> int:
    """Worker 0 stays with the smallest undecided size. The others work mostly on larger ones."""
    return 1 + 3 * worker if options.uses("scouts") else 0


class _Portfolio:
    def __init__(self, problem: Problem, options: Options, tell: Tell, worker: int) -> None:
        self._problem, self._options, self._tell, self._worker = problem, options, tell, worker
        self._clauses = sorted_clauses(problem, options)
        self._prepared = prepare(problem, self._clauses, options)
        self._refuted: list[dict[str, int]] = []
        self._growing = sum(len(sizes) > 1 for sizes in requested_ranges(problem, options).values())
        self._uses_room = (
            options.uses("room") and self._growing > 1 and has_room_to_give(problem, options)
        )

    def run(self) -> Sliced[Answer]:
        searches = self._climb(self._prepared, self._note, greedy=False)
        if not self._options.smallest:
            searches = self._with_helpers(searches)
        bounds = self._prepared.bounds
        return unless_infinite(searches, self._problem, self._options, bounds, self._worker)

    def _with_helpers(self, searches: Sliced[Answer]) -> Sliced[Answer]:
        uses, head_start = self._options.uses, self._prepared.head_start
        if uses("bold"):
            searches = helped_by(searches, self._bold(), head_start("bold.head_start"))
        if self._uses_room:
            # The more sorts there are, the less likely the climb is to end soon.
            lead = THRESHOLDS["room.head_start"] / self._growing
            searches = helped_by(searches, self._roomy(), lead)
        if uses("guesses") and self._worker == 0:
            lead, ratio = head_start("guesses.head_start"), THRESHOLDS["guesses.ratio"]
            searches = helped_by(searches, self._guesses(), lead, ratio)
        if uses("few"):
            work = head_start("few.work")
            searches = with_few_arguments(searches, self._clauses, self._climb_on_a_guess, work)
        return searches

    def _climb(self, prepared: Prepared, tell: Tell, greedy: bool) -> Sliced[Answer]:
        options = self._options
        space = SizeSpace(self._problem, options, prepared.floors, prepared.bounds, greedy)
        route = route_for(prepared, options, self._worker)
        scouting, stalled = _scouting(options, self._worker), prepared.head_start("scouts.stalled")
        answer = yield from Climb(space, route, tell, scouting, options.smallest, stalled).run()
        if not isinstance(answer, Found):
            return answer
        try:
            return replace(answer, interpretation=prepared.step.undo(answer.interpretation))
        except TooLarge as error:  # the table of a definition
            return error

    def _climb_on_a_guess(self, clauses: Step, assumed: Cliques | None = None) -> Sliced[Answer]:
        """Its refutations prove nothing, so nobody is told of them."""
        prepared = prepare(self._problem, clauses, self._options, assumed)
        return self._climb(prepared, tell=lambda _: None, greedy=True)

    def _bold(self) -> Sliced[Found | None]:
        """Take all constants to differ, and grow every blamed sort at once."""
        names = unique_names(self._clauses.problem)
        if not names and (self._growing < 2 or self._uses_room):
            return None  # it would do what another search does
        answer = yield from self._climb_on_a_guess(self._clauses, names)
        return replace(answer, minimal=False) if isinstance(answer, Found) else None

    def _roomy(self) -> Sliced[Found | None]:
        bounds = self._prepared.bounds
        model = yield from search_with_room(self._problem, self._options, bounds, self._worker)
        return Found(model, minimal=False) if model else None

    def _guesses(self) -> Sliced[Found | None]:
        from mfinder.search.guesses.guessing import guess

        return (yield from guess(self._problem, self._options, self._prepared, self._refuted))

    def _note(self, event: Event) -> None:
        if isinstance(event, Refuted):
            self._refuted.append(event.sizes)
        self._tell(event)
