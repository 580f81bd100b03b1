"""Eliminate pure predicates and unused symbols.

A predicate that is never negated may as well be true everywhere, which satisfies its clauses;
likewise one that is always negated. Dropping those clauses may make other predicates pure.
"""

from collections import Counter, defaultdict

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Formula, Symbol
from mfinder.logic.tables import constant_table
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.passes.step import Step


def eliminate_pure(problem: Problem) -> Step:
    clauses = dict(enumerate(problem.assertions))
    places: defaultdict[Symbol, list[int]] = defaultdict(list)
    uses: Counter[tuple[Symbol, bool]] = Counter()
    for place, assertion in clauses.items():
        for predicate, sign in _signed_predicates(assertion.formula):
            places[predicate].append(place)
            uses[predicate, sign] += 1
    values: dict[Symbol, int] = {}
    candidates = list(places)
    given = set(problem.given)
    while candidates:
        pure = candidates.pop()
        is_mixed = uses[pure, True] and uses[pure, False]
        if pure not in values and pure not in given and not is_mixed:
            values[pure] = int(uses[pure, True] > 0)
            for dropped in [clauses.pop(place) for place in places[pure] if place in clauses]:
                for predicate, sign in _signed_predicates(dropped.formula):
                    uses[predicate, sign] -= 1
                    candidates.append(predicate)

    nodes = postorder(assertion.formula for assertion in clauses.values())
    used = {node.head for node in nodes if isinstance(node, Apply)}
    symbols = problem.signature.symbols

    def undo(model: Interpretation) -> Interpretation:
        gone = [symbol for symbol in problem.unknowns if symbol not in used]
        return model.updated(
            {s.name: constant_table(shape_of(s, model.sizes), values.get(s, 0)) for s in gone}
        )

    smaller = problem.rewritten(clauses.values()).keeping(s for s in symbols if s in used)
    return Step(smaller, undo, keeps_every_model=False)


def _signed_predicates(clause: Formula) -> list[tuple[Symbol, bool]]:
    atoms = ((atom_of(literal), is_positive(literal)) for literal in clause.args)
    return [(atom.head, sign) for atom, sign in atoms if isinstance(atom, Apply)]
