"""From the syntax of a TPTP formula to a well-sorted formula."""

from collections.abc import Callable

from lark import Token

from mfinder.formats.parsing import Syntax
from mfinder.formats.scope import Macro, Scope
from mfinder.formats.tptp import arithmetic
from mfinder.formats.tptp.statements import Statement, unquote
from mfinder.formats.tptp.vocabulary import Vocabulary
from mfinder.logic.arithmetic import Numeral
from mfinder.logic.errors import Inappropriate, InputError, SortError
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Distinct,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Symbol,
    Term,
    Variable,
    equal,
)

_CONNECTIVES: dict[str, Callable[[Formula, Formula], Formula]] = {
    "=>": Implies,
    "<=": lambda left, right: Implies(right, left),
    "<=>": Iff,
    "<~>": lambda left, right: Not(Iff(left, right)),
    "~|": lambda left, right: Not(Or(left, right)),
    "~&": lambda left, right: Not(And(left, right)),
}


class FormulaReader:
    """Reads the formula of one statement, adding the symbols that it meets to the vocabulary."""

    def __init__(self, statement: Statement, vocabulary: Vocabulary) -> None:
        self._statement, self._vocabulary = statement, vocabulary
        self._scope = Scope()
        self._clause_variables: dict[Variable, None] = {}
        self._reading: Syntax = statement.body

    def read(self) -> Formula:
        try:
            formula = run(self._formula(self._statement.body))
        except InputError as error:
            raise self._statement.source.place(error, self._reading.offset) from None
        return Forall(self._clause_variables, formula) if self._clause_variables else formula

    def _formula(self, syntax: Syntax) -> Recursion[Formula]:
        formula: Formula = yield from self._term(syntax, BOOL)
        if formula.sort is not BOOL:
            raise SortError.wrong_sort(formula.brief(), formula.sort)
        return formula

    def _term(self, syntax: Syntax, wanted: Sort | None = None) -> Recursion[Term]:
        """`wanted` only decides whether an undeclared symbol is a predicate."""
        self._reading = syntax
        rule, children = syntax
        if rule == "variable":
            return self._variable(children[0])
        if rule == "application":
            word, *arguments = children
            if word.type == "DOLLAR_WORD":
                return (yield self._defined(syntax, wanted))  # type: ignore[no-any-return]
            macro = self._scope.get(f"{unquote(word)}()")
            head = macro or self._vocabulary.symbol(word, len(arguments), wanted is BOOL)
            args = []
            for place, argument in enumerate(arguments):
                sort = head.args[place] if place < len(head.args) else None
                args.append((yield self._term(argument, sort)))
            self._reading = syntax
            return head(*args)
        term: Term = yield self._compound(syntax, wanted)
        self._reading = syntax
        return term

    def _compound(self, syntax: Syntax, wanted: Sort | None) -> Recursion[Term]:
        match syntax:
            case "negation", [_, operand]:
                return Not((yield self._formula(operand)))
            case "disjunction" | "conjunction" as rule, children:
                parts = yield from each(map(self._formula, children[::2]))
                return Or(*parts) if rule == "disjunction" else And(*parts)
            case "binary", [left, connective, right]:
                sides = yield from each(map(self._formula, (left, right)))
                return _CONNECTIVES[connective](*sides)
            case "equation", [left, sign, right]:
                first = yield self._term(left)
                second = yield self._term(right, first.sort)
                self._reading = syntax
                return equal(first, second) if sign == "=" else Not(equal(first, second))
            case "quantified", [quantifier, *bindings, body]:
                with self._scope.quantifying(map(self._binding, bindings)) as variables:
                    formula = yield self._formula(body)
                return (
                    Forall(variables, formula) if quantifier == "!" else Exists(variables, formula)
                )
            case "literal", [word]:
                if word.type == "NUMBER" and self._statement.language in ("tff", "tcf"):
                    if not word.lstrip("+-").isdigit():
                        raise arithmetic.not_integers(word[:20])
                    self._vocabulary.integer()
                    return Numeral.read(word)
                return self._vocabulary.symbol(word, 0, as_formula=False)()
            case "sequent", [left, _, right]:
                premises = yield from each(map(self._formula, left.children[1:]))
                conclusions = yield from each(map(self._formula, right.children[1:]))
                return Implies(And(*premises), Or(*conclusions))
            case "let", [_, *definitions, body]:
                macros = yield self._definitions(definitions)
                with self._scope.defining(macros):
                    return (yield self._term(body, wanted))  # type: ignore[no-any-return]
            case "typing", _:
                raise InputError("a declaration needs the role `type`")
        raise Inappropriate.feature("tuples")

    def _binding(self, syntax: Syntax) -> tuple[str, Sort]:
        name, *type_ = syntax.children
        self._reading = syntax.children[-1] if type_ else syntax
        return str(name), self._vocabulary.sort(*type_) if type_ else self._vocabulary.individual()

    def _variable(self, name: Token) -> Term:
        if (binding := self._scope.get(name)) is not None:
            return binding.body
        if self._statement.language not in ("cnf", "tcf"):
            raise InputError(
                f"variable {name} is not bound; write ![{name}]: (...) with brackets around its "
                "whole scope, or begin the name with a small letter if it is a constant"
            )
        variable = Variable(str(name), self._vocabulary.individual())
        self._clause_variables[variable] = None
        return variable

    def _defined(self, syntax: Syntax, wanted: Sort | None) -> Recursion[Term]:
        match syntax.children:
            case ["$true"]:
                return TRUE
            case ["$false"]:
                return FALSE
            case ["$distinct", *arguments] if arguments:
                terms = yield from each(map(self._term, arguments))
                self._reading = syntax
                return Distinct(*terms)
            case ["$ite", condition, then, otherwise]:
                test = yield self._formula(condition)
                first = yield self._term(then, wanted)
                second = yield self._term(otherwise, first.sort)
                self._reading = syntax
                return Ite(test, first, second)
            case ["$true" | "$false" | "$distinct" | "$ite" as word, *arguments]:
                raise SortError(f"{word} cannot take {len(arguments)} argument(s)")
            case [word, *arguments] if word in arithmetic.WORDS:
                if self._statement.language not in ("tff", "tcf"):
                    raise Inappropriate.feature(f"arithmetic outside tff and tcf ({word})")
                terms = yield from each(map(self._term, arguments))
                self._reading = syntax
                return arithmetic.apply(word, terms)
        raise Inappropriate.feature(f"the symbol {syntax.children[0]}")

    def _definitions(self, parts: list[Syntax]) -> Recursion[list[Macro]]:
        """The definitions of a $let. They are read side by side, so none sees another."""
        declared: dict[str, Symbol] = {}
        macros = []
        for part in parts:
            self._reading = part
            if part.rule == "typing":
                declared[unquote(part.children[0])] = self._vocabulary.typed(part)
                continue
            (_, (word, *arguments)), value = part.children
            if (symbol := declared.pop(unquote(word), None)) is None:
                raise SortError(f"this $let must give {word} one type and one definition")
            names = [str(arg.children[0]) for arg in arguments if arg.rule == "variable"]
            if not len(set(names)) == len(arguments) == len(symbol.args):
                raise SortError(f"{word} must be defined on {len(symbol.args)} different variables")
            with self._scope.quantifying(zip(names, symbol.args, strict=True)) as parameters:
                body = yield self._term(value, symbol.result)
            if body.sort is not symbol.result:
                raise SortError(f"{word} has sort {symbol.result}, but its value has {body.sort}")
            # The brackets keep the symbol 'X' apart from the variable X.
            macros.append(Macro(f"{unquote(word)}()", parameters, body))
        if declared:
            name = next(iter(declared))
            raise SortError(f"this $let declares {name} but does not define it")
        return macros
