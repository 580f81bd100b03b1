"""Name ground atoms by propositions.

Flattened, p(a, b, c) costs three variables in every clause that has it. With a name, only its
definition pays for them, and clauses without variables become propositional.
"""

from collections import Counter

from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Element, Formula, Not, Or
from mfinder.logic.terms import negate
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension


def name_ground_atoms(problem: Problem) -> Step:
    definitions = Definitions(problem)
    uses = Counter(atom_of(literal) for clause in problem.formulas for literal in clause.args)
    names: dict[Formula, Formula] = {}
    named: dict[Formula, Formula] = {}

    def rename(literal: Formula) -> Formula:
        atom = atom_of(literal)
        if atom.free or uses[atom] < 2 or all(isinstance(arg, Element) for arg in atom.args):
            return literal
        if literal not in named:
            if atom not in names:
                names[atom] = definitions.fresh("atom", [])
            named[literal] = names[atom] if is_positive(literal) else Not(names[atom])
            definitions.add(Or(negate(named[literal]), literal))
        return named[literal]

    return extension(problem, definitions.rewrite(lambda clause: [Or(*map(rename, clause.args))]))
