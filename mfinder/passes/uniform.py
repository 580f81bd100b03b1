"""Eliminate the predicates that a unit clause makes true everywhere, or false everywhere.

With p(X, Y) as a fact, a clause with p(s, t) is true, and ¬p(s, t) can be struck out of any other.
That may leave another such fact. This is unit propagation, for whole tables at once.
"""

from collections import defaultdict
from dataclasses import replace

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Formula, Or, Symbol
from mfinder.logic.tables import constant_table
from mfinder.passes.clauses import atom_of, is_general, is_positive
from mfinder.passes.step import Step, unchanged


def eliminate_uniform(problem: Problem) -> Step:
    given = set(problem.given)
    units = [place for place, clause in enumerate(problem.formulas) if len(clause.args) == 1]
    if not any(is_general(atom_of(problem.assertions[place].formula.args[0])) for place in units):
        return unchanged(problem)
    clauses = {place: dict.fromkeys(clause.args) for place, clause in enumerate(problem.formulas)}
    occurrences: defaultdict[object, list[tuple[int, Formula]]] = defaultdict(list)
    for place, literals in clauses.items():
        for literal in literals:
            occurrences[atom_of(literal).head].append((place, literal))
    values: dict[Symbol, bool] = {}
    while units:
        if len(literals := clauses.get(units.pop(), {})) != 1:
            continue
        (fact,) = literals
        if not is_general(atom_of(fact)) or (predicate := atom_of(fact).head) in given:
            continue
        values[predicate] = is_positive(fact)
        for place, literal in occurrences[predicate]:
            if is_positive(literal) == values[predicate]:
                clauses.pop(place, None)
            elif place in clauses:
                del clauses[place][literal]
                units.append(place)

    def undo(model: Interpretation) -> Interpretation:
        return model.updated(
            {p.name: constant_table(shape_of(p, model.sizes), value) for p, value in values.items()}
        )

    smaller = problem.rewritten(
        replace(problem.assertions[place], formula=Or(*literals))
        for place, literals in clauses.items()
    )
    symbols = (symbol for symbol in problem.signature.symbols if symbol not in values)
    return Step(smaller.keeping(symbols), undo, keeps_every_model=False)
