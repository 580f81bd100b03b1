"""Grounding to equality with uninterpreted functions (Vakili and Day's Fortress).

Each element becomes a constant, distinct from the others. Clauses are instantiated with these
constants, but terms stay nested, so only the clause's own variables multiply its instances. Range
formulas keep every function's values among the constants.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from math import prod

from mfinder.formats.smtlib.writer import Printer
from mfinder.ground.given_tables import given_facts
from mfinder.ground.layout import TooLarge
from mfinder.logic.interpretation import shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Formula, Term, Variable
from mfinder.logic.terms import disjoin, domain_of, in_order

MOST_INSTANCES = 10_000_000


def euf_instances(clauses: Problem, sizes: Sizes) -> int:
    """Of the clauses and the range formulas, and one fact for each given cell."""
    cells = sum(prod(shape_of(s, sizes)) for s in (*clauses.signature.functions, *clauses.given))
    return cells + sum(prod(sizes[v.sort] for v in clause.free) for clause in clauses.formulas)


class EufProblem:
    def __init__(
        self, clauses: Problem, sizes: Sizes, constraints: Iterable[Formula], printer: Printer
    ) -> None:
        if euf_instances(clauses, sizes) > MOST_INSTANCES:
            raise TooLarge(f"the EUF problem has over {MOST_INSTANCES:,} instances")
        self._printer = printer
        self._elements = {sort: domain_of(sort, sizes) for sort in sizes}
        self._formulas = [*clauses.formulas, *given_facts(clauses, sizes), *constraints]
        for function in clauses.signature.functions:
            cell = function(*(Variable(f"X{n}", sort) for n, sort in enumerate(function.args)))
            self._formulas.append(disjoin(cell == value for value in self._elements[cell.sort]))

    def lines(self) -> Iterator[str]:
        """SMT-LIB commands, without `check-sat`."""
        printer = self._printer
        words = {sort: list(map(printer.term, domain)) for sort, domain in self._elements.items()}
        yield "(set-logic QF_UF)"
        yield from printer.declarations()
        for sort, names in words.items():
            yield from (f"(declare-fun {name} () {printer.sort(sort)})" for name in names)
            if len(names) > 1:
                yield f"(assert (distinct {' '.join(names)}))"
        yield from printer.definitions(self._formulas)
        for formula in self._formulas:
            variables = in_order(formula.free)
            template = self._template(formula, variables)
            for values in product(*(words[variable.sort] for variable in variables)):
                yield template.format(*values)

    def _template(self, formula: Formula, variables: list[Variable]) -> str:
        """A format string: filling one in is far faster than building and printing a term."""
        holes: dict[Term, str] = {v: f"\0{place}\0" for place, v in enumerate(variables)}
        text = f"(assert {self._printer.term(formula, holes)})"
        return re.sub(r"\0(\d+)\0", r"{\1}", text.replace("{", "{{").replace("}", "}}"))
