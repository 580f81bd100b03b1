"""How a search can end."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation

if TYPE_CHECKING:
    from mfinder.logic.automorphisms import Symmetry


@dataclass(frozen=True)
class Found:
    """A model. It is `minimal` if every smaller total of sizes has been refuted."""

    interpretation: Interpretation
    minimal: bool
    symmetry: Symmetry | None = None
    form: str | None = None
    """These two say what was guessed, if a guess found the model."""

    @property
    def total(self) -> int:
        return sum(self.interpretation.sizes.values())


@dataclass(frozen=True)
class Exhausted:
    """No size is left to try."""

    proved: bool
    """True if no size has a model, and false if only the sizes asked for were ruled out."""


@dataclass(frozen=True)
class Infinite:
    """No model is finite. There may or may not be an infinite one."""

    reason: str
    """In the user's symbols, and worded to follow "In any model,"."""


Answer = Found | Exhausted | Infinite | TooLarge
"""`TooLarge` says that no model was found, and that some size was too large to ground."""


@dataclass(frozen=True)
class Fallback:
    """The model to answer with if a limit ends the search for a smaller one."""

    found: Found
