"""Predicate membership constraints (Poremba 2019, Theorems 65, 66 and 69).

Interchangeable elements can always be relabelled so that a unary predicate's members come first.
With more arguments, the same holds for one row, along a sort that occurs only once. A second
row, or a ladder on A × A, would be unsound (section 8.2).
"""

from collections.abc import Sequence
from itertools import pairwise

from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Formula, Implies
from mfinder.symmetry.schemes.ledger import Ledger


def membership_ladder(row: Sequence[Formula]) -> list[Formula]:
    return [Implies(later, earlier) for earlier, later in pairwise(row)]


def predicates(signature: Signature, ledger: Ledger) -> list[Formula]:
    formulas = []
    for predicate in sorted(signature.predicates, key=lambda predicate: len(predicate.args)):
        sorts = predicate.args
        if lone := [sort for sort in reversed(sorts) if sorts.count(sort) == 1]:
            along = max(lone, key=lambda sort: len(ledger.fresh(sort)))
            row = [
                predicate(*(e if sort is along else ledger.elements(sort)[0] for sort in sorts))
                for e in ledger.fresh(along)
            ]
            ladder = membership_ladder(row)
            formulas += ladder
            ledger = ledger.spend(ladder)
    return formulas
