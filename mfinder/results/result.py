"""The answer to a problem."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from mfinder.formats.json_model import FORMAT_VERSION
from mfinder.logic.model import Model


class Outcome(StrEnum):
    MODEL = "model"
    NO_MODEL = "no-model"
    NONE_IN_BOUNDS = "none-in-bounds"
    UNKNOWN = "unknown"
    ERROR = "error"


class Status(StrEnum):
    """The answer in the words of the SZS ontology."""

    SATISFIABLE = "Satisfiable"
    COUNTER_SATISFIABLE = "CounterSatisfiable"
    UNSATISFIABLE = "Unsatisfiable"
    THEOREM = "Theorem"
    GAVE_UP = "GaveUp"
    TIMEOUT = "Timeout"
    MEMORY_OUT = "MemoryOut"
    USER = "User"
    SYNTAX_ERROR = "SyntaxError"
    TYPE_ERROR = "TypeError"
    INPUT_ERROR = "InputError"
    USAGE_ERROR = "UsageError"
    INAPPROPRIATE = "Inappropriate"
    ERROR = "Error"


_OUTCOMES = {
    Status.SATISFIABLE: Outcome.MODEL,
    Status.COUNTER_SATISFIABLE: Outcome.MODEL,
    Status.UNSATISFIABLE: Outcome.NO_MODEL,
    Status.THEOREM: Outcome.NO_MODEL,
    Status.GAVE_UP: Outcome.NONE_IN_BOUNDS,
    Status.TIMEOUT: Outcome.UNKNOWN,
    Status.MEMORY_OUT: Outcome.UNKNOWN,
    Status.USER: Outcome.UNKNOWN,
}


@dataclass(frozen=True)
class Core:
    formulas: tuple[str, ...]
    """The names of formulas that together have no model."""
    minimal: bool
    """Whether it is proved that there is a model without any one of them."""
    outcome: Outcome
    """Of these formulas alone, which unlike the whole may have a model beyond the bounds."""
    places: tuple[int, ...]
    """Among the problem's assertions."""


@dataclass(frozen=True)
class Result:
    problem: str
    """Its name."""
    status: Status
    message: str
    """The answer in a plain sentence."""
    model: Model | None = None
    minimal: bool = False
    """Whether it is proved that no model has fewer elements in all."""
    refuted: tuple[dict[str, int], ...] = ()
    """The sizes that were tried and have no model."""
    stats: dict[str, float] = field(default_factory=dict)
    core: Core | None = None
    """If it was asked for, and there is no model."""

    @property
    def outcome(self) -> Outcome:
        return _OUTCOMES.get(self.status, Outcome.ERROR)

    def to_json(self) -> dict[str, Any]:
        core = self.core and {
            "core": list(self.core.formulas),
            "core_minimal": self.core.minimal,
            "core_outcome": str(self.core.outcome),
        }
        return {
            "version": FORMAT_VERSION,
            "problem": self.problem,
            "outcome": str(self.outcome),
            "status": str(self.status),
            "message": self.message,
            "minimal": self.minimal,
            "model": None if self.model is None else self.model.to_json(),
            "refuted": list(self.refuted),
            "stats": self.stats,
        } | (core or {})
