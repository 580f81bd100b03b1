"""Cells: the terms f(a, ...) whose arguments are elements."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from mfinder.logic.syntax import Apply, Element, Formula, Or, Symbol, Term
from mfinder.symmetry.schemes.ledger import Ledger


def takes_one_of(cell: Term, values: Iterable[Element]) -> Formula:
    options = [cell == value for value in values]
    return options[0] if len(options) == 1 else Or(*options)


def by_largest_argument(functions: Sequence[Symbol], ledger: Ledger) -> Iterator[Apply]:
    """Cells in the order that mentions fresh elements as late as it can.

    First come the cells over spent elements, then those that also need the first fresh element
    of a sort, then the second, and so on.
    """
    sorts = {sort for function in functions for sort in function.args}
    elements = {sort: ledger.elements(sort) for sort in sorts}
    spent = {sort: len(ledger.spent(sort)) for sort in sorts}
    for function in sorted(functions, key=lambda function: len(function.args)):
        for args in product(*(elements[sort][: spent[sort]] for sort in function.args)):
            yield function(*args)
    for level in range(max((len(ledger.fresh(sort)) for sort in sorts), default=0)):
        for function in functions:
            older = [elements[sort][: spent[sort] + level] for sort in function.args]
            so_far = [elements[sort][: spent[sort] + level + 1] for sort in function.args]
            for place in reversed(range(len(function.args))):
                newest = so_far[place][len(older[place]) :]
                for args in product(*older[:place], newest, *so_far[place + 1 :]):
                    yield function(*args)
