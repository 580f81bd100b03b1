"""Ackermann's reduction, for symbols that are read at only a few of many integers.

A table for f in f(f(x)) = 1000 would have a cell for every integer in the range. But only two are
ever read. A constant for each will do, if equal arguments are made to give equal values.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from math import prod

from mfinder.logic.arithmetic import Numeral, Operator
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.intervals import Interval, implied_bounds
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import INT
from mfinder.logic.syntax import And, Apply, Formula, Quantifier, Symbol, Term, equal
from mfinder.logic.tables import table_of
from mfinder.logic.terms import conjoin, replace_terms
from mfinder.passes.integers.arguments import argument_bounds
from mfinder.passes.step import Step, unchanged
from mfinder.techniques import THRESHOLDS


def ackermannise(problem: Problem) -> Step:
    integers = problem.structure.integers
    if not integers:
        return unchanged(problem)
    chosen = _sparsely_read(problem, Interval.of(integers))
    if not chosen:
        return unchanged(problem)
    names = problem.signature.names()
    constants = {
        term: Symbol(names.numbered(f"{symbol.name}_"), (), symbol.result)()
        for symbol, terms in chosen.items()
        for term in terms
    }
    defaults = {
        symbol: Symbol(names.like(f"{symbol.name}_outside"), (), symbol.result)()
        for symbol in chosen
    }
    done: dict[Term, Term] = dict(constants)
    arguments = {term: [replace_terms(arg, done) for arg in term.args] for term in constants}

    def inside(term: Term) -> Formula:
        low, high = Numeral(integers[0]), Numeral(integers[-1])
        numbers = (arg for arg in arguments[term] if arg.sort is INT)
        return conjoin(Operator.AT_MOST(low, n) & Operator.AT_MOST(n, high) for n in numbers)

    laws = [
        inside(term) | (constant == defaults[term.head]) for term, constant in constants.items()
    ]
    for terms in chosen.values():
        for a, b in combinations(terms, 2):
            same_arguments = conjoin(map(equal, arguments[a], arguments[b]))
            laws.append(same_arguments >> (constants[a] == constants[b]))

    def undo(model: Interpretation) -> Interpretation:
        evaluator, tables, outside = Evaluator(model), {}, dict(model.outside)

        def index(term: Term) -> int:
            return evaluator.value(term) - (integers.start if term.sort is INT else 0)

        for symbol, terms in chosen.items():
            read = (term for term in terms if evaluator.value(inside(term)))
            entries = {tuple(map(index, arguments[term])): index(constants[term]) for term in read}
            default = outside[symbol.name] = index(defaults[symbol])
            tables[symbol.name] = table_of(shape_of(symbol, model.sizes), entries, default)
        return replace(model.updated(tables), outside=outside).reduct(problem.signature)

    added = [constant.head for constant in (*constants.values(), *defaults.values())]
    assertions = [
        replace(old, formula=replace_terms(old.formula, done)) for old in problem.assertions
    ]
    reduced = problem.rewritten(
        [*assertions, *(Assertion("congruence", law) for law in laws)], added
    )
    reduced = reduced.keeping(s for s in reduced.signature.symbols if s not in chosen)
    parts = {constant.head.name: term.head.name for term, constant in constants.items()}
    parts |= {constant.head.name: symbol.name for symbol, constant in defaults.items()}
    return Step(reduced, undo, keeps_every_model=False, parts=parts)


def _sparsely_read(problem: Problem, unknowns: Interval) -> dict[Symbol, list[Term]]:
    """The symbols to reduce, each with its applications. None of those has a variable."""
    applications: defaultdict[Symbol, list[Term]] = defaultdict(list)
    for node in postorder(problem.formulas):
        if (
            isinstance(node, Apply)
            and INT in node.head.args
            and node.head.name not in problem.structure.tables
        ):
            applications[node.head].append(node)
    if not applications:
        return {}
    known = implied_bounds(And(*problem.formulas), True, unknowns)
    bounds = argument_bounds(problem.formulas, known, unknowns)

    def cells(symbol: Symbol) -> int:
        places = (place for place, sort in enumerate(symbol.args) if sort is INT)
        return prod(len((bounds[symbol, place] & unknowns).values) for place in places)

    def is_ground(terms: list[Term]) -> bool:
        return not any(node.free or isinstance(node, Quantifier) for node in postorder(terms))

    return {
        symbol: terms
        for symbol, terms in applications.items()
        if is_ground(terms)
        and cells(symbol) > THRESHOLDS["ackermann.cells_per_pair"] * len(terms) ** 2
    }
