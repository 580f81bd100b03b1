"""From a tree of symbols to a formula.

Under set(arithmetic) a term may have no value: it divides by zero, or applies a symbol to a number
outside the domain. As in Mace4, a literal with such a term is not true, negated or not.
"""

from collections.abc import Collection, Iterator, Sequence

from mfinder.formats.mace4.built_in import COMPARISONS, OPERATORS
from mfinder.formats.mace4.ignored import ATTRIBUTES
from mfinder.formats.mace4.operators import Tree, members
from mfinder.formats.scope import Scope
from mfinder.formats.source import Source
from mfinder.logic.arithmetic import ElementOf, NumberOf, Numeral, Operator, SizeOf
from mfinder.logic.errors import Inappropriate, InputError, SortError
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.sorts import BOOL, INT, Sort
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Distinct,
    Element,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.terms import closure, conjoin

DOMAIN = Sort("$i", start=0)
_DIVISIONS = (Operator.QUOTIENT_T, Operator.REMAINDER_F)
_LARGEST_ELEMENT = 10**9

Verdicts = tuple[Formula, Formula]
"""(surely, possibly): when a formula is true, and when it is not false.

They differ only if one of its terms may have no value.
"""


class FormulaReader:
    """Turns one file's trees into closed formulas, and collects their `symbols` and `warnings`."""

    def __init__(self, source: Source, flags: Collection[str]) -> None:
        self._source, self._arithmetic = source, "arithmetic" in flags
        prolog = "prolog_style_variables" in flags
        self._initials = "ABCDEFGHIJKLMNOPQRSTUVWXYZ" if prolog else "uvwxyz"
        self._scope = Scope()
        self._conditions: list[Formula] = []  # for the current atom's terms to have values
        self._offset = 0
        self.symbols: dict[tuple[str, bool], Symbol] = {}
        """By their names as written, and whether they are predicates."""
        self.warnings: list[str] = []

    def assumption(self, tree: Tree) -> Formula:
        return closure(self._read(self._formula(tree))[0])

    def denial(self, tree: Tree) -> Formula:
        return Not(closure(self._read(self._formula(tree))[1]))

    def distinct(self, tree: Tree) -> Formula:
        return closure(self._read(self._distinct(tree))[0])

    def _read(self, reading: Recursion[Verdicts]) -> Verdicts:
        try:
            return run(reading)
        except InputError as error:
            raise self._source.place(error, self._offset) from None

    def _distinct(self, tree: Tree) -> Recursion[Verdicts]:
        self._offset = tree.offset
        terms = yield from each(map(self._term, members(tree)))
        return self._atom(Distinct(*self._alike(terms)) if terms else TRUE)

    def _formula(self, tree: Tree) -> Recursion[Verdicts]:
        match tree.meaning, tree.args:
            case "true" | "false", []:
                return (TRUE, TRUE) if tree.meaning == "true" else (FALSE, FALSE)
            case "attribute", [formula, attributes]:
                self._require_known(attributes)
                return (yield self._formula(formula))  # type: ignore[no-any-return]
            case "negation", [operand]:
                surely, possibly = yield self._formula(operand)
                return Not(possibly), Not(surely)
            case "conjunction" | "disjunction", [_, _]:
                kind = And if tree.meaning == "conjunction" else Or
                parts = yield from each(map(self._formula, _chain(tree)))
                return kind(*(part[0] for part in parts)), kind(*(part[1] for part in parts))
            case "implication" | "backward_implication" | "equivalence", [_, _]:
                left, right = yield from each(map(self._formula, tree.args))
                return _conditional(tree.meaning, left, right)
            case "universal_quantification" | "existential_quantification", [bound, body]:
                binder = Forall if tree.meaning == "universal_quantification" else Exists
                with self._scope.quantifying([(bound.name, DOMAIN)]) as variables:
                    surely, possibly = yield self._formula(body)
                return binder(variables, surely), binder(variables, possibly)
        return (yield from self._literal(tree))

    def _require_known(self, attributes: Tree) -> None:
        for attribute in attributes_in(attributes):
            if attribute.name not in ATTRIBUTES or len(attribute.args) != 1:
                self._offset = attribute.offset
                raise InputError("expected an attribute here, such as label(name)")

    def _literal(self, tree: Tree) -> Recursion[Verdicts]:
        args = yield from each(map(self._term, tree.args))
        self._offset = tree.offset
        if tree.meaning in ("equality", "negated_equality") and len(args) == 2:
            left, right = self._alike(args)
            if left is right:
                self._conditions.clear()
            surely, possibly = self._atom(left == right)
            return (surely, possibly) if tree.meaning == "equality" else (~possibly, ~surely)
        if self._arithmetic and tree.name in COMPARISONS and len(args) == 2:
            return self._atom(COMPARISONS[tree.name](*map(_number, args)))
        if not args and (self._variable(tree.name) is not None or tree.name.isdigit()):
            kind = "a number" if tree.name.isdigit() else "a variable"
            raise SortError(f"{tree.name} is {kind}, so it cannot be a formula")
        return self._atom(self._symbol(tree, BOOL)(*map(self._element, args)))

    def _atom(self, atom: Formula) -> Verdicts:
        defined, self._conditions = conjoin(self._conditions), []
        return (atom, atom) if defined is TRUE else (defined & atom, defined >> atom)

    def _term(self, tree: Tree) -> Recursion[Term]:
        args = yield from each(map(self._term, tree.args))
        self._offset = tree.offset
        if not args and (variable := self._variable(tree.name)) is not None:
            return variable
        if not args and tree.name.isdigit():
            return Numeral.read(tree.name)
        if self._arithmetic and tree.name == "domain_size" and not args:
            return SizeOf(DOMAIN)
        if self._arithmetic and (operator := OPERATORS.get((tree.name, len(args)))):
            if operator in _DIVISIONS and not (isinstance(args[1], Numeral) and args[1].head):
                self._conditions.append(_number(args[1]) != Numeral(0))
            return operator(*map(_number, args))
        return self._symbol(tree, DOMAIN)(*map(self._element, args))

    def _variable(self, name: str) -> Term | None:
        if (bound := self._scope.get(name)) is not None:
            return bound.body
        return Variable(name, DOMAIN) if name[0] in self._initials else None

    def _alike(self, terms: Sequence[Term]) -> list[Term]:
        """Numerals are elements, unless they are compared with the result of arithmetic."""
        calculates = any(term.sort is INT and not isinstance(term, Numeral) for term in terms)
        return list(map(_number if calculates else self._element, terms))

    def _element(self, term: Term) -> Term:
        if isinstance(term, Numeral):
            if term.head >= _LARGEST_ELEMENT:
                raise InputError(f"no domain is large enough to have the element {term.brief()}")
            return Element(DOMAIN, term.head)
        if term.sort is not INT:
            return term
        self._conditions += [
            Operator.AT_MOST(Numeral(0), term),
            Operator.LESS(term, SizeOf(DOMAIN)),
        ]
        return ElementOf(DOMAIN, term)

    def _symbol(self, tree: Tree, result: Sort) -> Symbol:
        name, is_predicate = tree.name, result is BOOL
        if name == "$quantified":
            raise Inappropriate.feature("$quantified; write all or exists")
        if name.isdigit():
            raise SortError(f"{name} is a number, so it cannot take arguments")
        if (name, is_predicate) not in self.symbols:
            own = name
            if (name, not is_predicate) in self.symbols:
                bare, kind = name.strip('"'), "relation" if is_predicate else "function"
                own = f'"{bare} as a {kind}"'
                both = f"{name} is both a relation and a function; taking them as two symbols"
                self.warnings.append(self._source.warning(both, tree.offset))
            self.symbols[name, is_predicate] = Symbol(own, [DOMAIN] * len(tree.args), result)
        symbol = self.symbols[name, is_predicate]
        if len(symbol.args) != len(tree.args):
            raise SortError.two_arities(name, len(tree.args), len(symbol.args))
        return symbol


def attributes_in(tree: Tree) -> Iterator[Tree]:
    """The parts of a # b # ..."""
    pending = [tree]
    while pending:
        part = pending.pop()
        if part.meaning == "attribute" and len(part.args) == 2:
            pending += reversed(part.args)
        else:
            yield part


def _number(term: Term) -> Term:
    return term if term.sort is INT else NumberOf(term)


def _chain(tree: Tree) -> list[Tree]:
    """The operands of a | (b | ...)."""
    operands, meaning = [], tree.meaning
    while tree.meaning == meaning and len(tree.args) == 2:
        operands.append(tree.args[0])
        tree = tree.args[1]
    return [*operands, tree]


def _conditional(meaning: str | None, left: Verdicts, right: Verdicts) -> Verdicts:
    forward = Implies(left[1], right[0]), Implies(left[0], right[1])
    backward = Implies(right[1], left[0]), Implies(right[0], left[1])
    if meaning != "equivalence":
        return forward if meaning == "implication" else backward
    if left[0] is left[1] and right[0] is right[1]:
        return Iff(left[0], right[0]), Iff(left[0], right[0])
    return forward[0] & backward[0], forward[1] & backward[1]
