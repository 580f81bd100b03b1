"""Write problems in TPTP's syntax."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from mfinder.formats.tptp.arithmetic import OPERATORS
from mfinder.logic.arithmetic import Arithmetic, Numeral
from mfinder.logic.names import Names
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.recursion import enclosed, render
from mfinder.logic.sorts import BOOL, INDIVIDUAL, INT, Sizes, Sort, element_name
from mfinder.logic.syntax import (
    And,
    Apply,
    Distinct,
    Element,
    Equal,
    Forall,
    Formula,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Quantifier,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.terms import closure, domain_of

_INFIX: dict[type[Term], str] = {Equal: "=", And: "&", Or: "|", Implies: "=>", Iff: "<=>"}
_WORDS = {operator: word for word, operator in OPERATORS.items()}


def quote(name: str) -> str:
    if re.fullmatch(r"[a-z][A-Za-z0-9_]*", name):
        return name
    return "'{}'".format(re.sub(r"['\\]", r"\\\g<0>", name).replace("\n", "\\\\n") or " ")


class Printer:
    """Prints formulas over one signature. Domain elements are printed as constants."""

    def __init__(
        self,
        signature: Signature,
        sizes: Sizes,
        spelled: Mapping[Element, str] | None = None,
        named: Callable[[Sort], Sequence[object]] | None = None,
    ) -> None:
        self._signature, self._sizes = signature, sizes
        self._spelled, self._named = spelled or {}, named
        self._variable_names = Names()
        self._variables: dict[Variable, str] = {}

    @cached_property
    def language(self) -> str:
        """FOF where that can say it."""
        untyped = [sort.name for sort in self._signature.sorts] == [INDIVIDUAL.name]
        takes_formulas = any(BOOL in symbol.args for symbol in self._signature.symbols)
        return "fof" if untyped and not takes_formulas else "tff"

    @cached_property
    def elements(self) -> dict[Element, str]:
        names = Names([*(s.name for s in self._signature.symbols), *self._sorts.values()])
        return {
            Element(sort, index): self._spelled.get(Element(sort, index))
            or quote(names.like(self._element_name(sort, index)))
            for sort, size in self._sizes.items()
            if sort is not INT
            for index in range(size)
        }

    def _element_name(self, sort: Sort, index: int) -> str:
        if self._named and sort not in self._signature.datatypes:
            return str(self._named(sort)[index])
        return element_name(sort, index)

    def declarations(self) -> Iterator[str]:
        if self.language == "fof":
            return
        names = Names()
        typings = [
            (s.name, self.sort(s), "$tType")
            for s in self._signature.sorts
            if not self.sort(s).startswith("$")
        ]
        typings += [(s.name, self.symbol(s), self._type(s)) for s in self._signature.symbols]
        typings += [
            (str(element), name, self.sort(element.sort))
            for element, name in self.elements.items()
            if element not in self._spelled
        ]
        for name, word, type_ in typings:
            yield f"tff({quote(names.like(f'{name}_type'))}, type, {word}: {type_})."

    def domain(self, sort: Sort) -> list[Formula]:
        """The formulas that say: these elements are all that there are, and they differ."""
        elements = domain_of(sort, self._sizes)
        anything = Variable("X", sort)
        covered = Forall([anything], Or(*(Equal(anything, element) for element in elements)))
        said = len(elements) == 1 or all(element in self._spelled for element in elements)
        return [covered] if said else [covered, Distinct(*elements)]

    def sort(self, sort: Sort) -> str:
        return self._sorts[sort]

    @cached_property
    def _sorts(self) -> dict[Sort, str]:
        """Other tools keep types and symbols in one name space, and `$` for their own."""
        names, sorts = self._signature.names(), self._signature.sorts
        defined = {BOOL: "$o", INT: "$int"}
        defined |= {sort: sort.name for sort in sorts if sort.name == INDIVIDUAL.name}
        return {s: defined.get(s) or quote(names.like(s.name.lstrip("$"))) for s in sorts} | defined

    def symbol(self, symbol: Symbol) -> str:
        return symbol.name if self.is_object(symbol) else quote(symbol.name)

    def is_object(self, symbol: Symbol) -> bool:
        """Whether it is an "object", or a number where numbers are not arithmetic."""
        is_arithmetic = self.language == "tff" and not symbol.name.startswith('"')
        return symbol.name in self._signature.literals and not is_arithmetic

    def formula(self, formula: Formula) -> str:
        equations: dict[Term, list[Term | str]] = {}  # a large table repeats a few of them

        def pieces(term: Term) -> list[Term | str]:
            if term not in equations:
                is_flat = isinstance(term, Equal) and not any(side.args for side in term.args)
                if not is_flat:
                    return self._pieces(term)
                equations[term] = [render(term, self._pieces)]
            return equations[term]

        return render(closure(formula), pieces)

    def _type(self, symbol: Symbol) -> str:
        domain = " * ".join(map(self.sort, symbol.args))
        domain = f"({domain})" if len(symbol.args) > 1 else domain
        return f"{domain} > {self.sort(symbol.result)}" if domain else self.sort(symbol.result)

    def _variable(self, variable: Variable) -> str:
        if variable not in self._variables:
            stem = re.sub(r"[^A-Za-z0-9_]", "", variable.name)
            stem = stem[0].upper() + stem[1:] if stem[:1].isalpha() else f"X{stem}"
            self._variables[variable] = self._variable_names.like(stem)
        return self._variables[variable]

    def _pieces(self, term: Term) -> list[Term | str]:
        match term:
            case Variable():
                return [self._variable(term)]
            case Element():
                return [self.elements[term]]
            case Numeral():
                return [str(term.head)]
            case Arithmetic():
                return enclosed(term.args, f"{_WORDS[term.head]}(", ", ", ")")
            case Apply():
                args = enclosed(term.args, "(", ", ", ")") if term.args else []
                return [self.symbol(term.head), *args]
            case Distinct() | Ite():
                return enclosed(term.args, f"${term.notation}(", ", ", ")")
            case Not() if isinstance(term.args[0], Equal):
                return enclosed(term.args[0].args, "", " != ", "")
            case Not():
                return ["~ ", term.args[0]]
            case Quantifier() if term.head:
                typed = self.language == "tff"
                variables = ", ".join(
                    self._variable(v) + (f": {self.sort(v.sort)}" if typed else "")
                    for v in term.head
                )
                return [f"{'!' if isinstance(term, Forall) else '?'} [{variables}] : ", term.body]
            case Equal():
                return enclosed(term.args, "", " = ", "")
        if not term.args:
            return ["$true" if isinstance(term, And) else "$false"]
        if len(term.args) == 1:
            return [term.args[0]]
        return enclosed(term.args, "(", f" {_INFIX[type(term)]} ", ")")


def write_tptp(problem: Problem, sizes: Sizes | None = None) -> Iterator[str]:
    """The problem's lines. Given sizes, with axioms that fix the domains."""
    printer = Printer(problem.signature, sizes or {})
    yield from printer.declarations()
    named = [(f"{sort}_domain", f) for sort in sizes or {} for f in printer.domain(sort)]
    named += [(assertion.name, assertion.formula) for assertion in problem.assertions]
    names = Names()
    for name, formula in named:
        yield f"{printer.language}({quote(names.like(name))}, axiom, {printer.formula(formula)})."
