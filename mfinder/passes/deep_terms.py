"""Name the deep subterms of large clauses by functions of their variables.

A clause with a hundred subterms flattens to a hundred variables, too tangled to split well. But
each subterm depends on only a few of the clause's own. With t(X) = f(g(X), h(X)) defined once, a
clause needs one variable for it, and other clauses can share the name.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold, postorder
from mfinder.logic.sorts import BOOL
from mfinder.logic.syntax import Apply, Formula, Or, Term
from mfinder.logic.terms import substitute
from mfinder.passes.clauses import standard_variables
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension
from mfinder.techniques import THRESHOLDS

_MOST_ARGUMENTS = 3


def name_deep_terms(problem: Problem) -> Step:
    definitions = Definitions(problem)
    names: dict[Term, Term] = {}

    def name(node: Term, args: list[Term]) -> Term:
        term = node.with_args(args)
        narrow = term.sort is not BOOL and 0 < len(term.free) <= _MOST_ARGUMENTS
        if not narrow or _applications(term) < THRESHOLDS["deep.term"]:
            return term
        standard = standard_variables([term])
        if (key := substitute(term, standard)) not in names:
            names[key] = definitions.fresh("term", list(standard.values()), term.sort)
            definitions.add(Or(key == names[key]))
        return names[key].with_args(standard)

    def replace(clause: Formula) -> list[Formula]:
        is_large = clause.free and _applications(clause) > THRESHOLDS["deep.large_clause"]
        return [fold(clause, name) if is_large else clause]

    return extension(problem, definitions.rewrite(replace))


def _applications(term: Term) -> int:
    return sum(isinstance(node, Apply) and node.sort is not BOOL for node in postorder([term]))
