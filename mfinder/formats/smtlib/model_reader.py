"""Read a response to get-model: mfinder's, cvc5's or Z3's.

The standard gives no way to list a sort's elements. They are the abstract values that the
response mentions or declares, and as many as a comment `; cardinality of S is N` counts.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from mfinder.formats.datatypes import Constructor
from mfinder.formats.parsing.trees import Token
from mfinder.formats.scope import Macro
from mfinder.formats.smtlib.declarations import Declarations
from mfinder.formats.smtlib.expressions import (
    Expression,
    List,
    is_symbol,
    name_of,
    read_expressions,
    reading,
    spell,
)
from mfinder.formats.smtlib.model_writer import ModelNames
from mfinder.formats.smtlib.terms import TermReader
from mfinder.formats.smtlib.writer import quote
from mfinder.formats.source import Source
from mfinder.formats.tabulate import StatedCells, integer_tables, stated_range
from mfinder.logic.errors import Inappropriate, InputError, ParseError, SortError
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.guards import bound_quantifiers
from mfinder.logic.interpretation import Interpretation, all_sizes, shape_of
from mfinder.logic.model import Model
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import BOOL, INT, Sizes, Sort, size_of
from mfinder.logic.syntax import FALSE, TRUE, And, Element, Equal, Iff, Ite, Not, Or, Symbol, Term
from mfinder.logic.tables import Cell, DenseTable, Table, is_huge, table_of, widened
from mfinder.logic.terms import operands

_DEFINITION_DEPTH = 50
_ITEM = r"assert|forall|(declare|define)-(fun|const)|define-funs?-rec"
_CARDINALITY = re.compile(r";[^\S\n]*cardinality\s+of\s(.*)")


def read_smtlib_model(source: Source, signature: Signature, integers: range | None = None) -> Model:
    response = _Response(source, signature)
    macros = {symbol: response.definition_of(symbol) for symbol in signature.symbols}
    claims = [(claim, response.term(claim, BOOL)) for claim in response.claims]
    response.complete_domains()
    elements = response.elements
    sizes = all_sizes(signature, {sort: max(1, len(names)) for sort, names in elements.items()})
    tables = _datatype_tables(signature, sizes)
    evaluator = Evaluator(Interpretation(sizes, dict(tables)))
    numeric = {s: m for s, m in macros.items() if m and INT in (*s.args, s.result)}
    try:
        cells = {s: _integer_cells(m, sizes, evaluator) for s, m in numeric.items()}
        integers, restored, outside = integer_tables(
            cells, stated_range(source.text) or integers, sizes
        )
    except InputError as error:
        raise source.place(error, 0) from None
    tables |= restored
    if INT in sizes:
        sizes[INT] = len(integers)
    for symbol, macro in macros.items():
        if macro is not None and symbol not in numeric:
            tables[symbol.name] = _tabulate(macro, shape_of(symbol, sizes), evaluator)
        elif symbol.name not in tables:
            raise source.place(InputError(f"the model does not define {symbol.name}"), None)
    names = {sort: list(each) for sort, each in elements.items() if each}
    interpretation = Interpretation(sizes, tables, integers, outside)
    for claim, formula in claims:
        with reading(source, claim):
            if not Evaluator(interpretation).value(bound_quantifiers(formula, integers)):
                raise InputError("the model contradicts this formula of its own")
    return Model(signature, interpretation, names)


class _KnownSorts(Declarations):
    def __init__(self, source: Source, signature: Signature, names: ModelNames) -> None:
        super().__init__(source)
        self.by_spelling = {names.sort(sort): sort for sort in (BOOL, *signature.sorts)}

    def _sort(self, expression: Expression, *_: Any, **__: Any) -> Sort:
        spelled = quote(name_of(expression)) if is_symbol(expression) else spell(expression)
        if spelled not in self.by_spelling:
            raise SortError(f"the problem has no sort {spelled[:40]}")
        return self.by_spelling[spelled]


class _Response(TermReader):
    """Reads terms in which a name is an element, a constructor or another of the definitions."""

    def __init__(self, source: Source, signature: Signature) -> None:
        self._signature, self._names = signature, ModelNames(signature)
        self._sorts = _KnownSorts(source, signature, self._names)
        super().__init__(source, self._sorts)
        self.elements: dict[Sort, dict[str, None]] = {sort: {} for sort in signature.sorts}
        self._unread: dict[str, List] = {}
        self._meanings: dict[str, Macro] = {}
        self._depth = 0
        self.claims: list[Expression] = []
        """The formulas with which Z3 lists the elements of a sort."""
        expressions = list(read_expressions(source))
        # The output for a script has several answers, of which the last counts.
        answers = [e for e in expressions if e in ("sat", "unsat", "unknown")]
        if answers and answers[-1] != "sat":
            raise source.place(InputError("this answer holds no model"), answers[-1].start_pos)
        start = answers[-1].start_pos if answers else 0
        self._counts = self._stated_counts(start)
        for sort, count in self._counts.items():
            # Our own values keep their numbers, whichever is mentioned first.
            if self._names.element(sort, 0).strip("|").removesuffix("0") in source.text:
                self._fill(sort, count)
        for item in _items(e for e in expressions if e.start_pos >= start):
            with reading(source, item):
                self._note(item)

    def complete_domains(self) -> None:
        """Add the elements that are counted but not mentioned, once all terms are read."""
        for sort, count in self._counts.items():
            self._fill(sort, count)
            if (found := len(self.elements[sort])) > count:
                error = InputError(
                    f"the cardinality of {sort} is {count}, but it has {found} values"
                )
                raise self._source.place(error, None)

    def _stated_counts(self, start: int) -> dict[Sort, int]:
        """These comments are part of the model, so one that cannot be read is an error."""
        sorts = {s.replace("\n", " "): sort for s, sort in self._sorts.by_spelling.items()}
        counts: dict[Sort, int] = {}
        for comment in _CARDINALITY.finditer(self._source.text, start):
            parts = re.fullmatch(r"(.*\S)\s+is\s+([0-9]{1,6})", comment[1].strip())
            if parts is None or (sort := sorts.get(parts[1], BOOL)) is BOOL:
                error = InputError(
                    "expected `cardinality of SORT is N`, with a sort of the problem"
                )
                raise self._source.place(error, comment.start())
            if counts.setdefault(sort, int(parts[2])) != int(parts[2]):
                raise self._source.place(
                    InputError(f"{sort} has two cardinalities"), comment.start()
                )
        return counts

    def _fill(self, sort: Sort, count: int) -> None:
        for index in range(count):
            if len(self.elements[sort]) < count:
                self._add_element(self._names.element(sort, index).strip("|"), sort)

    def definition_of(self, symbol: Symbol) -> Macro | None:
        macro = self._defined(self._names.symbol(symbol).strip("|"))
        if macro and (macro.args, macro.body.sort) != (symbol.args, symbol.result):
            raise self._source.place(SortError(f"the model's definition is not of {symbol}"), None)
        return macro

    def _note(self, item: Expression) -> None:
        match item:
            case List(["define-fun", name, _, _, _]):
                if spell(self._unread.setdefault(name_of(name), item)) != spell(item):
                    raise InputError(f"the model defines {name} twice")
            case ["declare-fun", name, [], sort]:
                self._add_element(name_of(name), self._sorts.sort(sort))
            case ["forall", *_]:
                self.claims.append(item)
            case ["declare-sort", *_]:
                pass
            case _:
                raise ParseError("expected (define-fun NAME ((VARIABLE SORT) ...) SORT TERM)")

    def _add_element(self, name: str, sort: Sort) -> None:
        if sort in (BOOL, INT) or sort in self._signature.datatypes:
            raise SortError(f"the sort {sort} has no abstract values")
        if name not in self._meanings:
            self._meanings[name] = Macro(name, (), Element(sort, len(self.elements[sort])))
            self.elements[sort][name] = None

    def _defined(self, name: str) -> Macro | None:
        """Read on demand, since Z3 uses a definition before it gives it."""
        if (item := self._unread.pop(name, None)) is not None:
            self._depth += 1
            with reading(self._source, item):
                if self._depth > _DEFINITION_DEPTH:
                    raise InputError("the definitions depend on each other too deeply")
                self._meanings[name] = self.macro(name, *item[2:])
            self._depth -= 1
        return self._meanings.get(name)

    def _meaning(self, name: str, result: Sort | None) -> Callable[[list[Term]], Term]:
        if self._scope.get(name) is None:
            if name.startswith("@") and result:
                self._add_element(name, result)
            if (macro := self._defined(name)) is not None:
                return lambda args: macro(*args)
            if members := self._members(name):
                return lambda args: _fitting(members, args, result)(*args)
        return super()._meaning(name, result)

    def _named_constructor(self, name: str, sort: Sort) -> Constructor | None:
        selectors = self._signature.selectors
        found = [c for c in self._members(name) if c in selectors and c.result is sort]
        return Constructor(found[0], selectors[found[0]]) if found else None

    def _members(self, name: str) -> list[Symbol]:
        """The constructors or selectors of this name: one for each instance of their datatype."""
        return [
            symbol
            for constructor, selectors in self._signature.selectors.items()
            for symbol in (constructor, *selectors)
            if self._names.symbol(symbol).strip("|")
            in (name, f"(as {quote(name)} {constructor.result})", f"{name} of {constructor.result}")
        ]


def _fitting(symbols: list[Symbol], args: list[Term], result: Sort | None) -> Symbol:
    sorts = tuple(arg.sort for arg in args)
    return next((s for s in symbols if s.args == sorts and result in (None, s.result)), symbols[0])


def _items(expressions: Iterable[Expression]) -> Iterator[Expression]:
    """The parts of the model, without the responses to other commands."""
    for expression in expressions:
        match expression:
            case _ if _is_item(expression):
                yield expression
            case ["model", *items] | [*items] if any(map(_is_item, items)):
                yield from items


def _is_item(expression: Expression) -> bool:
    match expression:
        case [Token(type="SYMBOL") as head, _, *_]:
            return re.fullmatch(_ITEM, head) is not None
    return False


def _datatype_tables(signature: Signature, sizes: Sizes) -> dict[str, Table]:
    """Number each datatype's values in the order of its constructors."""
    tables: dict[str, Table] = {}
    for sort, constructors in signature.datatypes.items():
        first = 0
        for constructor in constructors:
            shape = shape_of(constructor, sizes)
            if is_huge(shape):
                raise InputError(f"the datatype {sort} has too many values in this model")
            tables[constructor.name] = DenseTable.of(shape, range(first, first + prod(shape)))
            cells = list(enumerate(product(*map(range, shape)), first))
            for place, selector in enumerate(signature.selectors[constructor]):
                entries: dict[Cell, int] = {(value,): cell[place] for value, cell in cells}
                tables[selector.name] = table_of([sizes[sort]], entries, 0)
            first += len(cells)
    return tables


def _cells_of_chain(macro: Macro, evaluator: Evaluator) -> StatedCells | None:
    """The cells that a chain of ite lists, and its last value; None if it is not such a chain."""
    entries: dict[Cell, int] = {}
    rest = _as_chain(macro.body) if macro.body.sort is BOOL else macro.body
    while isinstance(rest, Ite) and rest.free and not rest.args[1].free:
        # The condition must be (and (= x a) (= y b) ...), with one equation for each parameter.
        tests = operands(rest.args[0], And)
        equations = (test.args for test in tests if isinstance(test, Equal | Iff))
        oriented = (sorted(sides, key=lambda side: not side.free) for sides in equations)
        fixed = {parameter: value for parameter, value in oriented if not value.free}
        if len(fixed) != len(tests) or fixed.keys() != set(macro.parameters):
            break
        cell = tuple(evaluator.value(fixed[parameter]) for parameter in macro.parameters)
        entries.setdefault(cell, evaluator.value(rest.args[1]))
        rest = rest.args[2]
    return None if rest.free else (entries, evaluator.value(rest))


def _as_chain(formula: Term) -> Term:
    """cvc5 writes a predicate as the disjunction of its cells, or the negation of one."""
    is_negated = isinstance(formula, Not)
    value, chain = (FALSE, TRUE) if is_negated else (TRUE, FALSE)
    options = operands(formula.args[0] if is_negated else formula, Or)
    if not formula.free or not all(isinstance(option, And | Equal) for option in options):
        return formula
    for option in reversed(options):
        chain = Ite(option, value, chain)
    return chain


def _integer_cells(macro: Macro, sizes: Sizes, evaluator: Evaluator) -> StatedCells:
    if (stated := _cells_of_chain(macro, evaluator)) is not None:
        return stated
    if INT in macro.args:
        raise Inappropriate.feature(f"a function of Int that is not a chain of ite ({macro.name})")
    cells = product(*(range(size_of(sort, sizes)) for sort in macro.args))
    entries = {
        c: evaluator.value(macro.body, dict(zip(macro.parameters, c, strict=True))) for c in cells
    }
    return entries, None


def _tabulate(macro: Macro, shape: Cell, evaluator: Evaluator) -> Table:
    places = [place for place, x in enumerate(macro.parameters) if x in macro.body.free]
    if len(places) < len(shape):
        narrow = replace(macro, parameters=tuple(macro.parameters[place] for place in places))
        return widened(_tabulate(narrow, tuple(shape[p] for p in places), evaluator), places, shape)
    if (stated := _cells_of_chain(macro, evaluator)) is not None:
        entries, default = stated
        return table_of(shape, entries, default or 0)
    if is_huge(shape):
        raise InputError(
            f"{macro.name} has too many cells to evaluate; list them in a chain of ite"
        )
    return evaluator.table(macro.body, list(macro.parameters))
