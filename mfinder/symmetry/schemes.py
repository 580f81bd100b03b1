"""What a scheme is, which there are, and how they are combined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from mfinder.logic.errors import UsageError
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import BOOL
from mfinder.logic.syntax import Formula
from mfinder.logic.terms import closure, elements_in, expand_quantifiers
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


Schemes = str | Scheme | Sequence[str | Scheme]
"""`auto`, `none`, a comma list of names, a scheme, or a list of names and schemes."""


def schemes_of(choice: Schemes) -> Sequence[Scheme]:
    if choice in ("auto", "none"):
        return AUTO if choice == "auto" else ()
    if isinstance(choice, str):
        choice = [name.strip() for name in choice.split(",")]
    items = choice if isinstance(choice, Sequence) else [choice]
    for item in items:
        if not callable(item) and str(item) not in SCHEMES:
            names = ", ".join(SCHEMES)
            raise UsageError(f"there is no symmetry scheme {item!r}; choose from {names}")
    return [SCHEMES[item] if isinstance(item, str) else item for item in items]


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
        name = getattr(scheme, "__name__", type(scheme).__name__)
        formulas = list(scheme(signature, ledger))
        if scheme not in SCHEMES.values():
            formulas = [_vetted(formula, name, signature, ledger) for formula in formulas]
        constraints += [Constraint(name, formula) for formula in formulas]
        ledger = ledger.spend(formulas)
    return constraints


def _vetted(formula: object, scheme: str, signature: Signature, ledger: Ledger) -> Formula:
    """A user's formula, checked and without quantifiers."""
    if not isinstance(formula, Formula) or formula.sort is not BOOL:
        raise UsageError(f"the scheme {scheme} gave {formula!r}, which is not a formula")
    used = Signature.of([formula])
    strangers: list[object] = [s for s in used.sorts if s not in signature.sorts]
    strangers += [s for s in used.symbols if s not in signature.symbols]
    strangers += [e for e in elements_in([formula]) if e.index >= ledger.sizes.get(e.sort, 0)]
    if strangers:
        raise UsageError(f"the scheme {scheme} uses {strangers[0]}, which it was not given")
    return expand_quantifiers(closure(formula), ledger.sizes)
