"""Clause form.

An atom is a predicate applied to terms, or an equation. A literal is an atom or its negation. A
clause is an `Or` of literals whose variables are all free. Terms hold no formula and no `Ite`.
Only the kernel's clauses may still have arithmetic, and a comparison is then an atom too.
"""

from collections.abc import Iterable

from mfinder.logic.arithmetic import Arithmetic
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Equal, Formula, Not, Or, Term, Variable


def atom_of(literal: Formula) -> Formula:
    return literal.args[0] if isinstance(literal, Not) else literal


def is_positive(literal: Formula) -> bool:
    return not isinstance(literal, Not)


def is_literal(formula: Formula) -> bool:
    return isinstance(atom_of(formula), Apply | Equal | Arithmetic)


def is_general(atom: Formula) -> bool:
    """Whether it speaks of every cell of a table: its arguments are variables, all different."""
    has_variables_only = all(isinstance(arg, Variable) for arg in atom.args)
    return isinstance(atom, Apply) and has_variables_only and len(atom.free) == len(atom.args)


def clause_of(literals: Iterable[Formula]) -> Or:
    return Or(*dict.fromkeys(literals))


def subformulas(formula: Formula) -> tuple[Formula, ...]:
    """For walks over negation normal form that stop at the literals."""
    return () if is_literal(formula) else formula.args


def standard_variables(terms: Iterable[Term]) -> dict[Variable, Variable]:
    """X1, X2, ... in order of appearance, so that variants become the same term."""
    variables = (node for node in postorder(terms) if isinstance(node, Variable))
    return {old: Variable(f"X{n}", old.sort) for n, old in enumerate(variables, 1)}
