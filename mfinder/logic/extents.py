"""The table of a formula with so many free variables that its cells cannot all be tried.

It can still be written down if the formula is seldom true, or seldom false. Those assignments are
listed by a join, as in a database: r(A, B) ∧ r(C, D) holds for the square of r's tuples.
"""

from math import prod

import numpy as np

from mfinder.logic.assignments import Assignments, conjuncts
from mfinder.logic.errors import TooLarge
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.syntax import Formula, Variable
from mfinder.logic.tables import Cell, SparseTable, Table, widened
from mfinder.logic.terms import in_order

_MOST_DENSE_CELLS = 2_000_000
_MOST_ROWS = 4_000_000
_UNSPLIT_ROWS = 100_000  # beyond these, each case of a disjunction is joined on its own
_STEP_ROWS = 100  # what a step of the join costs, however few its rows


def extent(formula: Formula, variables: list[Variable], evaluator: Evaluator) -> Table:
    """The formula's truth under every assignment to the variables. May raise `TooLarge`."""
    places = [place for place, variable in enumerate(variables) if variable in formula.free]
    used = [variables[place] for place in places]
    shape, whole = tuple(map(evaluator.size, used)), list(map(evaluator.size, variables))
    if prod(shape) <= _MOST_DENSE_CELLS:
        return widened(evaluator.table(formula, used), places, whole)
    for wanted in (True, False):
        if (cells := _cells(formula, wanted, used, evaluator)) is not None:
            table = SparseTable(shape, dict.fromkeys(cells, int(wanted)), int(not wanted))
            return widened(table, places, whole)
    raise TooLarge(f"the table of {formula.brief()} has too many cells to list")


def _cells(
    formula: Formula, wanted: bool, variables: list[Variable], evaluator: Evaluator
) -> list[Cell] | None:
    """The assignments that give the wanted value, or None if there are too many to go through."""
    cells: list[Cell] = []
    room = _MOST_ROWS
    stack = [(conjuncts(formula, wanted), Assignments.single({}))]
    while stack:
        goals, rows = stack.pop()
        goal = min(goals, key=lambda g: len(g.formula.free - rows.columns.keys()), default=None)
        others = [other for other in goals if other is not goal]
        needed = in_order(goal.formula.free) if goal else variables
        unbound = [variable for variable in needed if variable not in rows.columns]
        count = len(rows) * prod(map(evaluator.size, unbound))
        cases = goal.split() if goal and count > _UNSPLIT_ROWS else None
        room -= _STEP_ROWS + (0 if cases else count)
        if room < 0:
            return None
        if cases:
            stack += [(others + conjuncts(g.formula, g.wanted), rows) for g in cases.goals]
            continue
        for variable in unbound:
            rows = rows.bind(variable, evaluator.size(variable))
        if goal and len(rows):
            values = evaluator.column(goal.formula, rows)
            stack.append((others, rows.where(np.broadcast_to(values == goal.wanted, len(rows)))))
        elif len(rows):
            cells += zip(*(rows.columns[v].tolist() for v in variables), strict=True)
    return cells
