"""Tables as sets of tuples, and their domain permutation graph (Devriendt et al., section 5.1).

The graph has a vertex for each element, one for each element at each argument position, and one
for each tuple. Its automorphisms are the domain permutations that keep every relation
(Theorem 5.2), and two models are isomorphic just if their graphs are.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import Cell, SparseTable, Table, Values, rows_of
from mfinder.symmetry.detection.graphs import ColouredGraph, Vertices


class Relation(NamedTuple):
    """A set of tuples, one per row, and the sort of each column."""

    sorts: tuple[Sort, ...]
    rows: Values


def relations_of(symbol: Symbol, table: Table) -> list[Relation]:
    """Relations such that a permutation that keeps them also keeps the table."""
    cells, values = rows_of(table)
    if symbol.is_predicate:
        exception = 1 - table.default if isinstance(table, SparseTable) else 1
        return [Relation(symbol.args, cells[values == exception])]
    graph = Relation((*symbol.args, symbol.result), np.column_stack([cells, values]))
    if isinstance(table, SparseTable):
        return [graph, Relation((symbol.result,), np.array([[table.default]]))]
    return [graph]


def relation_of_cells(symbol: Symbol, cells: Mapping[Cell, int]) -> Relation:
    rows = np.array([(*cell, value) for cell, value in cells.items()], dtype=np.int64)
    return Relation((*symbol.args, symbol.result), rows.reshape(-1, len(symbol.args) + 1))


def permutation_graph(
    sizes: Mapping[Sort, int], relations: Iterable[Relation]
) -> tuple[ColouredGraph, dict[Sort, Vertices]]:
    """The graph, and its first vertices: the elements."""
    graph = ColouredGraph()
    elements = {sort: graph.add(sort, size) for sort, size in sizes.items()}
    positions: dict[tuple[Sort, int], Vertices] = {}
    for number, (sorts, rows) in enumerate(relations):
        tuples = graph.add(number, len(rows))
        for place, sort in enumerate(sorts):
            if (sort, place) not in positions:
                positions[sort, place] = graph.add((sort, place), sizes[sort])
                graph.connect(positions[sort, place], elements[sort])
            graph.connect(tuples, positions[sort, place][rows[:, place]])
    return graph, elements
