"""Write a model as a TPTP interpretation: a formula that fixes the domains and every cell."""

from collections.abc import Iterator

from mfinder.formats.tptp.writer import Printer, quote
from mfinder.logic.model import Model
from mfinder.logic.names import Names
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Element,
    Formula,
    Not,
    Or,
    Symbol,
    Term,
    Variable,
    equal,
)
from mfinder.logic.tables import Table, is_huge


def write_interpretation(model: Model, name: str) -> Iterator[str]:
    signature, interpretation = model.signature, model.interpretation
    printer = Printer(signature, interpretation.sizes, _spellings(model))
    yield from printer.declarations()
    formulas = [formula for sort in signature.sorts for formula in printer.domain(sort)]
    for symbol in (*signature.functions, *signature.predicates):
        if not printer.is_object(symbol):
            formulas += _mappings(symbol, interpretation.tables[symbol.name])
    body = "\n    & ".join(map(printer.formula, formulas or [TRUE]))
    yield f"{printer.language}({quote(name)}, interpretation,\n    ( {body} ) )."


def _spellings(model: Model) -> dict[Element, str]:
    """An "object" differs from every other, so it must itself name the element that it denotes."""
    signature, interpretation = model.signature, model.interpretation
    printer = Printer(signature, interpretation.sizes)
    spelled = {}
    if printer.language == "fof":
        names = Names(literal.strip('"') for literal in signature.literals)
        spelled = {element: f'"{names.like(str(element))}"' for element in printer.elements}
    for symbol in signature.symbols:
        if printer.is_object(symbol):
            index = int(interpretation.tables[symbol.name].lookup([]))
            spelled[Element(symbol.result, index)] = symbol.name
    return spelled


def _value(sort: Sort, index: int) -> Term:
    return (FALSE, TRUE)[index] if sort is BOOL else Element(sort, index)


def _mapping(term: Term, index: int) -> Formula:
    if term.sort is BOOL:
        return term if index else Not(term)
    return equal(term, Element(term.sort, index))


def _mappings(symbol: Symbol, table: Table) -> Iterator[Formula]:
    if not is_huge(table.shape):
        for cell, value in table.dense().cells():
            yield _mapping(symbol(*map(_value, symbol.args, cell)), value)
        return
    # A huge table: its entries, and "a cell is one of those, or has the default".
    sparse = table.sparse()
    variables = [Variable(f"X{place}", sort) for place, sort in enumerate(symbol.args, 1)]
    listed = []
    for cell, value in sorted(sparse.entries.items()):
        args = list(map(_value, symbol.args, cell))
        yield _mapping(symbol(*args), value)
        listed.append(And(*map(equal, variables, args)))
    yield Or(*listed, _mapping(symbol(*variables), sparse.default))
