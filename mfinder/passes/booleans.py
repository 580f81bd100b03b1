"""Separate terms from formulas (Kotelnikov, Kovács and Voronkov's FOOL translation).

SMT-LIB and TX0 let a formula be an argument, and a term hold an if-then-else. Afterwards, Bool
as an argument is an ordinary sort with two elements, and each if-then-else term is a new function.
"""

from dataclasses import replace

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold, postorder
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Apply,
    Distinct,
    Element,
    Equal,
    Iff,
    Implies,
    Ite,
    Not,
    Quantifier,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.terms import in_order
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension, unchanged

TRUTH = Sort("$truth", parent=BOOL, size=2)
_NO, _YES = Element(TRUTH, 0), Element(TRUTH, 1)


def separate_booleans(problem: Problem) -> Step:
    symbols = problem.signature.symbols
    takes_formulas = any(BOOL in symbol.args for symbol in symbols)
    if not takes_formulas and not any(map(_mixes, postorder(problem.formulas))):
        return unchanged(problem)
    definitions = Definitions(problem)
    named: dict[Term, Term] = {}

    def choice(condition: Term, then: Term, otherwise: Term) -> Term:
        if (ite := Ite(condition, then, otherwise)) not in named:
            name = named[ite] = definitions.fresh("ite", in_order(ite.free), ite.sort)
            cases = Implies(condition, name == then), Implies(Not(condition), name == otherwise)
            definitions.add(And(*cases))
        return named[ite]

    def as_term(arg: Term) -> Term:
        if arg.sort is not BOOL:
            return arg
        if arg is TRUE or arg is FALSE:
            return _YES if arg is TRUE else _NO
        if isinstance(arg, Equal) and arg.args[1] is _YES:
            return arg.args[0]
        return choice(arg, _YES, _NO)

    def separate(node: Term, args: list[Term]) -> Term:
        match node:
            case Variable() if node.sort is BOOL:
                return _lowered(node) == _YES
            case Quantifier():
                return type(node)(map(_lowered, node.head), *args)
            case Apply():
                return _retyped(node.head)(*map(as_term, args))
            case Ite() if node.sort is not BOOL:
                return choice(*args)
            case Distinct() if args[0].sort is BOOL:
                if len(args) > 2:  # there are only two truth values
                    return FALSE
                return Not(Iff(*args)) if len(args) == 2 else TRUE
        return node.with_args(args)

    done: dict[Term, Term] = {}
    separated = definitions.rewrite(lambda formula: [fold(formula, separate, done)])
    signature = replace(
        problem.signature,
        sorts=(*problem.signature.sorts, TRUTH),
        symbols=tuple(map(_retyped, separated.signature.symbols)),
    )
    return extension(problem, replace(separated, signature=signature))


def _mixes(node: Term) -> bool:
    """Whether the node treats a formula as a term, or puts a formula inside a term."""
    if isinstance(node, Quantifier):
        return any(variable.sort is BOOL for variable in node.head)
    if isinstance(node, Variable):
        return node.sort is BOOL
    if isinstance(node, Distinct):
        return node.args[0].sort is BOOL
    return isinstance(node, Ite) and node.sort is not BOOL


def _lowered(variable: Variable) -> Variable:
    return Variable(variable.name, TRUTH) if variable.sort is BOOL else variable


def _retyped(symbol: Symbol) -> Symbol:
    return Symbol(symbol.name, (TRUTH if s is BOOL else s for s in symbol.args), symbol.result)
