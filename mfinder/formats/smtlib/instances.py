"""Write every ground instance of some formulas, as a script in QF_UF."""

import re
from collections.abc import Iterator
from itertools import product

from mfinder.formats.smtlib.writer import Printer
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Formula, Term, Variable
from mfinder.logic.terms import domain_of, in_order


def write_instances(formulas: list[Formula], sizes: Sizes, printer: Printer) -> Iterator[str]:
    """The commands, without `check-sat`. Each element is a constant, distinct from the others."""
    words = {sort: list(map(printer.term, domain_of(sort, sizes))) for sort in sizes}
    yield "(set-logic QF_UF)"
    yield from printer.declarations()
    for sort, names in words.items():
        yield from (f"(declare-fun {name} () {printer.sort(sort)})" for name in names)
        if len(names) > 1:
            yield f"(assert (distinct {' '.join(names)}))"
    yield from printer.definitions(formulas)
    for formula in formulas:
        variables = in_order(formula.free)
        template = _template(formula, variables, printer)
        for values in product(*(words[variable.sort] for variable in variables)):
            yield template.format(*values)


def _template(formula: Formula, variables: list[Variable], printer: Printer) -> str:
    """A format string: filling one in is far faster than building and printing a term."""
    holes: dict[Term, str] = {v: f"\0{place}\0" for place, v in enumerate(variables)}
    text = f"(assert {printer.term(formula, holes)})"
    return re.sub(r"\0(\d+)\0", r"{\1}", text.replace("{", "{{").replace("}", "}}"))
