"""Z3 as a solver for equality with uninterpreted functions."""

from collections.abc import Iterable
from typing import Any

import z3

from mfinder.formats.smtlib.writer import Printer
from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Element
from mfinder.logic.tables import table_of
from mfinder.logic.terms import domain_of

_STEPS_PER_WORK = 4
_MOST_STEPS = 2**32 - 1


class Z3Euf:
    """An `EufEngine`. The printer is the one that wrote the commands, and knows their names."""

    def __init__(self, printer: Printer, quantified: bool = False) -> None:
        self._printer = printer
        self._context = z3.Context()
        self._solver = z3.SolverFor("UF" if quantified else "QF_UF", ctx=self._context)
        # Else a table's entries may be folded into a formula.
        z3.set_param("model.compact", False)

    def add(self, commands: Iterable[str]) -> None:
        self._solver.from_string("\n".join(commands))

    def solve(self, work: float) -> bool | None:
        steps = work * _STEPS_PER_WORK
        self._solver.set(rlimit=int(steps) if steps < _MOST_STEPS else 0)  # 0 is no limit
        answer = self._solver.check()
        return None if answer == z3.unknown else bool(answer == z3.sat)

    def model(self, sizes: Sizes) -> Interpretation:
        model = self._solver.model()

        def value(element: Element) -> Any:
            constant = z3.Const(self._printer.word(element), self._sort(element.sort))
            return model.eval(constant, model_completion=True)

        domains = {sort: list(map(value, domain_of(sort, sizes))) for sort in sizes}
        return self._interpretation(model, domains)

    def any_model(self) -> Interpretation | None:
        model, sorts = self._solver.model(), self._printer.signature.sorts
        domains = {sort: list(model.get_universe(self._sort(sort)) or ()) for sort in sorts}
        return self._interpretation(model, domains)

    def _interpretation(self, model: Any, domains: dict[Sort, list[Any]]) -> Interpretation:
        declared = {declaration.name(): declaration for declaration in model.decls()}
        truths = [z3.BoolVal(truth, self._context) for truth in (False, True)]
        index = {
            v.get_id(): i for domain in (truths, *domains.values()) for i, v in enumerate(domain)
        }
        sizes = {sort: max(1, len(domain)) for sort, domain in domains.items()}
        tables = {}
        for symbol in self._printer.signature.symbols:
            declaration = declared.get(self._printer.symbol_names[symbol])
            *rows, default = _rows(model, declaration)
            entries = {}
            for row in rows:
                # Z3 may have elements beyond the domain, which no cell inside it takes.
                if all(value.get_id() in index for value in row):
                    *cell, value = (index[value.get_id()] for value in row)
                    entries[tuple(cell)] = value
            otherwise = 0 if default is None else index.get(default.get_id(), 0)
            tables[symbol.name] = table_of(shape_of(symbol, sizes), entries, otherwise)
        return Interpretation(sizes, tables)

    def _sort(self, sort: Sort) -> Any:
        return z3.DeclareSort(self._printer.sort_names[sort], self._context)


def _rows(model: Any, declaration: Any) -> list[Any]:
    """A symbol's entries, then its default value, which is None if any will do."""
    if declaration is None:
        return [None]
    meaning = model.get_interp(declaration)
    return meaning.as_list() if isinstance(meaning, z3.FuncInterp) else [meaning]
