"""When two models count as one: a permutation of the user's sorts turns one into the other.

It must keep the data, and fix whatever has a meaning of its own: truth values, numbers, and the
elements that formulas name. Inferred sorts have a larger group, which would merge too much.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import BOOL, INT, Sizes, Sort
from mfinder.logic.syntax import Symbol
from mfinder.logic.terms import domain_of, elements_in
from mfinder.passes.booleans import TRUTH
from mfinder.symmetry.detection.graphs import ColouredGraph
from mfinder.symmetry.detection.relations import (
    Relation,
    permutation_graph,
    relation_of_cells,
    relations_of,
)
from mfinder.symmetry.detection.subdomains import Data
from mfinder.symmetry.schemes.ledger import Ledger
from mfinder.tasks.enumeration.readable import Mask


class Isomorphism:
    """The permutations that count at one choice of sizes, and what they do to a model."""

    def __init__(self, problem: Problem, sizes: Sizes, counted: Mapping[Symbol, Mask]) -> None:
        """The sizes are those of the user's sorts and of the sorts that passes have added.

        Of a symbol in `counted`, only the marked cells matter.
        """
        self._counted = counted
        self._sizes = {**sizes, TRUTH: 2}
        structure, signature = problem.structure, problem.signature
        enumerations = [s for s, cs in signature.datatypes.items() if not any(c.args for c in cs)]
        are_numbers = problem.has_arithmetic or signature.elements_are_numbers
        numbers = [sort for sort in sizes if sort.start is not None and are_numbers]
        self._fixed = frozenset(elements_in(problem.formulas)).union(
            *(
                domain_of(sort, self._sizes)
                for sort in (TRUTH, *enumerations, *numbers)
                if sort is not INT
            )
        )
        self._data = list(map(_with_truth, _given_relations(problem, sizes)))
        if any(INT in relation.sorts for relation in self._data):
            self._fixed |= set(domain_of(INT, sizes))
        elif structure.integers:
            del self._sizes[INT]
        self.ledger = Ledger(self._sizes, self._fixed, data=Data.of(self._data, self._sizes))
        """What schemes may permute."""

    def graph(self, symbols: Iterable[Symbol], model: Interpretation) -> ColouredGraph:
        """Of the data, and of these symbols' tables as the search has them."""
        own = [each for symbol in symbols for each in self._relations(symbol, model)]
        graph, elements = permutation_graph(self._sizes, [*self._data, *own])
        graph.fix(np.sort([elements[element.sort][element.index] for element in self._fixed]))
        return graph

    def _relations(self, symbol: Symbol, model: Interpretation) -> Iterator[Relation]:
        for sorts, rows in relations_of(symbol, model.tables[symbol.name]):
            if (mask := self._counted.get(symbol)) is not None:
                rows = rows[np.broadcast_to(mask[tuple(rows.T[: mask.ndim])], len(rows))]
            yield Relation(sorts, rows)


def _given_relations(problem: Problem, sizes: Sizes) -> Iterator[Relation]:
    structure = problem.structure
    for symbol in problem.signature.symbols:
        if symbol.name in structure.cells:
            yield relation_of_cells(symbol, structure.cells[symbol.name])
        elif symbol.name in structure.tables:
            yield from relations_of(symbol, structure.table(symbol, sizes))
            if INT in symbol.args:
                yield Relation(
                    (symbol.result,), np.array([[structure.outside.get(symbol.name, 0)]])
                )


def _with_truth(relation: Relation) -> Relation:
    """Bool has no elements to speak of, so the passes' stand-in takes its place."""
    sorts: Iterator[Sort] = (TRUTH if sort is BOOL else sort for sort in relation.sorts)
    return Relation(tuple(sorts), relation.rows)
