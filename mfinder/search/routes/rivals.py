"""The SAT route and the kernel, in turns at each choice of sizes.

Each is out of its depth on many problems that the other solves at once. How much flattening costs
is a hint at which. A better one is that the route which decided one size will likely decide the
next. So that route *leads*: it starts ahead, and gets more of the work.
"""

from collections.abc import Callable
from enum import Enum, auto

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes
from mfinder.search.routes.route import Attempt, Refutation, Route
from mfinder.search.slices import Sliced, at_most, in_turns
from mfinder.techniques import THRESHOLDS

_EVEN_WORK = 100_000  # shared equally, in case the other route needs next to nothing

_KERNELS_LEAD, _SAT_LEAD = 3, 15  # the most work for each unit of the other route's

_Verdict = Interpretation | Refutation | TooLarge


class Outlook(Enum):
    """How well the kernel is likely to do at some sizes."""

    POOR = auto()
    FAIR = auto()
    GOOD = auto()


class Rivals:
    """A `Route`. The kernel's is made only when it gets a turn."""

    def __init__(
        self,
        sat: Route,
        kernel: Callable[[], Route],
        outlook: Callable[[Sizes], Outlook],
        head_start: float | None = None,
    ) -> None:
        self._head_start = head_start or THRESHOLDS["kernel.head_start"]
        self._routes: dict[str, Callable[[], Route]] = {"sat": lambda: sat, "kernel": kernel}
        self._outlook = outlook
        self._last_winner: str | None = None
        """Of an attempt in which both had a turn."""
        self._kernel_losses = 0
        """In a row. Each halves its share."""

    def attempt(self, sizes: Sizes) -> Attempt:
        outlook = self._outlook(sizes)
        leader = self._last_winner or ("kernel" if outlook is Outlook.GOOD else "sat")
        follower = "sat" if leader == "kernel" else "kernel"
        attempts = {name: self._attempt(name, sizes) for name in self._routes}
        ending = yield from at_most(self._head_start, attempts[leader])
        if ending is None:
            race = attempts[leader], attempts[follower]
            halvings = 2**self._kernel_losses
            if leader == "kernel":
                ratio = _KERNELS_LEAD
            else:
                ratio = _SAT_LEAD if outlook is Outlook.POOR else min(halvings, _SAT_LEAD)
            ending = yield from at_most(_EVEN_WORK / halvings, in_turns(*race, 0))
            ending = ending or (yield from in_turns(*race, 0, ratio))
            self._last_winner = ending[0]
            self._kernel_losses = 0 if ending[0] == "kernel" else self._kernel_losses + 1
        name, verdict = ending
        if not isinstance(verdict, TooLarge):
            return verdict
        self._last_winner = None
        _, other = yield from attempts["sat" if name == "kernel" else "kernel"]
        if isinstance(other, TooLarge):
            raise verdict if name == "sat" else other
        return other

    def _attempt(self, name: str, sizes: Sizes) -> Sliced[tuple[str, _Verdict]]:
        try:
            return name, (yield from self._routes[name]().attempt(sizes))
        except TooLarge as error:
            return name, error
