"""Enumeration by the kernel, whose orderly generation never meets two copies of a model."""

from collections.abc import Iterator
from math import factorial, inf, prod
from typing import Any, NamedTuple

import numpy as np

from mfinder.backends import kernel
from mfinder.backends.kernel.cells import Cells, joined
from mfinder.backends.kernel.group import Group, cell_order
from mfinder.backends.kernel.program import Program
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.stacks import Stack
from mfinder.passes.booleans import separate_booleans
from mfinder.passes.clausify import clausify
from mfinder.passes.nnf import negation_normal_form
from mfinder.passes.witnesses import list_witnesses
from mfinder.search.preparation import finite_problem
from mfinder.search.routes.kernel import (
    SLICE_STEPS,
    STEPS_PER_WORK,
    with_formulas,
    with_wide_clauses_split,
)
from mfinder.symmetry.schemes.constructors import number_records
from mfinder.tasks.enumeration.space import Found, ModelSpace

_CELLS_AT_ONCE = 1 << 18
_CUTS, _CUBES_PER_PART = 25, 3000
_SPLITTING_STEPS = 50_000_000


class OrderlyCubes(NamedTuple):
    """Of the cubes with at most this freedom: the `first`, and each `step`-th after it."""

    freedom: float = inf
    first: int = 0
    step: int = 1


class OrderlyListing:
    """Making one raises `TooLarge` if the kernel has no room for the problem."""

    def __init__(self, space: ModelSpace) -> None:
        self._space = space
        clauses, ledger = _clauses(space), space.isomorphism.ledger
        self._cells = cells = Cells(clauses, space.sizes)
        self._program = Program(clauses, cells)
        self._group = Group(cells, ledger, ledger.data.permutations(ledger.movable(), None))
        counted = []
        for symbol in space.prepared.wanted:
            numbers = np.arange(cells.count)[cells.of(symbol)]
            counted.append(
                numbers[space.counted[symbol].ravel()] if symbol in space.counted else numbers
            )
        self._order = cell_order(cells, self._group, joined(counted))
        numberings = (factorial(space.sizes[record[0].result]) for record in space.records)
        self.relabellings = self._group.order // prod(numberings)
        """As `ModelSpace.relabellings` gives it."""

    def found(self, cubes: OrderlyCubes) -> Iterator[Found]:
        cells, wanted = self._cells, self._space.prepared.wanted
        search, most = self._search(cubes), 1
        yield Found(search.steps() / STEPS_PER_WORK)
        while not search.is_done():
            before = search.steps()
            rows, automorphisms = search.collect(most, 4 * SLICE_STEPS)
            work = (search.steps() - before) / STEPS_PER_WORK
            if not automorphisms:
                yield Found(work)
                continue
            base = Interpretation(self._space.sizes, cells.tables(rows[0], wanted))
            rows = rows.astype(np.min_scalar_type(max(cells.sizes.values())))
            tables = {symbol.name: rows[:, cells.of(symbol)] for symbol in wanted}
            yield Found(work, Stack(base, tables, len(rows)), automorphisms)
            # The first models come at once, and later ones in blocks.
            most = min(4 * most, _CELLS_AT_ONCE // (cells.count + 64) + 1)

    def cubes(self, parts: int) -> list[OrderlyCubes]:
        """Cut ever finer, until there are so many cubes that each part gets a fair sample."""
        steps = 0
        for freedom in np.linspace(self._search(OrderlyCubes()).freedom(), 0, _CUTS).tolist():
            search = self._search(OrderlyCubes(freedom, first=-1))  # it counts them, and takes none
            search.collect(1, max(0, _SPLITTING_STEPS - steps - search.steps()))
            steps += search.steps()
            if not search.is_done() or search.cubes_met() > _CUBES_PER_PART * parts:
                break
        return [OrderlyCubes(freedom, first, parts) for first in range(parts)]

    def _search(self, cubes: OrderlyCubes) -> Any:
        search = kernel.compiled().Orderly(
            self._cells, self._program, self._group, self._order, self._space.labelled
        )
        search.take_cubes(*cubes)
        return search


def _clauses(space: ModelSpace) -> Problem:
    step = finite_problem(space.problem, space.options, space.sizes, keeps_arithmetic=True)
    step = step.then(separate_booleans).then(negation_normal_form)
    clauses = clausify(list_witnesses(step.problem, space.sizes).problem).problem
    clauses = space.with_finite_facts(clauses, inverses=False)
    if space.labelled and space.records:
        clauses = with_formulas(clauses, number_records(space.records, space.isomorphism.ledger)[0])
    return with_wide_clauses_split(clauses, space.sizes, space.options)
