"""What an input file asks for. A TPTP file asks one question; an SMT-LIB script may ask many."""

from dataclasses import dataclass
from typing import Self

from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Term


@dataclass(frozen=True)
class CheckSat:
    """Asks for a model of the problem, which has all the assertions in force at that point."""

    problem: Problem


@dataclass(frozen=True)
class GetModel:
    """Asks for the model that the last `CheckSat` found."""


@dataclass(frozen=True)
class GetCore:
    """Asks for an unsatisfiable core of the last `CheckSat`."""


@dataclass(frozen=True, eq=False)
class GetValue:
    """Asks for the values of terms in the model that the last `CheckSat` found."""

    terms: tuple[tuple[str, Term], ...]
    """Each as it was written, and as it was read."""


@dataclass(frozen=True)
class Respond:
    """A response that needs no search."""

    text: str

    @classmethod
    def no_model(cls) -> Self:
        return cls('(error "no model is available")')


Command = CheckSat | GetModel | GetCore | GetValue | Respond


@dataclass(frozen=True)
class Script:
    """The commands to answer, in order. At least one is a `CheckSat`."""

    commands: tuple[Command, ...]

    @property
    def problems(self) -> list[Problem]:
        return [command.problem for command in self.commands if isinstance(command, CheckSat)]
