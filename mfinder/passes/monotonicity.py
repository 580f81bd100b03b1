"""Monotone sorts (Claessen, Lillieström and Smallbone): those whose domain can always grow.

To grow a model, add a twin of an element: one that every table treats like the original. Only a
literal X = t can tell twins apart, so a sort is monotone if no variable of it is *naked*, as X is
there.
"""

from collections.abc import Iterable
from itertools import product
from math import prod

import numpy as np

from mfinder.logic import tables
from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Equal, Formula, Symbol, Variable
from mfinder.logic.tables import Cell, DenseTable, SparseTable, Table, is_huge, projected, widened


def naked_variables(clause: Formula) -> list[Variable]:
    sides = (side for literal in clause.args if isinstance(literal, Equal) for side in literal.args)
    return list(dict.fromkeys(side for side in sides if isinstance(side, Variable)))


def monotone_sorts(clauses: Problem) -> frozenset[Sort]:
    naked = {variable.sort for clause in clauses.formulas for variable in naked_variables(clause)}
    rigid = naked | clauses.data_sorts
    return frozenset(s for s in clauses.signature.sorts if s not in rigid and s.size is None)


def grow(model: Interpretation, symbols: Iterable[Symbol], sizes: Sizes) -> Interpretation:
    """These symbols' tables, over larger monotone sorts. New elements are twins of the first."""
    return Interpretation(
        sizes, {s.name: _grown(model.tables[s.name], shape_of(s, sizes)) for s in symbols}
    )


def _grown(table: Table, shape: Cell) -> Table:
    if shape == table.shape:
        return table
    if prod(shape) > tables.SMALL_CELLS:
        # An argument that makes no difference makes none when it has twins either.
        small = projected(table)
        core = _with_twins(small.core, tuple(shape[place] for place in small.places))
        return widened(core, small.places, shape)
    return _with_twins(table, shape)


def _with_twins(table: Table, shape: Cell) -> Table:
    if shape == table.shape:
        return table
    if is_huge(shape):
        sparse = table.sparse()
        twins = [[0, *range(old, new)] for old, new in zip(table.shape, shape, strict=True)]
        entries = {}
        for cell, value in sparse.entries.items():
            # Wherever the cell has element 0, each of its twins may stand instead.
            choices = (of_0 if i == 0 else [i] for i, of_0 in zip(cell, twins, strict=True))
            entries.update(dict.fromkeys(product(*choices), value))
        return SparseTable(shape, entries, sparse.default)
    cells = np.zeros(1, dtype=np.int64)
    for old, new in zip(table.shape, shape, strict=True):
        original = np.where(np.arange(new) < old, np.arange(new), 0)
        cells = (cells[:, None] * old + original).reshape(-1)
    return DenseTable(shape, table.dense().values[cells])
