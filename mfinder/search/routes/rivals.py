"""The SAT route and the kernel, in turns at each choice of sizes.

Each is out of its depth on many problems that the other solves at once, and the formulas seldom
show which. But the route that decided one size will likely decide the next. So that one *leads*:
it starts ahead, and gets most of the work.
"""

from collections.abc import Callable

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes
from mfinder.search.routes.route import Attempt, Refutation, Route
from mfinder.search.slices import Sliced, at_most, in_turns
from mfinder.techniques import THRESHOLDS

_LEADERS_SHARE = 6
_EVEN_WORK = 200_000  # shared equally, in case the other route needs next to nothing

_Verdict = Interpretation | Refutation | TooLarge


class Rivals:
    """A `Route`. The kernel's is made only when it gets a turn, and `suits_kernel` lets it lead."""

    def __init__(
        self, sat: Route, kernel: Callable[[], Route], suits_kernel: Callable[[Sizes], bool]
    ) -> None:
        self._routes: dict[str, Callable[[], Route]] = {"sat": lambda: sat, "kernel": kernel}
        self._suits_kernel = suits_kernel
        self._last_winner: str | None = None
        """Of an attempt in which both had a turn."""

    def attempt(self, sizes: Sizes) -> Attempt:
        leader = self._last_winner or ("kernel" if self._suits_kernel(sizes) else "sat")
        follower = "sat" if leader == "kernel" else "kernel"
        attempts = {name: self._attempt(name, sizes) for name in self._routes}
        ending = yield from at_most(THRESHOLDS["kernel.head_start"], attempts[leader])
        if ending is None:
            race = attempts[leader], attempts[follower]
            ending = yield from at_most(_EVEN_WORK, in_turns(*race, 0))
            ending = ending or (yield from in_turns(*race, 0, _LEADERS_SHARE))
            self._last_winner = ending[0]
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
