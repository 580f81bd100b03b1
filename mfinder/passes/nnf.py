"""Negation normal form: only ∧, ∨, ∀ and ∃, above literals.

An equivalence needs each side twice, so as a tree the result may be exponentially large. As a DAG
it is linear: each subformula is converted once for each polarity.
"""

from itertools import combinations

from mfinder.logic.arithmetic import Arithmetic
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.syntax import (
    And,
    Apply,
    Distinct,
    Equal,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Quantifier,
)
from mfinder.logic.terms import conjoin, disjoin
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension


def negation_normal_form(problem: Problem) -> Step:
    done: dict[tuple[Formula, bool], Formula] = {}

    def convert(formula: Formula, positive: bool) -> Recursion[Formula]:
        if (formula, positive) not in done:
            done[formula, positive] = yield from push(formula, positive)
        return done[formula, positive]

    def push(formula: Formula, positive: bool) -> Recursion[Formula]:
        match formula, formula.args:
            case Apply() | Equal() | Arithmetic(), _:
                return formula if positive else Not(formula)
            case Not(), [operand]:
                return (yield convert(operand, not positive))  # type: ignore[no-any-return]
            case And() | Or(), args:
                parts = yield from each(convert(arg, positive) for arg in args)
                return conjoin(parts) if isinstance(formula, And) == positive else disjoin(parts)
            case Quantifier(), [body]:
                body = yield convert(body, positive)
                kind = Forall if isinstance(formula, Forall) == positive else Exists
                used = [variable for variable in formula.head if variable in body.free]
                return kind(used, body) if used else body
        simpler, positive = _simpler(formula, positive)
        return (yield convert(simpler, positive))  # type: ignore[no-any-return]

    converted = Definitions(problem).rewrite(lambda formula: [run(convert(formula, True))])
    return extension(problem, converted)


def _simpler(formula: Formula, positive: bool) -> tuple[Formula, bool]:
    """The same formula, nearer to ¬, ∧ and ∨, and its polarity.

    An if-then-else becomes a conjunction under either polarity, which gives fewer clauses.
    """
    match formula, formula.args:
        case Implies(), [premise, conclusion]:
            return Or(Not(premise), conclusion), positive
        case Distinct(), terms:
            return And(*(left != right for left, right in combinations(terms, 2))), positive
        case Iff(), [left, right]:
            return Ite(left, right, Not(right)), positive
        case Ite(), [condition, then, otherwise]:
            if not positive:
                then, otherwise = Not(then), Not(otherwise)
            return And(Or(Not(condition), then), Or(condition, otherwise)), True
    raise AssertionError(f"{formula} mixes terms and formulas")
