"""Miniscoping: push each quantifier inwards as far as it goes (Nonnengart and Weidenbach).

A Skolem function takes an argument for each variable that is free in its ∃, so narrower scopes
give smaller tables. Expects negation normal form.
"""

from collections import defaultdict
from collections.abc import Iterable, Set

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import Recursion, each, postorder, run
from mfinder.logic.syntax import And, Exists, Forall, Formula, Or, Quantifier, Term, Variable
from mfinder.logic.terms import conjoin, disjoin, in_order, operands
from mfinder.passes.clauses import subformulas
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension
from mfinder.passes.unionfind import UnionFind
from mfinder.techniques import THRESHOLDS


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
    if len(formula.head) >= THRESHOLDS["prefixes.variables"]:
        return _push_together(type(formula), formula.head, body)
    for variable in reversed(formula.head):
        body = yield _push(type(formula), variable, body)
    return body


def _push_together(kind: type[Quantifier], block: tuple[Variable, ...], body: Formula) -> Formula:
    """One step inwards for a whole block: each variable alone would walk the whole body."""
    if not isinstance(body, And | Or):
        return kind(block, body)
    join = conjoin if isinstance(body, And) else disjoin
    bound = set(block)
    linking = set() if _distributes(kind, body) else bound
    scopes = (join(group) for group in connected(operands(body, type(body)), linking))
    return join(kind(in_order(s.free & bound), s) if s.free & bound else s for s in scopes)


def connected(parts: Iterable[Formula], linking: Set[Variable]) -> list[list[Formula]]:
    """The parts in groups, such that no two groups share one of the linking variables."""
    parts = list(parts)
    classes: UnionFind[Term] = UnionFind()
    for part in parts:
        for variable in part.free & linking:
            classes.union(variable, part)
    groups = defaultdict(list)
    for part in parts:
        groups[classes.find(part)].append(part)
    return list(groups.values())


def _distributes(kind: type[Quantifier], body: Formula) -> bool:
    """∀ distributes over ∧, and ∃ over ∨."""
    return kind is (Forall if isinstance(body, And) else Exists)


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
    if _distributes(kind, body):
        return join((yield from each(_push(kind, variable, part) for part in body.args)))
    parts = operands(body, type(body))
    inside = [part for part in parts if variable in part.free]
    outside = [part for part in parts if variable not in part.free]
    if len(inside) == 1:
        return join([*outside, (yield _push(kind, variable, inside[0]))])
    return join([*outside, kind([variable], join(inside))])
