"""The search over sizes: smallest first, until there is a model or no size is left.

Refuting the last size that has no model is often far harder than finding a model just above it.
So when a size stalls, *scouts* try the next ones, and take turns with it.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from mfinder.ground.layout import TooLarge
from mfinder.logic.interpretation import Interpretation, all_sizes
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import Sizes, Sort
from mfinder.search.answers import Answer, Exhausted, Found, TooBig
from mfinder.search.attempts import Attempt, Refutation, Route, Slice, Sliced
from mfinder.search.events import Event, Refuted, Started, Working
from mfinder.search.frontier import Frontier
from mfinder.search.options import Options
from mfinder.search.preparation import Prepared
from mfinder.search.ranges import ANY_SIZE, requested_ranges

_STALLED = 800_000  # units of work
_MOST_SCOUTS = 8
_REPORT_WORK = 100_000


@dataclass(eq=False)
class _Trial:
    free: Sizes
    sizes: Sizes
    attempt: Attempt
    work: float = 0
    clauses: int = 0

    @property
    def total(self) -> int:
        return sum(self.sizes.values())


class Climb:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        prepared: Prepared,
        route: Route,
        tell: Callable[[Event], None],
        scouting: float = 1.0,
        greedy: bool = False,
    ) -> None:
        """`scouting` is the work that scouts get for each unit that the smallest size gets."""
        self._signature, self._prepared, self._route, self._tell = (
            problem.signature,
            prepared,
            route,
            tell,
        )
        self._scouting = scouting if options.uses("scouts") and not options.smallest else 0
        self._smallest = options.smallest
        self._asked = requested_ranges(problem, options)
        self._bound = {sort: prepared.bounds.get(sort, ANY_SIZE.stop) for sort in self._asked}
        ranges = {
            sort: range(max(sizes.start, self._floor(sort)), min(sizes.stop, self._bound[sort] + 1))
            for sort, sizes in self._asked.items()
        }
        self._from_the_bottom = all(n.start <= self._floor(sort) for sort, n in self._asked.items())
        tell(Started(_named({s: n.start for s, n in ranges.items()}), self._from_the_bottom))
        self._frontier = Frontier(
            ranges, lambda free: sum(all_sizes(problem.signature, free).values()), greedy
        )
        self._running: list[_Trial] = []  # smallest first
        self._too_large: list[tuple[_Trial, TooLarge]] = []
        self._owed_to_scouts = 0.0

    def run(self) -> Sliced[Answer]:
        while (trial := self._next_turn()) is not None:
            try:
                done = next(trial.attempt)
            except StopIteration as finished:
                self._running.remove(trial)
                if isinstance(finished.value, Interpretation):
                    return self._found(trial, finished.value)
                self._frontier.refute(
                    trial.free, _components(finished.value.blamed, self._signature)
                )
                self._tell(Refuted(_named(trial.sizes)))
                yield Slice(100)
            except TooLarge as error:
                self._running.remove(trial)
                self._too_large.append((trial, error))
            else:
                self._account(trial, done)
                yield done
        if self._too_large:
            return TooBig(str(self._too_large[0][1]))
        return Exhausted(self._from_the_bottom and not self._totals_cut_off())

    def _next_turn(self) -> _Trial | None:
        if not self._running:
            return self._open()
        first, *scouts = self._running
        if self._owed_to_scouts <= 0:
            return first
        # The more scouts there are, the longer each gets before another joins them.
        behind = min(scouts, key=lambda scout: scout.work, default=None)
        if len(scouts) < _MOST_SCOUTS and (
            not behind or behind.work > _STALLED * (1 + len(scouts) / 4)
        ):
            for trial in self._running:
                self._frontier.look_beyond(trial.free)
            behind = self._open() or behind
        if behind is None:
            self._owed_to_scouts = 0
        return behind or first

    def _open(self) -> _Trial | None:
        if (free := self._frontier.pop()) is None:
            return None
        sizes = all_sizes(self._signature, free)
        self._running.append(_Trial(free, sizes, self._attempt(sizes)))
        self._tell(Working(_named(sizes), 0))
        return self._running[-1]

    def _attempt(self, sizes: Sizes) -> Attempt:
        if too_small := frozenset(sort for sort in sizes if sizes[sort] < self._floor(sort)):
            return Refutation(too_small)
        return (yield from self._route.attempt(sizes))

    def _account(self, trial: _Trial, done: Slice) -> None:
        reports = trial.work // _REPORT_WORK
        trial.work, trial.clauses = trial.work + done.work, trial.clauses + done.clauses
        if trial.work // _REPORT_WORK > reports:
            self._tell(Working(_named(trial.sizes), trial.clauses))
        if trial is not self._running[0]:
            self._owed_to_scouts -= done.work
        elif trial.work > _STALLED:
            self._owed_to_scouts += done.work * self._scouting

    def _found(self, trial: _Trial, model: Interpretation) -> Answer:
        self._tell(Working(_named(trial.sizes), trial.clauses))
        skipped = [error for other, error in self._too_large if other.total < trial.total]
        if skipped and self._smallest:
            return TooBig(str(skipped[0]))
        undecided = [other.total for other in self._running] + self._totals_cut_off()
        minimal = self._from_the_bottom and not skipped and all(n >= trial.total for n in undecided)
        return Found(self._prepared.step.undo(model), minimal)

    def _totals_cut_off(self) -> list[int]:
        """Where a limit of the user's, and not a proved bound, kept a sort from growing."""
        outgrown = self._frontier.outgrown.items()
        return [total for sort, total in outgrown if self._bound[sort] >= self._asked[sort].stop]

    def _floor(self, sort: Sort) -> int:
        return self._prepared.floors.get(sort, 1)


def _components(blamed: Collection[Sort], signature: Signature) -> set[Sort]:
    """A datatype grows only when a sort that it is made of does."""
    sorts = set(blamed)
    for datatype, constructors in reversed(list(signature.datatypes.items())):
        if datatype in sorts:
            sorts.update(sort for constructor in constructors for sort in constructor.args)
    return sorts


def _named(sizes: Sizes) -> dict[str, int]:
    return {sort.name: size for sort, size in sizes.items()}
