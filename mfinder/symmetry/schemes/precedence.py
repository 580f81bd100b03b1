"""Global value precedence over the cells of all functions (Drescher 2010, section 5.2).

Go through the cells in a fixed order, and label each fresh element when it is first met, as an
argument or as a value. Then a cell takes a fresh element only if the one before it has been met.
This is Mace4's least number heuristic, stated as formulas.
"""

from collections import Counter
from itertools import islice, pairwise

from mfinder.logic.problem import Signature
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import FALSE, Element, Formula, Implies, Term
from mfinder.logic.terms import disjoin
from mfinder.symmetry.schemes.cells import by_largest_argument
from mfinder.symmetry.schemes.ledger import Ledger

# Later cells find nearly every element met, so their constraints would cut next to nothing.
_CELLS_PER_ELEMENT = 8
_MOST_FORMULAS = 10_000  # with hundreds of elements, stating more takes longer than the search


def precedence(signature: Signature, ledger: Ledger) -> list[Formula]:
    fresh = {sort: ledger.fresh(sort) for sort in signature.sorts}
    functions = [f for f in signature.functions if len(fresh[f.result]) > 1]
    limit = _CELLS_PER_ELEMENT * sum(len(fresh[sort]) for sort in {f.result for f in functions})
    arguments: set[Term] = set()
    taken: dict[Element, Formula] = {}  # says that some earlier cell has this value
    cells: Counter[Sort] = Counter()
    formulas: list[Formula] = []
    for cell in islice(by_largest_argument(functions, ledger), limit):
        if len(formulas) > _MOST_FORMULAS:
            break
        cells[cell.sort] += 1
        if cells[cell.sort] > _CELLS_PER_ELEMENT * len(fresh[cell.sort]):
            continue
        arguments.update(cell.args)
        unmet = [element for element in fresh[cell.sort] if element not in arguments]
        if not unmet:
            continue
        possible = [unmet[0]]
        for earlier, later in pairwise(unmet):
            if earlier in taken:
                formulas.append(Implies(cell == later, taken[earlier]))
                possible.append(later)
            else:
                formulas.append(cell != later)
        for value in possible:
            taken[value] = disjoin([taken.get(value, FALSE), cell == value])
    return formulas
