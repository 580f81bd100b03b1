"""The cells of all tables at one choice of sizes, numbered in a row, and likewise the elements."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import BOOL, Sizes, Sort, size_of
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import DenseTable, Table, strides

Ints = NDArray[np.intc]

NONE = -1
_MOST_CELLS, _MOST_VALUES = 5_000_000, 200_000_000


def joined(parts: Sequence[Any]) -> Ints:
    """One flat array of C's integers."""
    return np.concatenate([np.zeros(0, int), *map(np.ravel, parts)]).astype(np.intc)


class Cells:
    """The unknowns' cells come first, and then the given tables'. Bool is a sort like any other.

    Arrays with an entry for each argument have `width` entries for each unknown cell.
    """

    def __init__(self, clauses: Problem, sizes: Sizes) -> None:
        self.sizes = {sort: size_of(sort, sizes) for sort in (BOOL, *clauses.signature.sorts)}
        self.first_element = _starts(self.sizes)
        unknowns = clauses.unknowns
        self.shapes = {s: shape_of(s, sizes) for s in (*unknowns, *clauses.given)}
        lengths = {symbol: prod(shape) for symbol, shape in self.shapes.items()}
        self.first_cell = _starts(lengths)
        self.count = sum(lengths[symbol] for symbol in unknowns)
        self.width = max([1, *(len(symbol.args) for symbol in unknowns)])
        values = sum(lengths[symbol] * self.sizes[symbol.result] for symbol in unknowns)
        if (
            sum(lengths.values()) > _MOST_CELLS
            or max(values, self.count * self.width) > _MOST_VALUES
        ):
            raise TooLarge("the tables have too many cells for the kernel")

        def per_cell(numbers: list[int]) -> Ints:
            return np.array(numbers, np.intc).repeat([lengths[symbol] for symbol in unknowns])

        given = [clauses.structure.table(symbol, sizes).dense().values for symbol in clauses.given]
        self.initial_values = joined([np.full(self.count, NONE), *given])
        self.size = per_cell([self.sizes[symbol.result] for symbol in unknowns])
        """How many values each cell can take."""
        self.first_value = per_cell([self.first_element[symbol.result] for symbol in unknowns])
        """The number of the element that is each cell's value 0."""
        indices, steps = np.zeros((2, self.count, self.width), np.intc)
        elements = np.full((self.count, self.width), NONE, np.intc)
        for symbol in unknowns:
            rows, shape = self.of(symbol), self.shapes[symbol]
            for axis, stride in enumerate(strides(shape)):
                indices[rows, axis] = np.arange(lengths[symbol]) // stride % shape[axis]
                steps[rows, axis] = stride
                elements[rows, axis] = indices[rows, axis] + self.first_element[symbol.args[axis]]
        self.indices = indices.ravel()
        """Of each argument in its sort."""
        self.strides = steps.ravel()
        self.arguments = elements.ravel()
        """The number of each argument among all elements, or `NONE` beyond the arity."""

    def of(self, symbol: Symbol) -> slice:
        return slice(self.first_cell[symbol], self.first_cell[symbol] + prod(self.shapes[symbol]))

    def tables(self, values: Ints, symbols: Sequence[Symbol]) -> dict[str, Table]:
        """From the values of all unknown cells."""
        return {s.name: DenseTable.of(self.shapes[s], values[self.of(s)]) for s in symbols}

    def number(self, sort: Sort, index: int) -> int:
        return self.first_element[sort] + index


def _starts(lengths: Mapping[Any, int]) -> dict[Any, int]:
    starts, total = {}, 0
    for key, length in lengths.items():
        starts[key], total = total, total + length
    return starts
