"""How a search can end."""

from dataclasses import dataclass

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation


@dataclass(frozen=True)
class Found:
    """A model. It is `minimal` if every smaller total of sizes has been refuted."""

    interpretation: Interpretation
    minimal: bool

    @property
    def total(self) -> int:
        return sum(self.interpretation.sizes.values())


@dataclass(frozen=True)
class Exhausted:
    """No size is left to try."""

    proved: bool
    """True if no size has a model, and false if only the sizes asked for were ruled out."""


Answer = Found | Exhausted | TooLarge
"""With `TooLarge`, the sizes that are left cannot be laid out."""


@dataclass(frozen=True)
class Fallback:
    """A model to answer with, should a limit end the search for a smaller one."""

    found: Found
