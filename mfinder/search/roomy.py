"""Many sorts at once: give each sort room for n elements, of which a model may use any number.

A climb learns from each refutation to grow a sort or two, so with dozens of sorts it needs dozens
of refutations. Here one question covers every choice of sizes up to n. Nothing is learned about the
smaller choices, so this can only find a model.
"""

from dataclasses import replace
from itertools import count

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.terms import elements_in
from mfinder.passes.relativise import relativise
from mfinder.passes.sort_inference import infer_sorts
from mfinder.request.options import Options
from mfinder.request.ranges import requested_ranges
from mfinder.search.preparation import prepare, sorted_clauses
from mfinder.search.routes.choice import route_for
from mfinder.search.slices import Sliced


def has_room_to_give(problem: Problem, options: Options) -> bool:
    """It cannot keep a sort above a least size, nor in step with data or a datatype.

    A formula that names an element sets a least size, even if a pass drops that formula.
    """
    ranges = requested_ranges(problem, options).values()
    is_plain = not problem.structure and not problem.signature.datatypes
    may_be_single = all(sizes.start == 1 for sizes in ranges) and not elements_in(problem.formulas)
    return is_plain and may_be_single


def search_with_room(
    problem: Problem, options: Options, bounds: Sizes, worker: int
) -> Sliced[Interpretation | None]:
    """No model needs more elements of a sort than its bound."""
    step = sorted_clauses(problem, replace(options, infer_sorts=False)).then(relativise)
    prepared = prepare(problem, step.then(infer_sorts) if options.infer_sorts else step, options)
    route = route_for(prepared, options.without("blame", "shrink"), worker)
    most = {sort: sort.size for sort in problem.signature.sorts if sort.size}
    for sort, asked in requested_ranges(problem, options).items():
        most[sort] = min(asked[-1], bounds.get(sort, asked[-1]))
    floors = {sort: prepared.floors.get(sort, 1) for sort in most}
    if any(floors[sort] > most[sort] for sort in most):
        return None
    for room in count(2):
        sizes = {sort: sort.size or min(max(room, floors[sort]), most[sort]) for sort in most}
        try:
            verdict = yield from route.attempt(sizes)
        except TooLarge:
            return None
        if isinstance(verdict, Interpretation):
            return prepared.step.undo(verdict)
        if sizes == most:
            return None
    return None
