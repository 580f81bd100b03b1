"""From any problem to clause form, in size linear in the problem's."""

from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.syntax import Forall, Formula, Or
from mfinder.passes.booleans import separate_booleans
from mfinder.passes.clauses import clause_of, is_literal
from mfinder.passes.distribute import distribute
from mfinder.passes.miniscope import miniscope
from mfinder.passes.naming import name_shared_subformulas
from mfinder.passes.nnf import negation_normal_form
from mfinder.passes.simplify import simplify
from mfinder.passes.skolem import skolemise
from mfinder.passes.step import Step, extension


def clausify(problem: Problem) -> Step:
    return separate_booleans(problem).then(_convert).then(simplify)


def _convert(problem: Problem) -> Step:
    """Large inputs are mostly clauses already, and those skip the passes."""
    clauses, others = [], []
    for assertion in problem.assertions:
        if (clause := _as_clause(assertion.formula)) is None:
            others.append(assertion)
        else:
            clauses.append(Assertion(assertion.name, clause))
    step = negation_normal_form(problem.rewritten(others))
    for apply in (name_shared_subformulas, miniscope, skolemise, distribute):
        step = step.then(apply)
    return extension(problem, step.problem.rewritten([*clauses, *step.problem.assertions]))


def _as_clause(formula: Formula) -> Formula | None:
    body = formula.body if isinstance(formula, Forall) else formula
    literals = body.args if isinstance(body, Or) else (body,)
    return clause_of(literals) if all(map(is_literal, literals)) else None
