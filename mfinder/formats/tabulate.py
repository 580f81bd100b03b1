"""Making a table from the cells that a model file lists."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from math import prod

from mfinder.logic.errors import InputError
from mfinder.logic.guards import MOST_INTEGERS
from mfinder.logic.sorts import INT, Sizes, Sort, size_of
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import Cell, Table, table_of

StatedCells = tuple[Mapping[Cell, int], int | None]
"""Some cells, and the value of all others. An integer stands for itself, not for an index."""


def complete_table(
    name: str, domains: Sequence[Sequence[object]], entries: Mapping[Cell, int], default: int | None
) -> Table:
    """The table with these entries. Without a default, they must cover every cell."""
    shape = [len(domain) for domain in domains]
    if default is None and len(entries) < prod(shape):
        missing = next(cell for cell in product(*map(range, shape)) if cell not in entries)
        args = ", ".join(str(domain[i]) for domain, i in zip(domains, missing, strict=True))
        raise InputError(f"the model gives no value for {name}{f'({args})' if args else ''}")
    return table_of(shape, entries, default or 0)


def stated_range(text: str) -> range | None:
    """The range of Int, from the comment that mfinder writes where a format has no place for it."""
    comment = r"[;%]\sInt\sranges\sover\s(-?\d{1,999})\.\.(-?\d{1,999})[^\S\n]*$"
    ends = re.findall(comment, text, re.MULTILINE)
    return range(int(ends[-1][0]), int(ends[-1][1]) + 1) if ends else None


def integer_tables(
    stated: Mapping[Symbol, StatedCells], least: range | None, sizes: Sizes
) -> tuple[range, dict[str, Table], dict[str, int]]:
    """A range of integers, each symbol's table over it, and each symbol's value outside it.

    The range holds every integer in the cells and, if there is room, the `least` range too.
    """
    numbers: list[int] = []
    for symbol, (entries, default) in stated.items():
        for cell, value in entries.items():
            row = zip((*cell, value), (*symbol.args, symbol.result), strict=True)
            numbers += (number for number, sort in row if sort is INT)
        if symbol.result is INT and default is not None:
            numbers.append(default)
    wider = [*numbers, least[0], least[-1]] if least else [*numbers, 0]
    if not numbers or max(wider) - min(wider) < MOST_INTEGERS:
        numbers = wider
    if max(numbers) - min(numbers) >= MOST_INTEGERS:
        raise InputError(f"a model's integers may span at most {MOST_INTEGERS:,} values")
    integers = range(min(numbers), max(numbers) + 1)

    def index(number: int, sort: Sort) -> int:
        return number - integers.start if sort is INT else number

    tables, outside = {}, {}
    for symbol, (entries, default) in stated.items():
        if default is not None:
            default = outside[symbol.name] = index(default, symbol.result)
        elif INT in symbol.args:
            raise InputError(
                f"the model gives {symbol.name} no value at the integers that it does not list"
            )
        cells = {
            tuple(map(index, c, symbol.args)): index(v, symbol.result) for c, v in entries.items()
        }
        domains = [integers if sort is INT else range(size_of(sort, sizes)) for sort in symbol.args]
        tables[symbol.name] = complete_table(symbol.name, domains, cells, default)
    return integers, tables, outside
