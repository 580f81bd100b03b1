"""Eliminate definitions that nothing needs.

∀X. p(X) ↔ φ(X) constrains nothing if p occurs nowhere else: its table can be computed afterwards.
The same goes for f(X) = t(X). If p occurs elsewhere only positively, p → φ is all that is needed,
since computing p afterwards can only make it true more often; and likewise negatively.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from mfinder.logic.evaluation import Evaluator
from mfinder.logic.extents import extent
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.polarity import occurrences
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Equal, Forall, Formula, Iff, Implies, Symbol, Term, Variable
from mfinder.logic.tables import Table
from mfinder.logic.terms import closure
from mfinder.passes.step import Step, unchanged

_MOST_ARGUMENTS = 4  # of a table that is computed cell by cell; a predicate may have more
_ROUNDS = 5  # dropping one definition may free those that it uses


@dataclass(frozen=True, eq=False)
class _Definition:
    head: Apply
    variables: list[Variable]
    body: Term

    def table(self, evaluator: Evaluator) -> Table:
        if len(self.variables) > _MOST_ARGUMENTS:
            return extent(self.body, self.variables, evaluator)
        return evaluator.table(self.body, self.variables)


def eliminate_definitions(problem: Problem) -> Step:
    assertions = dict(enumerate(problem.assertions))
    waiting = [(place, d) for place, a in assertions.items() for d in _definitions(a.formula)]
    if not waiting:
        return unchanged(problem)
    mentions = {place: _mentions(assertion.formula) for place, assertion in assertions.items()}
    uses = Counter(mention for own in mentions.values() for mention in own)
    eliminated: dict[int, _Definition] = {}
    for _ in range(_ROUNDS):
        for place, definition in reversed(waiting):
            symbol, head, body = definition.head.head, definition.head, definition.body
            # The definition itself mentions its symbol once each way.
            positive, negative = uses[symbol, True] > 1, uses[symbol, False] > 1
            is_needed = (positive and negative) if symbol.is_predicate else (positive or negative)
            if place in eliminated or is_needed:
                continue
            eliminated[place] = definition
            old = assertions.pop(place)
            uses.subtract(mentions[place])
            if positive or negative:
                half = closure(Implies(head, body) if positive else Implies(body, head))
                assertions[place] = replace(old, formula=half)
                uses.update(_mentions(half))

    def undo(model: Interpretation) -> Interpretation:
        tables = dict(model.tables)
        for definition in reversed(eliminated.values()):
            # Handing over every table each time would be quadratic.
            read = {symbol.name: tables[symbol.name] for symbol, _ in _mentions(definition.body)}
            evaluator = Evaluator(replace(model, tables=read))
            tables[definition.head.head.name] = definition.table(evaluator)
        return model.updated(tables)

    smaller = problem.rewritten(assertions[place] for place in sorted(assertions))
    return Step(smaller, undo, keeps_every_model=False)


def _mentions(formula: Formula) -> list[tuple[Symbol, bool]]:
    nodes = occurrences([formula])
    return list(dict.fromkeys((node.head, sign) for node, sign in nodes if isinstance(node, Apply)))


def _definitions(formula: Formula) -> Iterator[_Definition]:
    while isinstance(formula, Forall):
        formula = formula.body
    if not isinstance(formula, Equal | Iff):
        return
    left, right = formula.args
    for head, body in ((left, right), (right, left)):
        variables = list(dict.fromkeys(arg for arg in head.args if isinstance(arg, Variable)))
        is_general = len(variables) == len(head.args) and body.free <= head.free
        if (
            isinstance(head, Apply)
            and is_general
            and (head.head.is_predicate or len(variables) <= _MOST_ARGUMENTS)
            and all(n.head is not head.head for n in postorder([body]))
        ):
            yield _Definition(head, variables, body)
