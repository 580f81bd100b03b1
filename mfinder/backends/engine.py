"""What the search needs of an engine."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol

from mfinder.ground.layout import Literals
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes

if TYPE_CHECKING:
    from mfinder.formats.smtlib.writer import Printer

SAT_ENGINES = ("z3-sat", "glucose", "minisat", "cadical", "kissat")


class SatEngine(Protocol):
    """An incremental SAT solver. Variables count from 1, and a clause that is added stays."""

    def add(self, block: Literals) -> None:
        """Add clauses, one per row. More may follow after `solve`."""

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Whether the clauses and assumptions have a model; None if the conflicts ran out."""

    def true_variables(self) -> Literals:
        """After True: the model."""

    def failed_assumptions(self) -> Sequence[int]:
        """After False: assumptions that suffice for the refutation."""

    def propagations(self) -> int:
        """The work done so far, in a measure that is the same on every run."""


class EufEngine(Protocol):
    """A solver for equality with uninterpreted functions. Add everything before `solve`."""

    def add(self, commands: Iterable[str]) -> None:
        """Add SMT-LIB declarations and assertions."""

    def solve(self, work: float) -> bool | None:
        """Whether they have a model; None if that takes more than about `work` microseconds."""

    def model(self, sizes: Sizes) -> Interpretation:
        """After True: the tables over the constants that stand for elements."""

    def any_model(self) -> Interpretation | None:
        """After True: the model over the solver's own domains, if it can tell them."""


def open_engine(name: str) -> SatEngine:
    """Each library is imported only when it is used."""
    if name == "z3-sat":
        from mfinder.backends.z3_sat import Z3Sat

        return Z3Sat()
    from mfinder.backends.python_sat import Incremental, Kissat, Relay

    if name == "auto":
        return Relay()
    return Kissat() if name == "kissat" else Incremental(name)


def open_euf_engine(backend: str, printer: "Printer", quantified: bool = False) -> EufEngine:
    """Z3, unless the back end is one of pysmt's."""
    if backend.startswith("pysmt:") and not quantified:
        from mfinder.backends.pysmt_euf import PysmtEuf

        return PysmtEuf(printer, backend.removeprefix("pysmt:"))
    from mfinder.backends.z3_euf import Z3Euf

    return Z3Euf(printer, quantified)
