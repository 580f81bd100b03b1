"""Flattening: give every nested term a variable, so that each literal speaks of one cell.

p(f(X)) becomes f(X) ≠ Y ∨ p(Y). A flat clause has three kinds of atom, where x, y and z are
variables or elements: p(x, ...), f(x, ...) = y, and y = z. Each variable multiplies the ground
instances by the size of its sort, so equal subterms share one, as do the sides of a disequation.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Not, Term, Variable
from mfinder.passes.clauses import atom_of, clause_of, is_positive
from mfinder.passes.definitions import Definitions
from mfinder.passes.step import Step, extension
from mfinder.passes.unionfind import UnionFind


def flatten(problem: Problem) -> Step:
    return extension(problem, Definitions(problem).rewrite(_flatten))


def _flatten(clause: Formula) -> list[Formula]:
    same: UnionFind[Term] = UnionFind()
    literals = []
    nested: list[Term] = []
    for literal in clause.args:
        atom = atom_of(literal)
        if isinstance(atom, Equal) and not is_positive(literal):
            # The clause only matters where the sides are equal.
            left, right = sorted(
                map(same.find, atom.args), key=lambda t: not isinstance(t, Element)
            )
            if isinstance(right, Element) and left is not right:
                return []
            same.union(left, right)
            nested += atom.args
        else:
            literals.append(literal)
            nested += (
                [a for side in atom.args for a in side.args]
                if isinstance(atom, Equal)
                else atom.args
            )
    named = dict.fromkeys(postorder(nested))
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

    flat_literals = [flat(literal) for literal in literals]
    conditions = [shallow(term) != value(term) for term in named if isinstance(term, Apply)]
    return [clause_of([*conditions, *flat_literals])]
