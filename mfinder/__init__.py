"""mfinder: a many-sorted, MACE-style finite model finder. The names in `__all__` are its API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mfinder.api import Incomplete, check, explain, load, models, parse, solve
    from mfinder.build import constants, exists, forall, function, predicate, variables
    from mfinder.formats.pysmt import from_pysmt
    from mfinder.logic.errors import InputError
    from mfinder.logic.model import Model
    from mfinder.logic.problem import Problem, Signature
    from mfinder.logic.sorts import BOOL, Sort
    from mfinder.logic.syntax import (
        And,
        Distinct,
        Element,
        Iff,
        Implies,
        Ite,
        Not,
        Or,
        Symbol,
        Term,
    )
    from mfinder.results.result import Outcome, Result, Status
    from mfinder.symmetry.schemes.combining import Scheme
    from mfinder.symmetry.schemes.ledger import Ledger

__all__ = [
    "BOOL",
    "And",
    "Distinct",
    "Element",
    "Iff",
    "Implies",
    "Incomplete",
    "InputError",
    "Ite",
    "Ledger",
    "Model",
    "Not",
    "Or",
    "Outcome",
    "Problem",
    "Result",
    "Scheme",
    "Signature",
    "Sort",
    "Status",
    "Symbol",
    "Term",
    "check",
    "constants",
    "exists",
    "explain",
    "forall",
    "from_pysmt",
    "function",
    "load",
    "models",
    "parse",
    "predicate",
    "solve",
    "variables",
]

_MODULES = (
    "api",
    "build",
    "formats.pysmt",
    "logic.errors",
    "logic.model",
    "logic.problem",
    "logic.sorts",
    "logic.syntax",
    "results.result",
    "symmetry.schemes.combining",
    "symmetry.schemes.ledger",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The API is imported at its first use. The command has things to set before that."""
        if not name.startswith("_"):
            for module in _MODULES:
                names = vars(import_module(f"mfinder.{module}"))
                globals().update({public: names[public] for public in __all__ if public in names})
        if name not in globals():
            raise AttributeError(f"module 'mfinder' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
