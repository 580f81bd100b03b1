"""Which cells of the tables over the integers tell models apart: those that a formula can read.

In p(0) ∧ p(5), the cells p(1) to p(4) are not part of the problem, though a table has room for
them. A cell is *readable* if an application has its arguments in some model, at a place that no
guard cuts off. In ∀x. x ≠ 2 → p(x), the guard x ≠ 2 keeps p(2) from being read.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.arithmetic import ElementOf, NumberOf
from mfinder.logic.assignments import Goal, conjuncts
from mfinder.logic.errors import TooLarge
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.guards import bound_quantifiers
from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import BOOL, INT, Sizes, interval
from mfinder.logic.syntax import (
    And,
    Apply,
    Exists,
    Formula,
    Implies,
    Ite,
    Not,
    Or,
    Quantifier,
    Symbol,
    Term,
)
from mfinder.logic.tables import Cell, table_of
from mfinder.logic.terms import closure, in_order
from mfinder.passes.step import with_data
from mfinder.request.options import Options
from mfinder.search.answers import Found
from mfinder.search.strategy import search

# Each round finds a cell that the first model leaves free. After so many, there are more models
# than could be listed in any case.
_MOST_ROUNDS = 40

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class _Reading:
    """An application reads a cell wherever its guard holds."""

    term: Apply
    guard: Formula
    varies: bool
    """Whether its arguments hold an unknown, so that models differ in what it reads."""


@dataclass
class ReadableCells:
    """Of one symbol. An integer argument is an index into the problem's range."""

    symbol: Symbol
    inside: set[Cell] = field(default_factory=set)
    outside: bool = False
    """Whether it is read beyond that range, where it has one value."""

    def mask(self, part: Symbol, sizes: Sizes, integers: range, asked: range | None) -> Mask:
        """The cells that count, of a finite symbol that stands in for this one."""
        if not part.args:
            return np.array(self.outside)
        shape = shape_of(part, sizes)
        places = [place for place, sort in enumerate(self.symbol.args) if sort is INT]
        axes = [range(length) for length in shape]
        for place in places:
            first = (part.args[place].start or 0) - integers.start
            axes[place] = range(first, first + shape[place])

        def counts(cell: Cell) -> bool:
            is_asked_for = asked is not None and all(integers[cell[p]] in asked for p in places)
            return is_asked_for or cell in self.inside

        return np.reshape([counts(cell) for cell in product(*axes)], shape)


def readable_cells(problem: Problem, sizes: Sizes) -> dict[str, ReadableCells]:
    """By name, for each unknown with an integer argument. A symbol left out counts whole."""
    found = {s.name: ReadableCells(s) for s in problem.unknowns if INT in s.args}
    if not found or not (integers := problem.structure.integers):
        return {}
    readings = list(_readings(problem, integers))
    varying = [reading for reading in readings if reading.varies]
    data = with_data(Interpretation(sizes, {}, integers), problem)
    _note([reading for reading in readings if not reading.varies], data, found)
    for _ in range(_MOST_ROUNDS):
        if not varying or not (model := _reads_more(problem, sizes, varying, found)):
            return found
        _note(varying, model, found)
    unsettled = {reading.term.head.name for reading in varying}
    return {name: cells for name, cells in found.items() if name not in unsettled}


def _readings(problem: Problem, integers: range) -> Iterator[_Reading]:
    """A guard counts if it has no unknown but those in the application's own arguments.

    Else p(0) ∨ p(5) would read neither cell where both are true.
    """
    unknowns, done = set(problem.unknowns), dict[Term, frozenset[Term]]()

    def gather(node: Term, below: list[frozenset[Term]]) -> frozenset[Term]:
        own = [node] if isinstance(node, Apply) and node.head in unknowns else []
        return frozenset(own).union(*below)

    def unknowns_in(term: Term) -> frozenset[Term]:
        return fold(term, gather, done)

    formulas = [bound_quantifiers(closure(formula), integers) for formula in problem.formulas]
    places: list[tuple[Term, tuple[Formula, ...]]]
    places = [(goal.formula, ()) for goal in conjuncts(And(*formulas), True)]
    seen = set()
    while places:
        node, guards = place = places.pop()
        if place in seen or not any(INT in term.head.args for term in unknowns_in(node)):
            continue
        seen.add(place)
        if isinstance(node, Apply) and node.head in unknowns and INT in node.head.args:
            inner = unknowns_in(node) - {node}
            kept = (guard for guard in guards if unknowns_in(guard) <= inner)
            yield _Reading(node, And(*kept), bool(inner))
        for part, more in _guarded_parts(node):
            bound = node.head if isinstance(node, Quantifier) else ()
            usable = (
                guard
                for guard in dict.fromkeys([*guards, *more])
                if guard.free.isdisjoint(bound) and unknowns_in(guard) < unknowns_in(part)
            )
            places.append((part, tuple(usable)))


def _guarded_parts(node: Term) -> list[tuple[Term, list[Formula]]]:
    """Each part, with what must hold for its value to matter."""
    if isinstance(node, And | Or | Implies):
        goals = conjuncts(node, isinstance(node, And))
        guards = _formulas(goals)
        return [(goal.formula, guards) for goal in goals]
    if isinstance(node, Ite):
        condition, then, otherwise = node.args
        true, false = (_formulas(conjuncts(condition, wanted)) for wanted in (True, False))
        return [(condition, []), (then, true), (otherwise, false)]
    return [(arg, []) for arg in node.args]


def _formulas(goals: list[Goal]) -> list[Formula]:
    return [goal.formula if goal.wanted else Not(goal.formula) for goal in goals]


def _note(readings: list[_Reading], model: Interpretation, found: dict[str, ReadableCells]) -> None:
    """Add the cells that are read in this model."""
    evaluator, laid_out = Evaluator(model), interval(model.integers)
    for reading in readings:
        term, variables = reading.term, in_order(reading.term.free)
        indices = [ElementOf(laid_out, arg) if arg.sort is INT else arg for arg in term.args]
        pairs = zip(indices, term.args, strict=True)
        inside = And(*(NumberOf(index) == arg for index, arg in pairs if arg.sort is INT))
        reached = Exists(in_order(reading.guard.free - term.free), reading.guard)
        is_read, is_inside, *columns = (
            evaluator.table(each, variables).values for each in (reached, inside, *indices)
        )
        cells = np.column_stack(columns)[is_read & is_inside == 1]
        found[term.head.name].inside.update(map(tuple, cells.tolist()))
        found[term.head.name].outside |= bool((is_read > is_inside).any())


def _reads_more(
    problem: Problem,
    sizes: Sizes,
    readings: list[_Reading],
    found: dict[str, ReadableCells],
) -> Interpretation | None:
    """A model that reads a cell not yet found, if there is one."""
    names, known, tables, outside = problem.signature.names(), {}, {}, {}
    for name, cells in found.items():
        symbol = known[name] = Symbol(names.numbered("known"), cells.symbol.args, BOOL)
        tables[symbol.name] = table_of(shape_of(symbol, sizes), dict.fromkeys(cells.inside, 1), 0)
        outside[symbol.name] = int(cells.outside)
    news = [each.guard & ~known[each.term.head.name](*each.term.args) for each in readings]
    claim = Assertion("a new cell", Or(*(Exists(in_order(new.free), new) for new in news)))
    query = problem.rewritten([*problem.assertions, claim], known.values()).with_tables(tables)
    structure = replace(query.structure, outside={**query.structure.outside, **outside})
    at_these_sizes = Options(size={sort.name: sizes[sort] for sort in problem.free_sorts})
    answer = search(replace(query, structure=structure), at_these_sizes, lambda _: None)
    if isinstance(answer, TooLarge):
        raise answer
    return answer.interpretation if isinstance(answer, Found) else None
