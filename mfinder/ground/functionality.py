"""The clauses that make a function of a table: each cell takes exactly one value.

A sort may be *open*: then a cell may instead take a value beyond the domain, and the sort's
*overflow* atom says that some cell does. Any part of a larger model satisfies the clauses in
this sense. So if a refutation does not rest on a sort's overflow being false, making that sort
larger cannot help.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from mfinder.ground.layout import TRUE_ATOM, Layout, Literals, Truth, negations
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol

_BLOCK_CLAUSES = 1 << 16


class Functionality:
    """Gives each cell's clauses once, and only after another clause has mentioned the cell.

    It adds an overflow atom to the layout for each open sort, so make it before `layout.given()`.
    """

    def __init__(self, layout: Layout, open_sorts: Iterable[Sort]) -> None:
        self._layout = layout
        self.overflow = {sort: layout.new_atom() for sort in open_sorts}
        self._excuses = []  # for each cell: the literal that lets it go without a value
        for cells in layout.cells:
            excuses = [self.overflow.get(f.result, -TRUE_ATOM) for f in cells.functions]
            tables = [layout.tables[function] for function in cells.functions]
            counts = [(table.stop - table.start) // cells.values for table in tables]
            self._excuses.append(np.repeat(np.array(excuses, dtype=np.int32), counts))
        self._stated = [np.zeros(len(excuses), dtype=bool) for excuses in self._excuses]

    def consequences(self, truth: Truth) -> Iterator[Literals]:
        """The unit clauses that follow from what is known.

        A cell with a value has no other, and a cell that has only one value left takes it.
        """
        falsity = negations(truth)
        for cells, excuses in zip(self._layout.cells, self._excuses, strict=True):
            true, false = cells.rows(truth), cells.rows(falsity)
            undecided = ~(true | false)
            has_value = true.sum(axis=1) > 0
            one_left = ~has_value & (undecided.sum(axis=1) == 1) & (excuses == -TRUE_ATOM)
            for sign, chosen in ((-1, has_value), (1, one_left)):
                atoms = cells.start + np.flatnonzero(undecided & chosen[:, None])
                yield (sign * atoms).astype(np.int32)

    def clauses(self, mentioned: NDArray[np.int32], known: Truth) -> Iterator[Literals]:
        """The clauses of the cells that have been mentioned since the last call."""
        groups = zip(self._layout.cells, self._excuses, self._stated, strict=True)
        for cells, excuses, stated in groups:
            if not stated.all():
                new = np.flatnonzero(cells.rows(mentioned).any(axis=1) & ~stated)
                stated[new] = True
                first_atoms = (cells.start + new * cells.values).astype(np.int32)
                yield from _at_least_one(first_atoms, cells.values, excuses[new])
                ruled_out = known[-(first_atoms[:, None] + np.arange(cells.values))].sum(axis=1)
                yield from _at_most_one(first_atoms[ruled_out < cells.values - 1], cells.values)

    def huge_clauses(self, new_atoms: Literals) -> Iterator[Literals]:
        """The clauses of these atoms' cells, in huge tables."""
        for function, values in self._layout.huge.items():
            if values and isinstance(function, Symbol):
                start, _, stop = self._layout.tables[function]
                atoms = new_atoms[(start <= new_atoms) & (new_atoms < stop)]
                cells = np.unique(atoms - atoms % values)
                excuse = self.overflow.get(function.result, -TRUE_ATOM)
                yield from _at_least_one(cells, values, np.full(len(cells), excuse))
                yield from _at_most_one(cells, values)

    def complete(self, atoms: Truth) -> None:
        """Give the first value to each cell that no clause has mentioned."""
        for cells, stated in zip(self._layout.cells, self._stated, strict=True):
            cells.rows(atoms)[~stated, 0] = True


def _at_least_one(first_atoms: Literals, values: int, excuses: Literals) -> Iterator[Literals]:
    step = _BLOCK_CLAUSES // values + 1
    for start in range(0, len(first_atoms), step):
        atoms = first_atoms[start : start + step, None] + np.arange(values, dtype=np.int32)
        yield np.column_stack([atoms, excuses[start : start + step]])


def _at_most_one(first_atoms: Literals, values: int) -> Iterator[Literals]:
    choices = np.arange(values)
    step = _BLOCK_CLAUSES // values**2 + 1
    for start in range(0, len(first_atoms), step):
        pairs = np.argwhere(choices[:, None] < choices).astype(np.int32)
        yield -(first_atoms[start : start + step, None, None] + pairs).reshape(-1, 2)
