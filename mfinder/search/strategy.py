"""What a worker does, from the problem as read to a checked answer.

A *careful* climb over the sizes can prove a model minimal, or that there is none. If it takes
long, a *bold* one joins in, which skips sizes and can only find a model. A problem with no
universal quantifier also goes to an SMT solver, and the climbs then only look for a smaller model.
Where they would never end, a little of the work goes to proving that no model is finite.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from math import inf

from mfinder.logic.checking import require_model
from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.polarity import is_existential
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.terms import least_sizes
from mfinder.passes.cliques import unique_names
from mfinder.passes.step import Step
from mfinder.request.options import Options
from mfinder.request.ranges import is_admitted, requested_ranges
from mfinder.results.events import Event, Refuted
from mfinder.search.answers import Answer, Exhausted, Fallback, Found
from mfinder.search.infinity.turns import unless_infinite
from mfinder.search.preparation import Prepared, prepare, sorted_clauses
from mfinder.search.roomy import has_room_to_give, search_with_room
from mfinder.search.routes.choice import route_by_size, route_for
from mfinder.search.routes.staged import depends_on_sizes
from mfinder.search.sizes.climb import Climb
from mfinder.search.sizes.space import SizeSpace
from mfinder.search.slices import Sliced, advance, helped_by, in_turns
from mfinder.search.wide import with_few_arguments
from mfinder.symmetry.schemes.combining import choices_in
from mfinder.techniques import THRESHOLDS

Tell = Callable[[Event | Fallback], None]

# In units of work, each about a microsecond.
_SMT_HEAD_START = 5_000_000
_SMT_START_UP = 50_000
_SHRINKING_WORK = 2_000_000


def search(problem: Problem, options: Options, tell: Tell, worker: int = 0) -> Answer:
    """Search for a model of a problem that `requested_problem` has made.

    `tell` is called with each event. Workers with different numbers search differently.
    """
    if "symbols" in choices_in(options.symmetry):
        options = options.keeping_every_model()
    climbs = _climbs(problem, options, tell, worker)
    if options.uses("decide") and worker == 0 and is_existential(problem):
        answer = _decide_and_shrink(problem, options, tell, climbs)
    else:
        answer = advance(climbs, inf)
    assert answer is not None
    if isinstance(answer, Exhausted) and (problem.structure or problem.has_arithmetic):
        # Other data, or other integers, might have had a model.
        return Exhausted(proved=False)
    if isinstance(answer, Found) and problem.structure.integers:
        # With other integers, a smaller size might have had a model.
        sizes = answer.interpretation.sizes
        answer = replace(answer, minimal=all(sizes[sort] == 1 for sort in problem.free_sorts))
    return _checked(answer, problem) if isinstance(answer, Found) else answer


def _decide_and_shrink(
    problem: Problem, options: Options, tell: Tell, climbs: Sliced[Answer]
) -> Answer | None:
    """Let the SMT solver and the climbs take turns.

    If the solver finds a model first, the climbs get a little more work to find a smaller one.
    """

    def decision() -> Sliced[Interpretation | bool]:
        from mfinder.search.existential import decide

        return (yield from decide(problem, options.backend))

    # A tiny problem is often solved in less time than Z3 takes to load.
    most = THRESHOLDS["decide.tiny"]
    is_tiny = len(list(islice(postorder(problem.formulas), most + 1))) <= most
    deciding = decision()
    head_start = -_SMT_START_UP if is_tiny else _SMT_HEAD_START
    verdict = advance(in_turns(deciding, climbs, head_start), inf)
    if isinstance(verdict, Found | Exhausted):
        return verdict
    too_large = verdict if isinstance(verdict, TooLarge) else None
    if too_large:  # the climbs have given up, so the solver goes on alone
        verdict = advance(deciding, inf)
    if verdict is False:
        return Exhausted(proved=True)
    if not isinstance(verdict, Interpretation) or not _is_acceptable(verdict, problem, options):
        return too_large or advance(climbs, inf)
    fallback = _checked(Found(verdict, minimal=False), problem)
    tell(Fallback(fallback))
    smaller = too_large or advance(climbs, _SHRINKING_WORK)
    assert not isinstance(smaller, Exhausted), "the sizes of a model were refuted"
    return smaller if isinstance(smaller, Found) and smaller.total <= fallback.total else fallback


def _climbs(problem: Problem, options: Options, tell: Tell, worker: int) -> Sliced[Answer]:
    """The careful climb, in turns with the bold one where that may help."""
    # Worker 0 stays with the smallest undecided size. The others work mostly on larger ones.
    scouting = 1 + 3 * worker if options.uses("scouts") else 0
    if depends_on_sizes(problem):
        space = SizeSpace(problem, options, least_sizes(problem.formulas), {}, greedy=False)
        staged = route_by_size(problem, options, worker)
        searches = Climb(space, staged, tell, scouting, options.smallest).run()
        return (yield from unless_infinite(searches, problem, options, (), worker))
    clauses = sorted_clauses(problem, options)

    def climb(prepared: Prepared, tell: Tell, greedy: bool) -> Sliced[Answer]:
        space = SizeSpace(problem, options, prepared.floors, prepared.bounds, greedy)
        route = route_for(prepared, options, worker)
        stalled = prepared.head_start("scouts.stalled")
        answer = yield from Climb(space, route, tell, scouting, options.smallest, stalled).run()
        if isinstance(answer, Found):
            try:
                return replace(answer, interpretation=prepared.step.undo(answer.interpretation))
            except TooLarge as error:  # the table of a definition
                return error
        return answer

    growing = sum(len(sizes) > 1 for sizes in requested_ranges(problem, options).values())
    uses_room = options.uses("room") and growing > 1 and has_room_to_give(problem, options)

    def bold() -> Sliced[Found | None]:
        names = unique_names(clauses.problem)
        if not names and (growing < 2 or uses_room):
            return None  # it would do what another search does
        guessed = prepare(problem, clauses, options, assumed=names)
        # Its refutations rest on a guess, so nobody is told of them.
        answer = yield from climb(guessed, tell=lambda _: None, greedy=True)
        return replace(answer, minimal=False) if isinstance(answer, Found) else None

    def roomy() -> Sliced[Found | None]:
        model = yield from search_with_room(problem, options, prepared.bounds, worker)
        return Found(model, minimal=False) if model else None

    def silent(guessed: Step) -> Sliced[Answer]:
        return climb(prepare(problem, guessed, options), tell=lambda _: None, greedy=True)

    def guesses() -> Sliced[Found | None]:
        from mfinder.search.guesses.guessing import guess

        return (yield from guess(problem, options, prepared, refuted))

    def note(event: Event | Fallback) -> None:
        if isinstance(event, Refuted):
            refuted.append(event.sizes)
        tell(event)

    refuted: list[dict[str, int]] = []
    prepared = prepare(problem, clauses, options)
    searches = climb(prepared, note, greedy=False)
    if options.uses("bold") and not options.smallest:
        searches = helped_by(searches, bold(), prepared.head_start("bold.head_start"))
    if uses_room and not options.smallest:
        # The more sorts there are, the less likely the climb is to end soon.
        searches = helped_by(searches, roomy(), THRESHOLDS["room.head_start"] / growing)
    if options.uses("guesses") and not options.smallest and worker == 0:
        head_start, ratio = prepared.head_start("guesses.head_start"), THRESHOLDS["guesses.ratio"]
        searches = helped_by(searches, guesses(), head_start, ratio)
    if options.uses("few") and not options.smallest:
        searches = with_few_arguments(searches, clauses, silent, prepared.head_start("few.work"))
    return (yield from unless_infinite(searches, problem, options, prepared.bounds, worker))


def _is_acceptable(model: Interpretation, problem: Problem, options: Options) -> bool:
    """Whether a model whose sizes the SMT solver chose may be given as the answer."""
    asked = requested_ranges(problem, options)
    is_asked_for = all(model.sizes[sort] in sizes for sort, sizes in asked.items())
    return is_asked_for and is_admitted(model.sizes, problem, options) and not options.smallest


def _checked(found: Found, problem: Problem) -> Found:
    require_model(problem, found.interpretation)
    return found
