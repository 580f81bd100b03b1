"""Strong ordered range constraints (Poremba 2019, Theorems 62, 64 and 68).

A function is domain-range distinct (DRD) if its result sort is none of its argument sorts.
Relabelling the results then moves no cell, so the cells can be ordered just as constants are.
"""

from itertools import islice, product

from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Formula
from mfinder.symmetry.schemes.constants import ordered_constraints
from mfinder.symmetry.schemes.ledger import Ledger


def drd(signature: Signature, ledger: Ledger) -> list[Formula]:
    formulas = []
    for function in signature.functions:
        if function.args and function.result not in function.args:
            fresh, spent = ledger.fresh(function.result), ledger.spent(function.result)
            tuples = islice(product(*map(ledger.elements, function.args)), len(fresh))
            constraints = ordered_constraints([function(*args) for args in tuples], fresh, spent)
            formulas += constraints
            ledger = ledger.spend(constraints)
    return formulas
