"""How a search can end."""

from dataclasses import dataclass

from mfinder.logic.interpretation import Interpretation


@dataclass(frozen=True)
class Found:
    interpretation: Interpretation
    minimal: bool

    @property
    def total(self) -> int:
        return sum(self.interpretation.sizes.values())


@dataclass(frozen=True)
class Exhausted:
    """No size is left to try. If `proved`, that is not for the user's limits."""

    proved: bool


@dataclass(frozen=True)
class TooBig:
    """The sizes that are left cannot be laid out."""

    reason: str


Answer = Found | Exhausted | TooBig


@dataclass(frozen=True)
class Fallback:
    """A model to answer with, should a limit end the search for a smaller one."""

    found: Found
