"""Problems with no universal quantifier, which an SMT solver decides with no search over sizes."""

from mfinder.backends.engine import open_euf_engine
from mfinder.formats.smtlib.writer import Printer, write_assertions
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Quantifier
from mfinder.search.attempts import Sliced
from mfinder.search.euf_route import solve_in_slices


def decide(problem: Problem, backend: str) -> Sliced[Interpretation | bool]:
    """False if there is no model. Else a model, or just True where the solver's cannot be read.

    The solver gets the formulas as written, since Z3 finds symmetries there that clauses hide.
    """
    quantified = any(isinstance(node, Quantifier) for node in postorder(problem.formulas))
    printer = Printer(problem.signature)
    engine = open_euf_engine(backend, printer, quantified)
    engine.add(write_assertions(problem, printer))
    if not (yield from solve_in_slices(engine)):
        return False
    return quantified or engine.any_model() or True
