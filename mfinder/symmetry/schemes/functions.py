"""Ordered range constraints, where a function's result sort is an argument sort too
(Poremba 2019, Theorem 61).

Once a cell's arguments are spent, the cell is a constant: if its value is fresh, it may as well
be the first fresh element. So f(a1) ∈ {a1, a2}, f(a2) ∈ {a1, a2, a3}, and so on. The stronger
f(a1) = a1 would be unsound, since no relabelling gives f a fixed point (section 6.2).
"""

from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Formula
from mfinder.symmetry.schemes.cells import by_largest_argument, takes_one_of
from mfinder.symmetry.schemes.ledger import Ledger


def functions(signature: Signature, ledger: Ledger) -> list[Formula]:
    formulas = []
    for sort in signature.sorts:
        endofunctions = [f for f in signature.functions if f.result is sort and sort in f.args]
        for cell in by_largest_argument(endofunctions, ledger):
            after = ledger.spend(cell.args)
            if not after.fresh(sort):
                break
            constraint = takes_one_of(cell, [*after.spent(sort), after.fresh(sort)[0]])
            formulas.append(constraint)
            ledger = ledger.spend([constraint])
    return formulas
