"""Affine models: every operation is f(x, y, ...) = ax + by + ... + c, in one module.

A constant is just its c, and a predicate holds where such a sum is 0. Out of all tables that leaves
a few thousand choices of coefficients, which are sieved side by side. An equation that fails in an
affine model fails at half of all assignments or more, so a few random ones sieve well.

The choices are made symbol by symbol, and each clause sieves as soon as its symbols are chosen.
The terms c come last: if an equation holds, it also holds with every c made 0.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np

from mfinder.logic.checking import find_violation
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Formula, Symbol, Term
from mfinder.logic.tables import DenseTable, cells_at
from mfinder.logic.terms import in_order, symbols_in
from mfinder.search.guesses.clauses import checking_work, holds, is_law
from mfinder.search.guesses.modules import Module, Numbers
from mfinder.search.slices import Slice, Sliced

# Where there are more choices than this, a random sample goes on.
_MOST_LINEAR_CHOICES = 150_000
_MOST_CHOICES = 4096
_ASSIGNMENTS = (1, 3, 28)  # in each round of the sieve
_FINALISTS = 3

_WORK_PER_NODE = 10
_WORK_PER_VALUE = 0.01


class _Stage(NamedTuple):
    """Choose the parameters in some rows, and then sieve by a clause."""

    coefficients: Sequence[int]
    constants: Sequence[int]
    clause: Formula
    most_choices: int


@dataclass(frozen=True, eq=False)
class Affine:
    """An affine operation for each symbol: its coefficients, and then its constant term."""

    module: Module
    parameters: dict[Symbol, Numbers]
    """With a second axis, these are many choices side by side."""

    def apply(self, symbol: Symbol, args: Sequence[Any]) -> Any:
        module = self.module
        *coefficients, total = self.parameters[symbol]
        for coefficient, arg in zip(coefficients, args, strict=True):
            summand = module.times.take(coefficient * module.size + arg)
            total = module.plus.take(total * module.size + summand)
        return total == 0 if symbol.is_predicate else total

    def interpretation(self, clauses: Problem) -> Interpretation:
        tables = {}
        for symbol in self.parameters:
            shape = [self.module.size] * len(symbol.args)
            cells = cells_at(np.arange(prod(shape)), shape)
            tables[symbol.name] = DenseTable.of(shape, self.apply(symbol, list(cells.T)))
        return Interpretation(dict.fromkeys(clauses.signature.sorts, self.module.size), tables)


class AffineSearch:
    """Looks for affine models of clauses that have no given table, one module at a time.

    Choices are the columns of an array, which has a row for each parameter of each symbol.
    """

    def __init__(self, clauses: Problem) -> None:
        self._clauses = clauses
        self._rows: dict[Symbol, range] = {}
        self._row_count = 0
        for symbol in clauses.signature.symbols:
            self._rows[symbol] = range(self._row_count, self._row_count + len(symbol.args) + 1)
            self._row_count = self._rows[symbol].stop
        self._stages = list(self._plan())
        self._random = np.random.default_rng(0)

    def attempt(self, module: Module) -> Sliced[Interpretation | None]:
        """A model in which every sort is the module. None proves nothing."""
        survivors = yield from self.survivors(module)
        for _, affine in zip(range(_FINALISTS), survivors, strict=False):
            candidate = affine.interpretation(self._clauses)
            yield Slice(checking_work(self._clauses, module.size))
            if find_violation(self._clauses, candidate) is None:
                return candidate
        return None

    def survivors(self, module: Module) -> Sliced[Iterator[Affine]]:
        """The choices that pass the sieve. They are likely to be models, but are not checked."""
        choices = np.zeros((self._row_count, 1), dtype=np.int64)
        basis_is_free = True
        for stage in self._stages:
            options = {row: np.arange(len(module.times)) for row in stage.coefficients}
            if options and basis_is_free:
                options[stage.coefficients[0]], basis_is_free = module.leading, False
            options |= {row: np.arange(module.size) for row in stage.constants}
            choices = self._extended(choices, options, stage.most_choices)
            choices = yield from self._sieve(module, choices, stage.clause)
            if not choices.shape[1]:
                break
        return map(partial(self._affine, module), choices.T)

    def _plan(self) -> Iterator[_Stage]:
        symbols = {clause: symbols_in([clause]) for clause in self._clauses.formulas}
        # Ground clauses come last, since witnesses are easy to find once the operations are known.
        clauses = sorted(symbols, key=lambda clause: (not clause.free, len(symbols[clause])))
        linear: set[Symbol] = set()
        for law in filter(is_law, clauses):
            new = [symbol for symbol in symbols[law] if symbol not in linear]
            linear.update(new)
            coefficients = [row for symbol in new for row in self._rows[symbol][:-1]]
            yield _Stage(coefficients, [], law, _MOST_LINEAR_CHOICES)
        complete: set[Symbol] = set()
        for clause in clauses:
            new = [symbol for symbol in symbols[clause] if symbol not in complete]
            complete.update(new)
            coefficients = [row for s in new if s not in linear for row in self._rows[s][:-1]]
            yield _Stage(coefficients, [self._rows[s][-1] for s in new], clause, _MOST_CHOICES)

    def _extended(self, choices: Numbers, options: dict[int, Numbers], most: int) -> Numbers:
        """Each choice with each option for these rows, or a sample if that would be too many."""
        counts = [choices.shape[1], *map(len, options.values())]
        if prod(counts) > most:
            old, *new = (self._random.integers(count, size=most) for count in counts)
        elif options:
            old, *new = cells_at(np.arange(prod(counts)), counts).T
        else:
            return choices
        extended = choices.take(old, axis=1)
        for (row, values), picks in zip(options.items(), new, strict=True):
            extended[row] = values.take(picks)
        return extended

    def _sieve(self, module: Module, choices: Numbers, clause: Formula) -> Sliced[Numbers]:
        """The choices under which the clause holds at some random assignments."""
        nodes = len(list(postorder([clause])))
        for count in _ASSIGNMENTS if clause.free else (1,):
            if not choices.shape[1]:
                break
            choices = self._extended(choices, {}, _MOST_LINEAR_CHOICES // count)
            assignments: dict[Term, Any] = {
                variable: self._random.integers(module.size, size=(count, 1))
                for variable in in_order(clause.free)
            }
            if count == 1:  # the first round is the largest, and zeros would sieve out too little
                assignments = {v: np.maximum(value, 1) for v, value in assignments.items()}
            truth = holds(clause, self._affine(module, choices).apply, assignments)
            yield Slice(nodes * (_WORK_PER_NODE + _WORK_PER_VALUE * count * choices.shape[1]))
            choices = choices[:, np.broadcast_to(truth, (count, choices.shape[1])).all(axis=0)]
        return choices

    def _affine(self, module: Module, choices: Numbers) -> Affine:
        return Affine(
            module, {s: choices[rows.start : rows.stop] for s, rows in self._rows.items()}
        )
