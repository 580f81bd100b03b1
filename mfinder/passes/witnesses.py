"""Existential quantifiers as disjunctions: ∃Y. φ(X, Y) becomes w(X, e₁) ∨ … ∨ w(X, eₙ).

The new predicate w marks witnesses: w(X, Y) → φ(X, Y). A Skolem function tells a search nothing
until its cell is filled. But w becomes false as soon as φ does, and the disjunction then fails.
The result is right at one choice of sizes only. Expects negation normal form.
"""

from itertools import product
from math import prod

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import Sizes, size_of
from mfinder.logic.syntax import Exists, Not, Or, Term
from mfinder.logic.terms import domain_of, in_order, substitute
from mfinder.passes.clauses import is_literal
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension

_MOST_DISJUNCTS = 100


def list_witnesses(problem: Problem, sizes: Sizes) -> Step:
    definitions = Definitions(problem)

    def expand(node: Term, args: list[Term]) -> Term:
        node = node.with_args(args)
        if not isinstance(node, Exists):
            return node
        if prod(size_of(variable.sort, sizes) for variable in node.head) > _MOST_DISJUNCTS:
            return node
        case = node.body
        if not is_literal(case):
            case = definitions.fresh("witness", in_order(node.body.free))
            definitions.add(Or(Not(case), node.body))
        rows = product(*(domain_of(variable.sort, sizes) for variable in node.head))
        return Or(*(substitute(case, dict(zip(node.head, row, strict=True))) for row in rows))

    done: dict[Term, Term] = {}
    return extension(problem, definitions.rewrite(lambda formula: [fold(formula, expand, done)]))
