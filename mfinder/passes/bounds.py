"""Upper bounds on sizes. Running out of sizes proves nothing, unless they end at one of these.

Two arguments give a bound. A domain-closure clause, such as X = a ∨ X = b, limits every model.
And clauses stay true in the part of a model that its ground terms denote, so a sort with k ground
terms needs only k elements. With no functions, k is the number of constants.
"""

from collections.abc import Container
from math import inf, prod

from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Equal, Formula, Variable
from mfinder.logic.terms import least_sizes

_BEYOND_REACH = 10**6


def size_bounds(clauses: Problem, monotone: Container[Sort], floors: Sizes) -> dict[Sort, int]:
    """Upper bounds on sizes: if a model has sizes of at least `floors`, one is also within these.

    Sorts with no bound are left out. The inferred sorts of one parent must end up equally large.
    A monotone one can be filled up with twins. Any other must take more elements from the model,
    and the values of functions at those elements then count too.
    """
    sorts = clauses.signature.sorts
    closure = _closure_bounds(clauses) | clauses.structure.sizes
    floors = {**floors, **clauses.structure.sizes}
    named = least_sizes(clauses.formulas)
    terms: dict[Sort, float] = {sort: closure.get(_parent(sort), inf) for sort in sorts}
    while True:
        parents: dict[Sort, float] = {}
        for sort in sorts:
            parent = _parent(sort)
            parents[parent] = max(parents.get(parent, floors.get(parent, 1)), terms[sort])
        size = {sort: terms[sort] if sort in monotone else parents[_parent(sort)] for sort in sorts}
        counts: dict[Sort, float] = {sort: named.get(sort, 0) for sort in sorts}
        for function in clauses.signature.functions:
            counts[function.result] += prod(float(size[arg]) for arg in function.args)
        needed = {sort: max(count, floors.get(sort, 1)) for sort, count in counts.items()}
        better = {
            s: n for s, n in needed.items() if n < min(terms[s], _BEYOND_REACH) and not s.size
        }
        if not better:
            limits = {parent: min(n, closure.get(parent, inf)) for parent, n in parents.items()}
            return {sort: int(n) for sort, n in (size | limits).items() if n < inf}
        terms |= better


def _parent(sort: Sort) -> Sort:
    return sort if sort.size else sort.declared


def _closure_bounds(clauses: Problem) -> dict[Sort, int]:
    bounds = {sort: sort.size for sort in clauses.signature.sorts if sort.size}
    for clause in clauses.formulas:
        if (bound := _closure_bound(clause)) is not None:
            sort = _parent(next(iter(clause.free)).sort)
            bounds[sort] = min(bound, bounds.get(sort, bound))
    return bounds


def _closure_bound(clause: Formula) -> int | None:
    """The largest size that a clause such as X = a ∨ X = b ∨ X = Y allows; None for other clauses.

    With an element for each of its sides, the variables can differ from all the other sides.
    """
    if len({_parent(variable.sort) for variable in clause.free}) != 1:
        return None
    for literal in clause.args:
        if not isinstance(literal, Equal) or not literal.free or literal.args[0] is literal.args[1]:
            return None
    sides = {side for literal in clause.args for side in literal.args}
    flat = all(isinstance(side, Variable) or not side.free for side in sides)
    return len(sides) - 1 if flat else None
