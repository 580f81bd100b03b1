"""The kernel's route (SEM, Mace4): search the cells directly, with the clauses' terms unflattened.

Associativity on 48 elements has 110,592 instances here, and 12 billion once it is flattened. But
the kernel learns nothing from a conflict, and its refutations blame every sort.
"""

from collections.abc import Callable
from functools import partial
from itertools import count
from math import inf
from typing import Any

import numpy as np

from mfinder.backends import kernel
from mfinder.backends.kernel.cells import Cells, Ints, joined
from mfinder.backends.kernel.group import Group, cell_order
from mfinder.backends.kernel.program import Program, instance_count
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Formula
from mfinder.passes.clausify import clausify
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.split import Splitter
from mfinder.request.options import Options
from mfinder.search.preparation import Prepared, finite_problem
from mfinder.search.routes.route import Attempt, Refutation
from mfinder.search.slices import Slice, Sliced, in_turns
from mfinder.symmetry.schemes.ledger import Ledger
from mfinder.techniques import THRESHOLDS

STEPS_PER_WORK = 160
SLICE_STEPS = 2_000_000
_WORK_PER_LITERAL = 15
_GROUNDING_COST = 2  # times that of evaluating each instance
_FIRST_CONFLICTS = 200


class KernelRoute:
    """A `Route`. With `--symmetry auto` it uses the least number heuristic, and no scheme."""

    def __init__(self, prepared: Prepared, options: Options) -> None:
        self._prepared, self._options = prepared, options

    def attempt(self, sizes: Sizes) -> Attempt:
        prepared, inferred = self._prepared, self._prepared.inferred_sizes(sizes)
        clauses, ledger = prepared.unnamed, None
        if self._options.symmetry == "auto":
            ledger = prepared.ledger(inferred)
        else:
            clauses = with_formulas(prepared.clauses, prepared.symmetry_formulas(inferred))
        model = yield from _search(clauses, inferred, ledger, self._options)
        return model or Refutation(frozenset(sizes))


class ArithmeticRoute:
    """A `Route` for Mace4's numbers, with which it calculates directly. No two can be swapped.

    Like `StagedRoute`, it undoes the passes: its model is one of the user's problem.
    """

    def __init__(self, problem: Problem, options: Options) -> None:
        self._options = options
        self._step = finite_problem(problem, options, {}, keeps_arithmetic=True).then(clausify)

    def attempt(self, sizes: Sizes) -> Attempt:
        model = yield from _search(self._step.problem, sizes, None, self._options)
        return self._step.undo(model) if model else Refutation(frozenset(sizes))


def _search(
    clauses: Problem, sizes: Sizes, ledger: Ledger | None, options: Options
) -> Sliced[Interpretation | None]:
    split = with_wide_clauses_split(clauses, sizes, options)
    yield Slice(500 + _WORK_PER_LITERAL * sum(len(clause.args) for clause in split.formulas))
    cells = Cells(split, sizes)
    program = Program(split, cells)
    group, compiled = Group(cells, ledger), kernel.compiled()
    # Making the instances cannot be cut into slices, so it is paid for in advance.
    grounding = Slice(program.steps * _GROUNDING_COST / STEPS_PER_WORK, program.instances)
    start = partial(compiled.Search, cells, program, group)
    # Where the first search stalls, one of another kind joins in. A small domain can be searched
    # whole if no two tables are isomorphic. A large one is better sampled.
    if ledger and max(sizes.values(), default=0) < THRESHOLDS["kernel.large_size"]:
        order = cell_order(cells, group, joined([np.arange(cells.count)]))
        second = _steadily(
            partial(compiled.Orderly, cells, program, group, order, False), grounding
        )
    else:
        second = _restarting(start, grounding)
    head_start = THRESHOLDS["kernel.stalled"] + grounding.work
    values = yield from in_turns(_steadily(start, grounding), second, head_start)
    if values is None:
        return None
    return Interpretation(sizes, cells.tables(values, clauses.unknowns))


def _steadily(start: Callable[[], Any], grounding: Slice) -> Sliced[Ints | None]:
    """The cells' values in a model, or None if there is no model."""
    yield grounding
    search = start()
    answer = yield from _run(search, inf)
    return search.values() if answer else None


def _restarting(start: Callable[[], Any], grounding: Slice) -> Sliced[Ints | None]:
    """The same, in short runs with the values in random order.

    One bad early choice, such as a subgroup of order 3 in a group of order 32, can take the steady
    search for ever to refute.
    """
    yield grounding
    search = start()
    for seed in count(1):
        search.restart(seed)
        answer = yield from _run(search, conflicts=_FIRST_CONFLICTS * 1.1**seed)
        if answer is not None:
            break
    return search.values() if answer else None


def _run(search: Any, conflicts: float) -> Sliced[bool | None]:
    answer = None
    while answer is None and search.conflicts_since_restart() < conflicts:
        before = search.steps()
        answer = search.find(SLICE_STEPS)
        yield Slice((search.steps() - before) / STEPS_PER_WORK)
    return answer


def with_formulas(clauses: Problem, formulas: list[Formula]) -> Problem:
    added = [Assertion("symmetry", formula) for formula in formulas]
    return clausify(clauses.rewritten([*clauses.assertions, *added])).problem


def with_wide_clauses_split(clauses: Problem, sizes: Sizes, options: Options) -> Problem:
    def is_wide(clause: Formula) -> bool:
        return instance_count(clause, sizes) > THRESHOLDS["kernel.wide_clause"]

    if not options.uses("split") or not any(map(is_wide, clauses.formulas)):
        return clauses
    definitions = Definitions(clauses)
    splitter = Splitter(definitions)
    return definitions.rewrite(lambda c: splitter.pieces(c) if is_wide(c) else [c])
