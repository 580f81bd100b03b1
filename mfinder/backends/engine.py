"""What the search needs of a SAT engine."""

from collections.abc import Sequence
from typing import Protocol

from mfinder.ground.layout import Literals

SAT_ENGINES = ("z3-sat", "glucose", "minisat", "cadical", "kissat")


class SatEngine(Protocol):
    def add(self, block: Literals) -> None:
        """Add clauses, one per row. More may follow after `solve`."""

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Whether the clauses and assumptions have a model; None if the conflicts ran out."""

    def true_variables(self) -> Literals:
        """After True: the model."""

    def core(self) -> Sequence[int]:
        """After False: assumptions that suffice for the refutation."""

    def propagations(self) -> int:
        """The work done so far, in a measure that is the same on every run."""


def open_engine(name: str) -> SatEngine:
    """Each library is imported only when it is used."""
    if name == "z3-sat":
        from mfinder.backends.z3_sat import Z3Sat

        return Z3Sat()
    from mfinder.backends.python_sat import Incremental, Kissat

    return Kissat() if name == "kissat" else Incremental(name)
