"""Wide symbols: beside the search, guess that they depend only on their last few arguments."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mfinder.logic.errors import TooLarge
from mfinder.passes.few_arguments import keep_last_arguments
from mfinder.passes.step import Step
from mfinder.search.answers import Answer, Found
from mfinder.search.slices import Sliced, at_most, helped_by
from mfinder.techniques import THRESHOLDS

_MOST_KEPT = 8


def with_few_arguments(
    searches: Sliced[Answer], clauses: Step, climb: Callable[[Step], Sliced[Answer]], work: int
) -> Sliced[Answer]:
    """The searches get `work` first, and so does each guess. `climb` must tell of no refutation."""
    widest = max((len(symbol.args) for symbol in clauses.problem.unknowns), default=0)
    if widest <= THRESHOLDS["few.wide"]:
        return (yield from searches)

    def guesses() -> Sliced[Found | None]:
        count = THRESHOLDS["few.first"]
        while count < widest and count <= _MOST_KEPT:
            guessed = clauses.then(partial(keep_last_arguments, count=count))
            answer = yield from at_most(work, climb(guessed))
            if isinstance(answer, Found):
                return replace(answer, minimal=False)
            count *= 2
        return None

    guessing = guesses()
    answer = yield from helped_by(searches, guessing, work)
    if isinstance(answer, TooLarge):  # a guess may fit where the problem did not
        return (yield from guessing) or answer
    return answer
