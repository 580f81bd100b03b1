"""Write a model as a TPTP interpretation: a formula that fixes the domains and every cell."""

from collections.abc import Iterator
from operator import getitem

from mfinder.formats.tptp.writer import Printer, quote
from mfinder.logic.arithmetic import Numeral
from mfinder.logic.model import Denotation, Model
from mfinder.logic.names import Names
from mfinder.logic.sorts import BOOL, INT, Sort
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Element,
    Formula,
    Iff,
    Not,
    Or,
    Term,
    Variable,
    equal,
)


def write_interpretation(model: Model, name: str) -> Iterator[str]:
    signature, interpretation = model.signature, model.interpretation
    printer = Printer(signature, interpretation.sizes, _spellings(model), model.domain)
    yield from printer.declarations()
    if INT in signature.sorts:
        yield f"% Int ranges over {interpretation.integers[0]}..{interpretation.integers[-1]}"
    formulas = [f for sort in signature.sorts if sort is not INT for f in printer.domain(sort)]
    for symbol in (*signature.functions, *signature.predicates):
        if not printer.is_object(symbol):
            formulas += _mappings(model[symbol])
    body = "\n    & ".join(map(printer.formula, formulas or [TRUE]))
    yield f"{printer.language}({quote(name)}, interpretation,\n    ( {body} ) )."


def _spellings(model: Model) -> dict[Element, str]:
    """An "object" differs from every other, so it must itself name the element that it denotes."""
    signature, interpretation = model.signature, model.interpretation
    printer = Printer(signature, interpretation.sizes)
    spelled = {}
    if printer.language == "fof":
        names = Names(literal.strip('"') for literal in signature.literals)
        spelled = {
            element: f'"{names.like(_inside_quotes(model, element))}"'
            for element in printer.elements
        }
    for symbol in signature.symbols:
        if printer.is_object(symbol):
            index = int(interpretation.tables[symbol.name].lookup([]))
            spelled[Element(symbol.result, index)] = symbol.name
    return spelled


def _inside_quotes(model: Model, element: Element) -> str:
    name = str(model.domain(element.sort)[element.index]).replace("\n", " ").replace("\r", " ")
    return name.replace("\\", "\\\\").replace('"', '\\"')


def _mappings(denotation: Denotation) -> Iterator[Formula]:
    symbol, table = denotation.symbol, denotation.table
    integers = denotation.model.interpretation.integers

    def value(sort: Sort, index: int) -> Term:
        if sort is INT:
            return Numeral(integers[index])
        return (FALSE, TRUE)[index] if sort is BOOL else Element(sort, index)

    def mapping(term: Term, index: int) -> Formula:
        if term.sort is BOOL:
            return term if index else Not(term)
        return equal(term, value(term.sort, index))

    if denotation.default is None and INT not in symbol.args:
        for cell, index in table.dense().cells():
            yield mapping(symbol(*map(value, symbol.args, cell)), index)
        return
    # Too many cells to list: the entries, and "a cell is one of those, or has the default".
    sparse = denotation.listing
    places = range(len(symbol.args)) if denotation.reads is None else denotation.reads
    variables = [Variable(f"X{place}", sort) for place, sort in enumerate(symbol.args, 1)]
    if denotation.reads and sparse.entries and symbol.is_predicate:
        # One equivalence, so that the arguments that make no difference are written only once.
        tests = [
            [equal(variables[p], value(symbol.args[p], i)) for i in range(table.shape[p])]
            for p in places
        ]
        cases = (And(*map(getitem, tests, cell)) for cell in sorted(sparse.entries))
        yield Iff(mapping(symbol(*variables), 1 - sparse.default), Or(*cases))
        return
    exceptions = []
    for cell, index in sorted(sparse.entries.items()):
        fixed = {variables[p]: value(symbol.args[p], i) for p, i in zip(places, cell, strict=True)}
        yield mapping(symbol(*(fixed.get(variable, variable) for variable in variables)), index)
        exceptions.append(And(*map(equal, fixed, fixed.values())))
    yield Or(*exceptions, mapping(symbol(*variables), sparse.default))
