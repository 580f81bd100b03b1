"""The two sides of the evaluator's join: a table of partial assignments, and goals to meet."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import INT
from mfinder.logic.syntax import (
    And,
    Apply,
    Exists,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantifier,
    Term,
    Variable,
)
from mfinder.logic.tables import Values
from mfinder.logic.terms import in_order

_NARROW = 4  # variables


@dataclass(frozen=True, eq=False)
class Assignments:
    """Rows of values for variables, or for subterms that stand in for forgotten variables."""

    columns: Mapping[Term, Values]
    origin: Values
    """For each row, the row that it extends among those that the search began with."""

    @classmethod
    def single(cls, assignment: Mapping[Variable, int]) -> Assignments:
        columns: dict[Term, Values] = {v: np.array([index]) for v, index in assignment.items()}
        return cls(columns, np.zeros(1, dtype=np.int64))

    def __len__(self) -> int:
        return len(self.origin)

    def where(self, chosen: NDArray[np.bool_] | Values | slice) -> Assignments:
        columns = {term: column[chosen] for term, column in self.columns.items()}
        return Assignments(columns, self.origin[chosen])

    def parts(self, rows: int) -> Iterator[Assignments]:
        return (self.where(slice(start, start + rows)) for start in range(0, len(self), rows))

    def only(self, terms: Iterable[Term]) -> Assignments:
        return Assignments({term: self.columns[term] for term in terms}, self.origin)

    def as_origins(self) -> Assignments:
        """The same rows, to begin a new search: each is its own origin."""
        return Assignments(self.columns, np.arange(len(self)))

    def bind(self, variable: Variable, size: int) -> Assignments:
        return self.times({variable: np.arange(size)})

    def times(self, other: Mapping[Variable, Values]) -> Assignments:
        """Each row with each row of the other columns."""
        count = len(next(iter(other.values())))
        columns = {term: column.repeat(count) for term, column in self.columns.items()}
        columns.update((term, np.tile(column, len(self))) for term, column in other.items())
        return Assignments(columns, self.origin.repeat(count))

    def without_repeats(self) -> Assignments:
        return self.where(np.unique(self._keys(self.origin), return_index=True)[1])

    def renumbered(self) -> tuple[Assignments, Values]:
        """The different rows, whatever their origin, and where each old row is among them."""
        keys = self._keys(np.zeros(len(self), dtype=np.int64))
        _, first, places = np.unique(keys, return_index=True, return_inverse=True)
        return self.where(first), places

    def _keys(self, keys: Values) -> Values:
        """One number per row, equal just where the given keys and all columns are."""
        for column in self.columns.values():
            if keys.max(initial=0) >= 1 << 32:  # renumber them before they overflow
                keys = np.unique(keys, return_inverse=True)[1]
            keys = keys * (column.max(initial=0) + 1) + column
        return keys


class Split(NamedTuple):
    """The subgoals of a connective, and whether all of them must be met or just one."""

    needs_all: bool
    goals: list[Goal]


@dataclass(frozen=True, eq=False)
class Goal:
    """A formula, and the truth value that is wanted of it."""

    formula: Formula
    wanted: bool

    def split(self) -> Split | None:
        """None unless the formula is a ¬, ∧, ∨ or →."""
        formula, wanted = self.formula, self.wanted
        match formula:
            case Not():
                return Split(True, [Goal(formula.args[0], not wanted)])
            case And() | Or():
                parts = [Goal(arg, wanted) for arg in formula.args]
                return Split(isinstance(formula, And) == wanted, parts)
            case Implies():
                premise, conclusion = formula.args
                return Split(not wanted, [Goal(premise, not wanted), Goal(conclusion, wanted)])
        return None

    def cases(self, in_use: frozenset[Variable], known: Container[Term]) -> list[list[Goal]] | None:
        """Simpler ways to meet this goal: by one of its disjuncts, or by a witness for it."""
        formula = self.formula
        if isinstance(formula, Quantifier):
            if isinstance(formula, Exists) == self.wanted and in_use.isdisjoint(formula.head):
                return [conjuncts(formula.body, self.wanted, known)]
        elif isinstance(formula, Iff) and any(map(_is_wide_atom, formula.args)):
            left, right = formula.args
            return [
                conjuncts(left, value, known) + conjuncts(right, value == self.wanted, known)
                for value in (True, False)
            ]
        elif (split := self.split()) is not None:
            return [conjuncts(part.formula, part.wanted, known) for part in split.goals]
        return None


def _is_wide_atom(formula: Formula) -> bool:
    """Only then is it worth trying an equivalence both ways, which doubles the work."""
    return isinstance(formula, Apply) and len(formula.free) > _NARROW


def conjuncts(formula: Formula, wanted: bool, known: Container[Term] = frozenset()) -> list[Goal]:
    """The goals that together give the formula the wanted value. Known ones are left whole."""
    goals, stack, seen = [], [Goal(formula, wanted)], set()
    while stack:
        goal = stack.pop()
        if (goal.formula, goal.wanted) not in seen:
            seen.add((goal.formula, goal.wanted))
            split = None if goal.formula in known else goal.split()
            if split is not None and split.needs_all:
                stack.extend(reversed(split.goals))
            else:
                goals.append(goal)
    return goals


def known_parts(goals: list[Goal], bound: frozenset[Variable]) -> list[Term]:
    """The largest subterms of the goals whose variables are all bound. Integers do not count:
    they would not fit in a column."""

    def below(node: Term) -> Sequence[Term]:
        if node.free <= bound and node.sort is not INT:
            return ()
        return in_order(node.free) if isinstance(node, Quantifier) else node.args

    nodes = postorder((goal.formula for goal in goals), below)
    return [node for node in nodes if node.free and node.free <= bound and node.sort is not INT]
