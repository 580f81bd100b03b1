"""Name shared subformulas, so that the DAG can be treated as a tree (Plaisted and Greenbaum).

In negation normal form every subformula is positive, so one direction of the definition is
enough: name(X) → subformula(X). Small subformulas are copied instead, since a name costs a table.
"""

from collections import Counter

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold, postorder
from mfinder.logic.syntax import Formula, Not, Or, Term
from mfinder.logic.terms import in_order
from mfinder.passes.clauses import is_literal, subformulas
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension

_COPIED_LITERALS = 8


def name_shared_subformulas(problem: Problem) -> Step:
    definitions = Definitions(problem)
    nodes = list(postorder(problem.formulas, subformulas))
    uses = Counter(arg for node in nodes for arg in subformulas(node))
    uses.update(problem.formulas)
    done: dict[Term, tuple[Formula, int]] = {node: (node, 1) for node in nodes if is_literal(node)}

    def name(node: Formula, parts: list[tuple[Formula, int]]) -> tuple[Formula, int]:
        """The new formula, and how many literals it has as a tree."""
        formula = node.with_args(part for part, _ in parts)
        literals = sum(count for _, count in parts)
        if uses[node] == 1 or literals <= _COPIED_LITERALS:
            return formula, literals
        atom = definitions.fresh("shared", in_order(formula.free))
        definitions.add(Or(Not(atom), formula))
        return atom, 1

    return extension(problem, definitions.rewrite(lambda formula: [fold(formula, name, done)[0]]))
