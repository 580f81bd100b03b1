"""Making a table from the cells that a model file lists."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod

from mfinder.logic.errors import InputError
from mfinder.logic.tables import Cell, Table, table_of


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
