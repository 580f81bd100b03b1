"""Order the constants of each sort (Poremba 2019, Theorems 59 and 67).

Relabel the fresh elements in the order in which the constants first take them. Then the k-th
constant needs at most the first k, and takes one only if an earlier constant took the one before.
"""

from collections.abc import Sequence

from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Element, Formula, Implies, Term
from mfinder.logic.terms import disjoin
from mfinder.symmetry.schemes.cells import takes_one_of
from mfinder.symmetry.schemes.ledger import Ledger


def ordered_constraints(
    terms: Sequence[Term], fresh: Sequence[Element], spent: Sequence[Element]
) -> list[Formula]:
    return [
        takes_one_of(term, [*fresh[:k], *spent]) for k, term in enumerate(terms[: len(fresh)], 1)
    ]


def canonicity_constraints(terms: Sequence[Term], fresh: Sequence[Element]) -> list[Formula]:
    return [
        Implies(term == fresh[d], disjoin(earlier == fresh[d - 1] for earlier in terms[:k]))
        for k, term in enumerate(terms[: len(fresh)])
        for d in range(1, k + 1)
    ]


def constants(signature: Signature, ledger: Ledger) -> list[Formula]:
    formulas = []
    for sort in signature.sorts:
        terms = [c() for c in signature.functions if not c.args and c.result is sort]
        formulas += ordered_constraints(terms, ledger.fresh(sort), ledger.spent(sort))
        formulas += canonicity_constraints(terms, ledger.fresh(sort))
    return formulas
