"""Number a datatype's values in the order of its constructors' cells.

Every model pairs those cells one to one with the datatype's elements, so the elements can always
be relabelled to match. This holds for the models of the datatype's axioms, not for every
interpretation, so it is not one of the schemes that users choose.
"""

from collections.abc import Sequence
from itertools import product

from mfinder.logic.syntax import Formula, Symbol
from mfinder.symmetry.schemes.ledger import Ledger


def number_values(constructors: Sequence[Symbol], ledger: Ledger) -> list[Formula]:
    sort = constructors[0].result
    if ledger.spent(sort):
        return []
    cells = (c(*args) for c in constructors for args in product(*map(ledger.elements, c.args)))
    return [cell == element for cell, element in zip(cells, ledger.fresh(sort), strict=True)]
