"""Skolemisation: ∃Y. φ(X, Y) becomes φ(X, sk(X)), where the new function sk picks the witness.

Universal variables are renamed apart on the way. Expects negation normal form.
"""

from mfinder.logic.names import Names
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.syntax import And, Exists, Forall, Formula, Or, Term, Variable
from mfinder.logic.terms import in_order, operands, substitute
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension


def skolemise(problem: Problem) -> Step:
    definitions = Definitions(problem)

    def convert(formula: Formula, values: dict[Variable, Term], names: Names) -> Recursion[Formula]:
        values = {variable: values[variable] for variable in formula.free if variable in values}
        if isinstance(formula, And | Or):
            parts = operands(formula, type(formula))
            return type(formula)(*(yield from each(convert(p, values, names) for p in parts)))
        if isinstance(formula, Forall):
            renamed = {old: Variable(names.like(old.name), old.sort) for old in formula.head}
            return Forall(renamed.values(), (yield convert(formula.body, values | renamed, names)))
        if isinstance(formula, Exists):
            outer = in_order({v for free in formula.free for v in values.get(free, free).free})
            witnesses = {old: definitions.fresh("sk", outer, old.sort) for old in formula.head}
            return (yield convert(formula.body, values | witnesses, names))  # type: ignore[no-any-return]
        return substitute(formula, values)

    def replace(formula: Formula) -> list[Formula]:
        return [run(convert(formula, {}, Names(variable.name for variable in formula.free)))]

    return extension(problem, definitions.rewrite(replace))
