"""Miniscoping: push each quantifier inwards as far as it goes (Nonnengart and Weidenbach).

A Skolem function takes an argument for each variable that is free in its ∃, so narrower scopes
give smaller tables. Expects negation normal form.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import Recursion, each, postorder, run
from mfinder.logic.syntax import And, Exists, Forall, Formula, Or, Quantifier, Variable
from mfinder.logic.terms import conjoin, disjoin, operands
from mfinder.passes.clauses import subformulas
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension


def miniscope(problem: Problem) -> Step:
    def narrow(formula: Formula) -> list[Formula]:
        gains = any(isinstance(node, Exists) for node in postorder([formula], subformulas))
        return [run(_miniscope(formula)) if gains else formula]

    return extension(problem, Definitions(problem).rewrite(narrow))


def _miniscope(formula: Formula) -> Recursion[Formula]:
    if isinstance(formula, And | Or):
        parts = operands(formula, type(formula))
        return type(formula)(*(yield from each(map(_miniscope, parts))))
    if not isinstance(formula, Quantifier):
        return formula
    body: Formula = yield _miniscope(formula.body)
    for variable in reversed(formula.head):
        body = yield _push(type(formula), variable, body)
    return body


def _push(kind: type[Quantifier], variable: Variable, body: Formula) -> Recursion[Formula]:
    if variable not in body.free:
        return body
    if isinstance(body, kind):
        inner = yield _push(kind, variable, body.body)
        if isinstance(inner, kind):
            return kind([*inner.head, *body.head], inner.body)
        return kind(body.head, inner)
    if not isinstance(body, And | Or):
        return kind([variable], body)
    join = conjoin if isinstance(body, And) else disjoin
    distributes = kind is (Forall if isinstance(body, And) else Exists)  # ∀ over ∧, or ∃ over ∨
    if distributes:
        return join((yield from each(_push(kind, variable, part) for part in body.args)))
    parts = operands(body, type(body))
    inside = [part for part in parts if variable in part.free]
    outside = [part for part in parts if variable not in part.free]
    if len(inside) == 1:
        return join([*outside, (yield _push(kind, variable, inside[0]))])
    return join([*outside, kind([variable], join(inside))])
