"""Name an atom that many clauses share, if its terms are of no use elsewhere.

Flattening gives p(f(X)) ∨ p(g(X)) ∨ p(h(X)) three more variables. If f occurs in no other atom,
then all that matters of f(X) is whether p holds of it. With q(X) ↔ p(f(X)) stated once, the
clauses that use q(X) are flat already, and the engine reasons about one atom, not about each value.
"""

from collections import Counter

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Formula, Not, Or, Term
from mfinder.logic.terms import in_order
from mfinder.passes.clauses import atom_of
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension, unchanged
from mfinder.techniques import THRESHOLDS


def name_shared_atoms(problem: Problem) -> Step:
    uses = Counter(atom_of(literal) for clause in problem.formulas for literal in clause.args)
    terms = postorder(arg for atom in uses for arg in atom.args)
    parents = Counter(
        arg.head for node in [*uses, *terms] for arg in node.args if isinstance(arg, Apply)
    )
    given = set(problem.given)

    def deserves_a_name(atom: Formula) -> bool:
        functions = [arg.head for arg in atom.args if isinstance(arg, Apply)]
        is_private = all(parents[f] == 1 and f not in given for f in functions)
        return bool(functions) and is_private and isinstance(atom, Apply) and atom.head not in given

    shared = [atom for atom, count in uses.items() if count > 1 and deserves_a_name(atom)]
    if sum(uses[atom] for atom in shared) < THRESHOLDS["shared.occurrences"]:
        return unchanged(problem)
    definitions = Definitions(problem)
    names: dict[Term, Term] = {}
    for atom in shared:
        name = definitions.fresh("atom", in_order(atom.free))
        definitions.add(Or(Not(name), atom), Or(name, Not(atom)))
        names[atom], names[Not(atom)] = name, Not(name)

    def replace(clause: Formula) -> list[Formula]:
        return [Or(*(names.get(literal, literal) for literal in clause.args))]

    return extension(problem, definitions.rewrite(replace))
