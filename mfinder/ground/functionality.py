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

_BLOCK_CLAUSES = 1 << 16


class Functionality:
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
        """The unit clauses that follow from what is known: a cell's other values, or its last."""
        falsity = negations(truth)
        for cells, excuses in zip(self._layout.cells, self._excuses, strict=True):
            true, false = cells.rows(truth), cells.rows(falsity)
            undecided = ~(true | false)
            taken = true.sum(axis=1) > 0
            last = ~taken & (undecided.sum(axis=1) == 1) & (excuses == -TRUE_ATOM)
            for sign, chosen in ((-1, taken), (1, last)):
                atoms = cells.start + np.flatnonzero(undecided & chosen[:, None])
                yield (sign * atoms).astype(np.int32)

    def clauses(self, mentioned: NDArray[np.int32]) -> Iterator[Literals]:
        """The clauses of the cells that have been mentioned since the last call."""
        for cells, excuses, stated in zip(
            self._layout.cells, self._excuses, self._stated, strict=True
        ):
            new = np.flatnonzero(cells.rows(mentioned).any(axis=1) & ~stated)
            stated[new] = True
            values = np.arange(cells.values)
            pairs = np.transpose(np.triu_indices(cells.values, 1))
            step = _BLOCK_CLAUSES // (len(pairs) + 1) + 1
            for start in range(0, len(new), step):
                chosen = new[start : start + step]
                first = cells.start + chosen * cells.values
                yield np.column_stack([first[:, None] + values, excuses[chosen]]).astype(np.int32)
                yield -(first[:, None, None] + pairs).reshape(-1, 2).astype(np.int32)

    def complete(self, atoms: Truth) -> None:
        """Give the first value to each cell that no clause has mentioned."""
        for cells, stated in zip(self._layout.cells, self._stated, strict=True):
            cells.rows(atoms)[~stated, 0] = True
