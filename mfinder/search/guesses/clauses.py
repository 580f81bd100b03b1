"""What the guesses of a form ask of a clause: its kind, and its truth under many choices."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Not, Or, Symbol, Term
from mfinder.logic.terms import elements_in

_MOST_CHECKING_WORK = 2_000_000

Meaning = Callable[[Symbol, Sequence[Any]], Any]
"""A symbol's values at some arguments. All are arrays that broadcast together."""


def holds(clause: Formula, meaning: Meaning, known: dict[Term, Any]) -> Any:
    """Where the clause is true. `known` has the variables' values, and gains the other terms'."""

    def value(node: Term, args: list[Any]) -> Any:
        match node:
            case Apply():
                return meaning(node.head, args)
            case Element():
                return node.index
            case Equal():
                return np.equal(*args)
            case Not():
                return np.logical_not(*args)
        assert isinstance(node, Or)
        return np.any(np.broadcast_arrays(False, *args), axis=0)

    return fold(clause, value, known)


def is_law(clause: Formula) -> bool:
    """Whether it is a single equation, with variables and without elements."""
    is_equation = len(clause.args) == 1 and isinstance(clause.args[0], Equal)
    return is_equation and bool(clause.free) and not elements_in([clause])


def is_equational(clauses: Problem) -> bool:
    """Whether the clauses are some laws, and besides only ground equations and disequations."""
    if clauses.signature.predicates or elements_in(clauses.formulas):
        return False
    laws = [clause for clause in clauses.formulas if clause.free]
    are_units = all(len(clause.args) == 1 for clause in clauses.formulas)
    return are_units and bool(laws) and all(map(is_law, laws))


def checking_work(clauses: Problem, size: int) -> float:
    """About what it takes to fill the tables and check every instance, with all sorts this size."""
    widths = [len(clause.free) for clause in clauses.formulas]
    widths += [len(symbol.args) for symbol in clauses.signature.symbols]
    return sum(100 + int(size**width) // 10 for width in widths)


def is_checkable(clauses: Problem, size: int) -> bool:
    return checking_work(clauses, size) <= _MOST_CHECKING_WORK
