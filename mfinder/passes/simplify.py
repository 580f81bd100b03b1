"""Tidy clauses without changing their models.

X ≠ t ∨ C(X) is C(t) (equality resolution). Tautologies, repeated clauses and literals that are
plainly false go.
"""

from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.syntax import Element, Equal, Formula, Not, Term, Variable
from mfinder.logic.terms import substitute
from mfinder.passes.clauses import atom_of, clause_of, is_positive
from mfinder.passes.step import Step, extension


def simplify(problem: Problem) -> Step:
    kept: dict[frozenset[Formula], Assertion] = {}
    for assertion in problem.assertions:
        if (clause := _without_trivia(_resolve_equalities(assertion.formula))) is not None:
            kept.setdefault(frozenset(clause.args), Assertion(assertion.name, clause))
    return extension(problem, problem.rewritten(kept.values()))


def _resolve_equalities(clause: Formula) -> Formula:
    while bindings := _bindings(clause):
        clause = substitute(clause, bindings)
    return clause


def _bindings(clause: Formula) -> dict[Variable, Term]:
    """Disequations X ≠ t that can all be resolved at once: no X occurs in any of the terms."""
    bindings: dict[Variable, Term] = {}
    in_terms: set[Variable] = set()
    for literal in clause.args:
        if isinstance(literal, Not) and isinstance(equation := literal.args[0], Equal):
            for variable, term in (equation.args, equation.args[::-1]):
                if isinstance(variable, Variable) and variable not in term.free:
                    if variable not in in_terms and bindings.keys().isdisjoint(equation.free):
                        bindings[variable] = term
                        in_terms |= term.free
                    break
    return bindings


def _without_trivia(clause: Formula) -> Formula | None:
    """The clause without its false literals, or None if it is always true."""
    signs: dict[Formula, bool] = {}
    literals = []
    for literal in clause.args:
        atom, sign = atom_of(literal), is_positive(literal)
        truth = _evident_truth(atom)
        if truth == sign or signs.setdefault(atom, sign) != sign:
            return None
        if truth is None:
            literals.append(literal)
    return clause_of(literals)


def _evident_truth(atom: Formula) -> bool | None:
    if isinstance(atom, Equal):
        left, right = atom.args
        if left is right or (isinstance(left, Element) and isinstance(right, Element)):
            return left is right
    return None
