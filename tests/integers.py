"""Formulas over the integers, and an oracle that calculates with Python's own."""

import operator
from fractions import Fraction
from itertools import product
from math import floor, trunc

from hypothesis import strategies as st

from mfinder import And, Distinct, Iff, Ite, Not, Or, exists, forall, function, predicate
from mfinder.logic.arithmetic import COMPARISONS, Arithmetic, Numeral, Operator
from mfinder.logic.sorts import INT
from mfinder.logic.syntax import Apply, Equal, Forall, Implies, Quantifier, Variable

QUOTIENTS = {
    "E": lambda a, b: floor(Fraction(a, b)) if b > 0 else -floor(Fraction(a, -b)),
    "T": lambda a, b: trunc(Fraction(a, b)),
    "F": lambda a, b: floor(Fraction(a, b)),
}
PLAIN = {
    "ADD": operator.add,
    "SUBTRACT": operator.sub,
    "MULTIPLY": operator.mul,
    "NEGATE": operator.neg,
    "ABS": abs,
    "MIN": min,
    "MAX": max,
    "LESS": operator.lt,
    "AT_MOST": operator.le,
}
OPERATIONS = [each for each in Operator if each not in COMPARISONS]
A, B, F = function("a", [], INT), function("b", [], INT), function("f", [INT], INT)
P = predicate("p", INT)
WINDOW = range(-7, 8)  # holds every integer that the guards below let through


def by_definition(operation, *args):
    if operation.name in PLAIN:
        return PLAIN[operation.name](*args)
    quotient = QUOTIENTS[operation.name[-1]](*args) if args[1] else 0
    return quotient if operation.name.startswith("Q") else args[0] - quotient * args[1]


def value(term, meaning, assignment):
    if isinstance(term, Quantifier):
        rows = product(WINDOW, repeat=len(term.head))
        cases = (
            value(term.body, meaning, assignment | dict(zip(term.head, r, strict=True)))
            for r in rows
        )
        return all(cases) if isinstance(term, Forall) else any(cases)
    args = (value(arg, meaning, assignment) for arg in term.args)
    match term:
        case Variable():
            return assignment[term]
        case Numeral():
            return term.head
        case Arithmetic():
            return by_definition(term.head, *args)
        case Apply():
            return meaning[term.head.name](*args)
        case Implies():
            return not next(args) or next(args)
        case Distinct():
            return len(set(args)) == len(term.args)
        case Ite():
            return list(args)[2 - value(term.args[0], meaning, assignment)]
    connectives = {And: all, Or: any, Not: lambda a: not next(a)}
    return connectives.get(type(term), lambda a: next(a) == next(a))(args)


@st.composite
def terms(draw, symbols, bound, depth):
    kind = draw(st.integers(0, 6 if depth else 2))
    if kind < 3:
        leaves = [*bound, *(s() for s in symbols if not s.args)]
        return (
            draw(st.sampled_from(leaves)) if kind and leaves else Numeral(draw(st.integers(-3, 3)))
        )
    below = terms(symbols, bound, depth - 1)
    if kind == 3 and F in symbols:
        return F(draw(below))
    if kind == 4:
        return Ite(draw(formulas(symbols, bound, 0, depth - 1)), draw(below), draw(below))
    operation = draw(st.sampled_from(OPERATIONS))
    return operation(*(draw(below) for _ in range(operation.arity)))


@st.composite
def formulas(draw, symbols, bound=(), depth=2, nesting=2):
    kind, term = draw(st.integers(0, 10 if depth else 4)), terms(symbols, bound, nesting)
    if kind == 4 and P in symbols:
        return P(draw(term))
    if kind < 5:
        return [Equal, Distinct, *COMPARISONS, Equal][kind](draw(term), draw(term))
    if kind < 9:
        connective = [Not, And, Or, Iff][kind - 5]
        return connective(
            *(draw(formulas(symbols, bound, depth - 1)) for _ in range(2 - (kind == 5)))
        )
    x, ends = Variable(f"x{len(bound)}", INT), terms([s for s in symbols if s is A], bound, 0)
    guard = Operator.AT_MOST(draw(ends), x) & Operator.LESS(
        Operator.SUBTRACT(x, Numeral(2)), draw(ends)
    )
    body = draw(formulas(symbols, (*bound, x), depth - 1))
    return forall(x, guard >> body) if kind == 9 else exists(x, guard & body)
