"""Problems with no universal quantifier, which an SMT solver decides with no search over sizes."""

from mfinder.backends.engine import open_euf_engine
from mfinder.formats.smtlib.writer import ENGINE_PREFIX, Printer, write_assertions
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Quantifier
from mfinder.search.routes.euf import solve_in_slices
from mfinder.search.slices import Sliced

_QUANTIFIED_WORK = 2_000_000


def decide(problem: Problem, backend: str) -> Sliced[Interpretation | bool]:
    """A model, or False if there is none. True means that the solver neither gave nor refuted one.

    The solver gets the formulas as written, because clause form hides symmetries that Z3 can use.
    """
    quantified = any(isinstance(node, Quantifier) for node in postorder(problem.formulas))
    printer = Printer(problem.signature, ENGINE_PREFIX)
    engine = open_euf_engine(backend, printer, quantified)
    engine.add(write_assertions(problem, printer))
    if quantified:
        # Z3 may never settle these, and the search over sizes will find a model anyway.
        return engine.solve(_QUANTIFIED_WORK) is not False
    if not (yield from solve_in_slices(engine)):
        return False
    return engine.any_model() or True
