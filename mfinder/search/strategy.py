"""What a worker does, from the problem as read to a checked answer."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from mfinder.logic.checking import find_violation
from mfinder.logic.fragments import is_existential
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.search.attempts import advance
from mfinder.search.events import Event
from mfinder.search.options import Options
from mfinder.search.ranges import requested_ranges
from mfinder.search.schedule import Exhausted, Found, climb

_SHRINKING_WORK = 2_000_000


@dataclass(frozen=True)
class Fallback:
    """A model to answer with, should a limit end the search for a smaller one."""

    found: Found


def search(
    problem: Problem, options: Options, tell: Callable[[Event | Fallback], None]
) -> Found | Exhausted:
    fallback = None
    if options.uses("decide") and is_existential(problem):
        from mfinder.search.ground_problems import decide

        decision = advance(decide(problem, options.backend), inf)
        if decision is False:
            return Exhausted(proved=True)
        if isinstance(decision, Interpretation) and _is_acceptable(decision, problem, options):
            fallback = _checked(Found(decision, minimal=False), problem)
            tell(Fallback(fallback))
    answer = advance(climb(problem, options, tell), _SHRINKING_WORK if fallback else inf)
    if isinstance(answer, Exhausted):
        assert not fallback, "the sizes of a model were refuted"
        return answer
    if fallback and (answer is None or _total(answer) > _total(fallback)):
        return fallback
    assert answer is not None
    return _checked(answer, problem)


def _is_acceptable(model: Interpretation, problem: Problem, options: Options) -> bool:
    asked = requested_ranges(problem, options)
    return not options.smallest and all(model.sizes[sort] in sizes for sort, sizes in asked.items())


def _total(found: Found) -> int:
    return sum(found.interpretation.sizes.values())


def _checked(found: Found, problem: Problem) -> Found:
    if (violation := find_violation(problem, found.interpretation)) is not None:
        raise AssertionError(f"the model that was found falsifies {violation.assertion.name}")
    return found
