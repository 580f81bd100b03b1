"""Grounding to equality with uninterpreted functions (Vakili and Day's Fortress).

Each element becomes a constant, distinct from the others. Clauses are instantiated with these
constants, but terms stay nested, so only the clause's own variables multiply its instances. Range
formulas keep every function's values among the constants.
"""

from collections.abc import Iterable
from math import prod

from mfinder.ground.given_tables import given_facts
from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Formula, Variable
from mfinder.logic.terms import disjoin, domain_of

MOST_INSTANCES = 10_000_000


def euf_instances(clauses: Problem, sizes: Sizes) -> int:
    """The size of the EUF problem: its clauses' instances, range formulas and given cells."""
    cells = sum(prod(shape_of(s, sizes)) for s in (*clauses.signature.functions, *clauses.given))
    return cells + sum(prod(sizes[v.sort] for v in clause.free) for clause in clauses.formulas)


def euf_formulas(clauses: Problem, sizes: Sizes, constraints: Iterable[Formula]) -> list[Formula]:
    """The formulas whose instances make up the EUF problem."""
    if euf_instances(clauses, sizes) > MOST_INSTANCES:
        raise TooLarge(f"the EUF problem has over {MOST_INSTANCES:,} instances")
    formulas = [*clauses.formulas, *given_facts(clauses, sizes), *constraints]
    for function in clauses.signature.functions:
        cell = function(*(Variable(f"X{n}", sort) for n, sort in enumerate(function.args)))
        formulas.append(disjoin(cell == value for value in domain_of(cell.sort, sizes)))
    return formulas
