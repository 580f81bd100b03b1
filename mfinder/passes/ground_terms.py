"""Name ground terms by constants (Claessen and Sörensson's term definitions).

Flattening spends a variable on each subterm, so p(f(a, g(b)), X) would have five. With the
definitions t1 = g(b) and t2 = f(a, t1), it has two.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Or, Term
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension

_MOST_VALUES = 300  # a constant costs the square of this in clauses


def name_ground_terms(problem: Problem) -> Step:
    definitions = Definitions(problem)
    done: dict[Term, Term] = {}

    def name(node: Term, args: list[Term]) -> Term:
        term = node.with_args(args)
        if not _needs_name(term):
            return term
        constant = definitions.fresh("term", [], term.sort)
        definitions.add(Or(term == constant))
        return constant

    def replace(clause: Formula) -> list[Formula]:
        is_fact = len(clause.args) == 1 and not clause.free
        if is_fact and isinstance(equation := clause.args[0], Equal):
            # A fact such as f(a) = b is a definition already.
            sides = (s.with_args(fold(arg, name, done) for arg in s.args) for s in equation.args)
            return [Or(Equal(*sides))]
        return [fold(clause, name, done)]

    return extension(problem, definitions.rewrite(replace))


def _needs_name(term: Term) -> bool:
    """A cell, whose arguments are all elements, costs one variable: no more than a constant."""
    is_ground_term = isinstance(term, Apply) and not term.head.is_predicate and not term.free
    is_cell = all(isinstance(arg, Element) for arg in term.args)
    return is_ground_term and not is_cell and (term.sort.size or 0) <= _MOST_VALUES
