"""Unsat cores: sets of the user's formulas that have no model, and no formula to spare.

Formulas are dropped for as long as the rest stays refuted. Each try is a search of its own, with
symmetry constraints made for that set. So a core never depends on those of the whole problem.
"""

from collections import Counter
from dataclasses import replace
from math import inf

from mfinder.logic.problem import Problem, Role, Settings
from mfinder.request.options import Options
from mfinder.request.ranges import ANY_SIZE, requested_ranges
from mfinder.results.result import Core, Outcome, Result
from mfinder.runtime.limits import Limits
from mfinder.search.supervisor import supervise

_LEAST_SECONDS, _PATIENCE = 2, 10


def with_core(result: Result, problem: Problem, options: Options, limits: Limits) -> Result:
    """The result with a core added, if it says that there is no model."""
    if result.outcome not in (Outcome.NO_MODEL, Outcome.NONE_IN_BOUNDS):
        return result
    # A subset may have only infinite models. With no largest size its search would never end, so
    # each try then gets a time limit.
    is_endless = any(r.stop == ANY_SIZE.stop for r in requested_ranges(problem, options).values())
    patience = max(_LEAST_SECONDS, _PATIENCE * result.stats["seconds"]) if is_endless else None
    options = replace(options, observer=None, smallest=False)
    refuted = [Outcome.NO_MODEL, Outcome.NONE_IN_BOUNDS]
    if is_endless and result.outcome is Outcome.NO_MODEL:
        # The claim is about every size, so a model of any size shows that a formula is needed.
        refuted, problem = [Outcome.NO_MODEL], replace(problem, scopes={}, settings=Settings())
        options = replace(options, size=None, min_size=None, max_size=None)

    def outcome(kept: list[int]) -> Outcome:
        seconds = limits.seconds or inf
        if patience:
            seconds = min(seconds, limits.elapsed() + patience)
        subset = problem.rewritten(problem.assertions[place] for place in (*background, *kept))
        return supervise(subset, options, replace(limits, seconds=seconds)).outcome

    roles = [each.role for each in problem.assertions]
    background = [place for place, role in enumerate(roles) if role is Role.DECLARATION]
    untried = [place for place, role in enumerate(roles) if role is not Role.DECLARATION]
    needed: list[int] = []
    own: Outcome = result.outcome
    minimal, step = True, max(1, len(untried) // 2)
    # Drop `step` formulas at a time: twice as many after a success, half as many after a failure.
    while untried and not limits.is_out_of_time():
        rest = untried[step:]
        found = outcome(needed + rest)
        if found in refuted:
            untried, own = rest, found
            step = min(2 * step, max(1, len(rest)))
        elif step > 1:
            step //= 2
        else:
            needed.append(untried.pop(0))
            minimal &= found is Outcome.MODEL
    places, names = (*needed, *untried), _distinct_names(problem)
    core = Core(tuple(names[place] for place in places), minimal and not untried, own, places)
    return replace(result, core=core, stats=result.stats | {"seconds": round(limits.elapsed(), 3)})


def _distinct_names(problem: Problem) -> list[str]:
    totals, seen, names = Counter(each.name for each in problem.assertions), Counter[str](), []
    for name in (each.name for each in problem.assertions):
        seen[name] += 1
        names.append(f"{name} ({seen[name]} of {totals[name]})" if totals[name] > 1 else name)
    return names
