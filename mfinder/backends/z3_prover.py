"""Z3 as a theorem prover for quantified clauses, with its work counted."""

from collections.abc import Sequence
from itertools import groupby

import z3

from mfinder.formats.smtlib.writer import ENGINE_PREFIX, Printer
from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Distinct, Formula, Not
from mfinder.logic.terms import closure, elements_in

_STEPS_PER_WORK = 2
_WORK_PER_INSTANCE = 40
_WORK_PER_CALL, _LETTERS_PER_WORK = 8000, 3


class Prover:
    """Proves claims from some of a problem's clauses. Sorts may be of any size, finite or not.

    Given tables are forgotten, and elements are constants that differ.
    """

    def __init__(self, clauses: Problem) -> None:
        self._context = z3.Context()
        self._printer = printer = Printer(clauses.signature, ENGINE_PREFIX)
        self._preamble = list(printer.declarations())
        elements = sorted(elements_in(clauses.formulas), key=lambda element: element.sort.name)
        for element in elements:
            name, sort = printer.term(element), printer.sort(element.sort)
            self._preamble.append(f"(declare-const {name} {sort})")
        for _, of_one_sort in groupby(elements, lambda element: element.sort):
            self._preamble.append(self._assertion(Distinct(*of_one_sort)))
        self._steps = 0

    def _assertion(self, formula: Formula) -> str:
        return f"(assert {self._printer.term(closure(formula))})"

    def follows(
        self, claim: Formula, clauses: Sequence[Formula], work: int
    ) -> tuple[bool | None, float]:
        """Whether the claim follows, or None if the work ran out. Also the work that was used.

        Z3 counts few steps while it matches patterns, so a call may take far longer than asked.
        """
        text = "\n".join([*self._preamble, *map(self._assertion, [*clauses, Not(claim)])])
        solver = z3.SimpleSolver(ctx=self._context)
        solver.from_string(text)
        solver.set(rlimit=work * _STEPS_PER_WORK)
        solver.set("qi.max_instances", work // _WORK_PER_INSTANCE)
        answer = solver.check()
        before, self._steps = self._steps, solver.statistics().get_key_value("rlimit count")
        used = (self._steps - before) / _STEPS_PER_WORK + len(text) / _LETTERS_PER_WORK
        return None if answer == z3.unknown else bool(answer == z3.unsat), _WORK_PER_CALL + used
