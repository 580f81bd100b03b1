"""Number a datatype's values in the order of its constructors' cells.

Every model pairs those cells one to one with the datatype's elements, so the elements can always
be relabelled to match. This holds for the models of the datatype's axioms, not for every
interpretation, so it is not one of the schemes that users choose.
"""

from collections.abc import Iterable, Sequence
from itertools import product

from mfinder.logic.syntax import Formula, Symbol
from mfinder.symmetry.schemes.ledger import Ledger


def number_records(
    records: Iterable[Sequence[Symbol]], ledger: Ledger
) -> tuple[list[Formula], Ledger]:
    """The numbering of these datatypes, each given by its constructors, and the ledger after it.

    A datatype that has a spent element cannot be relabelled freely, so it is skipped.
    """
    formulas: list[Formula] = []
    for constructors in records:
        sort = constructors[0].result
        if ledger.spent(sort):
            continue
        cells = (c(*args) for c in constructors for args in product(*map(ledger.elements, c.args)))
        formulas += [cell == value for cell, value in zip(cells, ledger.fresh(sort), strict=True)]
        ledger = ledger.spend(formulas)
    return formulas, ledger
