"""Monotone sorts (Claessen, Lillieström and Smallbone): those whose domain can always grow.

To grow a model, add a twin of an element: one that every table treats like the original. Only a
literal X = t can tell twins apart, so a sort is monotone if no variable of it is *naked*, as X is
there.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Equal, Variable


def monotone_sorts(clauses: Problem) -> frozenset[Sort]:
    naked = {
        side.sort
        for clause in clauses.formulas
        for literal in clause.args
        if isinstance(literal, Equal)
        for side in literal.args
        if isinstance(side, Variable)
    }
    return frozenset(s for s in clauses.signature.sorts if s not in naked and s.size is None)
