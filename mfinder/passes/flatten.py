"""Flattening: give every nested term a variable, so that each literal speaks of one cell.

p(f(X)) becomes f(X) ≠ Y ∨ p(Y). A flat clause has three kinds of atom, where x, y and z are
variables or elements: p(x, ...), f(x, ...) = y, and y = z. Each variable multiplies the ground
instances by the size of its sort, so equal subterms share one, as do the sides of a disequation.
"""

from collections.abc import Container, Sequence

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Not, Or, Symbol, Term, Variable
from mfinder.passes.clauses import atom_of, clause_of, is_positive
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension
from mfinder.passes.unionfind import UnionFind


def flatten(problem: Problem) -> Step:
    given = set(problem.given)
    literals = {literal for clause in problem.formulas for literal in clause.args}
    names = {
        literal: [variable.head[0] for variable in atom_of(literal).args]
        for literal in filter(_is_plain, literals)
    }

    def flat(clause: Formula) -> list[Formula]:
        if not all(literal in names for literal in clause.args):
            return _flatten(clause, given)
        # It is flat already. In a standard order, more clauses can be grounded together.
        return [Or(*sorted(clause.args, key=names.__getitem__))]

    return extension(problem, Definitions(problem).rewrite(flat))


def _is_plain(literal: Formula) -> bool:
    atom = atom_of(literal)
    return isinstance(atom, Apply) and all(isinstance(arg, Variable) for arg in atom.args)


def _flatten(clause: Formula, given: Container[Symbol]) -> list[Formula]:
    # The clause only matters where the sides of each disequation are equal.
    same: UnionFind[Term] = UnionFind()
    for disequation in filter(_is_disequation, clause.args):
        # An element goes left, so that it stands for its class. Two of them make the clause true.
        sides = map(same.find, atom_of(disequation).args)
        left, right = sorted(sides, key=lambda side: not isinstance(side, Element))
        if isinstance(right, Element) and left is not right:
            return []
        same.union(left, right)
    named = dict.fromkeys(
        postorder(term for literal in clause.args for term in _nested(literal, given))
    )
    variables: dict[Term, Variable] = {}

    def value(term: Term) -> Term:
        term = same.find(term)
        if isinstance(term, Element):
            return term
        if term not in variables:
            variables[term] = Variable(f"X{len(variables) + 1}", term.sort)
        return variables[term]

    def shallow(term: Term) -> Term:
        return term.with_args(map(value, term.args))

    def flat(literal: Formula) -> Formula:
        if not isinstance(literal, Equal):
            return shallow(literal) if is_positive(literal) else Not(shallow(literal.args[0]))
        # One side may stay an application, which saves its variable.
        left, right = sorted(literal.args, key=lambda t: t in named or not isinstance(t, Apply))
        if left is right or left in named or not isinstance(left, Apply):
            named.update(dict.fromkeys(literal.args))
            return value(left) == value(right)
        named[right] = None
        return shallow(left) == value(right)

    literals = [flat(literal) for literal in clause.args if not _is_disequation(literal)]
    conditions = [shallow(term) != value(term) for term in named if isinstance(term, Apply)]
    return [clause_of([*conditions, *literals])]


def _is_disequation(literal: Formula) -> bool:
    return isinstance(literal, Not) and isinstance(literal.args[0], Equal)


def _nested(literal: Formula, given: Container[Symbol]) -> Sequence[Term]:
    """The terms of a literal that need a variable in any case."""
    if isinstance(literal, Equal):
        # A given function gets a variable too. f(X) ≠ Y is false for one Y in each cell, while
        # f(X) = Y is false for all of the others, and the grounder lists where a literal is false.
        looked_up = [
            side for side in literal.args if isinstance(side, Apply) and side.head in given
        ]
        return [*(arg for side in literal.args for arg in side.args), *looked_up]
    return atom_of(literal).args
