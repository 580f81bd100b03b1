"""What a scheme is, which there are, and how they are combined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Formula
from mfinder.symmetry.constants import constants
from mfinder.symmetry.drd import drd
from mfinder.symmetry.functions import functions
from mfinder.symmetry.ledger import Ledger
from mfinder.symmetry.precedence import precedence
from mfinder.symmetry.predicates import predicates


class Scheme(Protocol):
    """A symmetry-breaking scheme.

    It is sound if every interpretation of the signature can be made to satisfy its formulas by
    permuting the ledger's fresh elements.
    """

    def __call__(self, signature: Signature, ledger: Ledger, /) -> Iterable[Formula]: ...


SCHEMES: dict[str, Scheme] = {
    "constants": constants,
    "functions": functions,
    "drd": drd,
    "predicates": predicates,
    "precedence": precedence,
}

AUTO: tuple[Scheme, ...] = (precedence, predicates)


@dataclass(frozen=True, eq=False)
class Constraint:
    scheme: str
    formula: Formula


def break_symmetries(
    schemes: Sequence[Scheme], signature: Signature, ledger: Ledger
) -> list[Constraint]:
    """Apply the schemes in order, each to the elements that those before it left fresh."""
    constraints = []
    for scheme in schemes:
        formulas = list(scheme(signature, ledger))
        name = getattr(scheme, "__name__", type(scheme).__name__)
        constraints += [Constraint(name, formula) for formula in formulas]
        ledger = ledger.spend(formulas)
    return constraints
