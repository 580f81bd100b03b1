"""The climb over sizes: smallest first, until there is a model or no size is left.

Refuting the last size that has no model is often far harder than finding a model just above it.
So when a size stalls, *scouts* try the next ones, and take turns with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes
from mfinder.results.events import Event, Refuted, Started, Working
from mfinder.search.answers import Answer, Exhausted, Found
from mfinder.search.routes.route import Attempt, Refutation, Route
from mfinder.search.sizes.space import SizeSpace
from mfinder.search.slices import Slice, Sliced
from mfinder.techniques import THRESHOLDS

_MOST_SCOUTS = 8
_REPORT_WORK = 100_000


@dataclass(eq=False)
class _Trial:
    sizes: Sizes
    attempt: Attempt
    work: float = 0
    clauses: int = 0

    @property
    def total(self) -> int:
        return sum(self.sizes.values())


class Climb:
    """Tries the sizes of a space by a route, and tells of each step.

    `scouting` is the work that scouts get for each unit that a stalled size gets. With `smallest`
    there are no scouts, so a model is given only once every smaller size is refuted.
    """

    def __init__(
        self,
        space: SizeSpace,
        route: Route,
        tell: Callable[[Event], None],
        scouting: float,
        smallest: bool,
        stalled: float | None = None,
    ) -> None:
        self._space, self._route, self._tell = space, route, tell
        self._smallest = smallest
        self._stalled = stalled or THRESHOLDS["scouts.stalled"]
        self._scouting = 0 if smallest else scouting
        self._running: list[_Trial] = []  # smallest first
        self._too_large: list[tuple[int, TooLarge]] = []
        self._owed_to_scouts = 0.0

    def run(self) -> Sliced[Answer]:
        """A model is returned as the route gave it: the caller must undo the passes."""
        self._tell(Started(_named(self._space.start), self._space.starts_at_the_floor))
        while (trial := self._next_turn()) is not None:
            try:
                done = next(trial.attempt)
            except StopIteration as finished:
                self._running.remove(trial)
                self._tell(Working(_named(trial.sizes), trial.clauses))
                if isinstance(finished.value, Interpretation):
                    return self._found(trial, finished.value)
                self._space.refute(trial.sizes, finished.value.blamed)
                self._tell(Refuted(_named(trial.sizes)))
                yield Slice(100)
            except TooLarge as error:
                self._running.remove(trial)
                self._too_large.append((trial.total, error.with_traceback(None)))
            else:
                self._account(trial, done)
                yield done
        if self._too_large:
            return self._too_large[0][1]
        return Exhausted(proved=self._space.hides_nothing_below(inf))

    def _next_turn(self) -> _Trial | None:
        """The smallest trial. If work is owed to the scouts, the one furthest behind."""
        if not self._running:
            return self._open()
        first, *scouts = self._running
        if self._owed_to_scouts <= 0:
            return first
        # A smaller size is likelier to be within reach, so each step up halves the share.
        behind = min(scouts, key=lambda s: s.work * 2 ** (s.total - first.total), default=None)
        # The more scouts there are, the longer each gets before another joins them.
        patience = self._stalled * (1 + len(scouts) / 4)
        all_stalled = all(scout.work > patience for scout in scouts)
        if all_stalled and len(scouts) < _MOST_SCOUTS:
            for trial in self._running:
                self._space.look_beyond(trial.sizes)
            behind = self._open() or behind
        if behind is None:
            self._owed_to_scouts = 0
        return behind or first

    def _open(self) -> _Trial | None:
        if (sizes := self._space.pop()) is None:
            return None
        self._running.append(_Trial(sizes, self._attempt(sizes)))
        self._tell(Working(_named(sizes), 0))
        return self._running[-1]

    def _attempt(self, sizes: Sizes) -> Attempt:
        if too_small := self._space.below_floor(sizes):
            return Refutation(too_small)
        return (yield from self._route.attempt(sizes))

    def _account(self, trial: _Trial, done: Slice) -> None:
        reports = trial.work // _REPORT_WORK
        trial.work, trial.clauses = trial.work + done.work, trial.clauses + done.clauses
        if trial.work // _REPORT_WORK > reports:
            self._tell(Working(_named(trial.sizes), trial.clauses))
        if trial is not self._running[0]:
            self._owed_to_scouts -= done.work
        elif trial.work > self._stalled:
            self._owed_to_scouts += done.work * self._scouting

    def _found(self, trial: _Trial, model: Interpretation) -> Answer:
        skipped = [too_large for total, too_large in self._too_large if total < trial.total]
        if skipped and self._smallest:
            return skipped[0]
        undecided = skipped or any(other.total < trial.total for other in self._running)
        return Found(model, minimal=not undecided and self._space.hides_nothing_below(trial.total))


def _named(sizes: Sizes) -> dict[str, int]:
    return {sort.name: size for sort, size in sizes.items()}
