"""Piecewise affine models: a small *base*, with an affine operation for each of its cells.

An element is a pair, of one from the base and a number modulo a prime, and

    (x, s) * (y, t) = (x * y,  a(x, y) s + b(x, y) t + c(x, y)).

Every term's number is then affine in the variables' numbers. So a law holds exactly if it holds in
the base, and its two sides have the same coefficients and the same constant term. That is another
problem for a model finder, whose unknowns are the base and the tables a, b and c. With a base of 4
and the prime 3, just 64 cells of 3 or 4 values stand for 144 cells of 12.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod

import numpy as np

from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.names import Names
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Element, Formula, Not, Or, Symbol, Term, Variable
from mfinder.logic.tables import DenseTable, cells_at
from mfinder.logic.terms import in_order
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, unchanged
from mfinder.request.options import Options
from mfinder.search.preparation import prepare
from mfinder.search.routes.sat import SatRoute
from mfinder.search.slices import Slice, Sliced, scaled

_MOST_INSTANCES = 50_000_000  # before splitting
_WORK_PER_CLAUSE = 200
_ENGINE_WORK = 0.6  # of the usual estimate, since these ground problems are small

_Form = dict[Variable | None, Term]
"""A term's number: the coefficient of each variable, and under None the constant term."""


def piecewise_affine(clauses: Problem, prime: int, is_linear: bool) -> Step:
    """Clauses over the base, whose models `undo` multiplies out to models of the given clauses.

    Those must be equational. Unlike a pass, this changes the sizes: (x, s) is element x·prime + s.
    If the pieces are to be linear, only the constants have a table c.
    """
    translation = _Translation(clauses, prime, is_linear)
    over_base = translation.definitions.rewrite(translation.clauses)

    def undo(base: Interpretation) -> Interpretation:
        sizes = {sort: base.sizes[sort] * prime for sort in clauses.signature.sorts}
        tables = {}
        for symbol, parameters in translation.parameters.items():
            shape = [sizes[sort] for sort in symbol.args]
            cells, numbers = np.divmod(cells_at(np.arange(prod(shape)), shape).T, prime)
            below, *coefficients = (
                base.tables[each.name].lookup(list(cells)) for each in (symbol, *parameters)
            )
            number = sum(a * s for a, s in zip(coefficients, [*numbers, 1], strict=False))
            tables[symbol.name] = DenseTable.of(shape, below * prime + number % prime)
        return Interpretation(sizes, tables)

    return Step(over_base, undo, keeps_every_model=False)


class _Translation:
    """The old symbols stand for the base's operations.

    Each step of the arithmetic gets a name, which keeps the clauses narrow.
    """

    def __init__(self, clauses: Problem, prime: int, is_linear: bool) -> None:
        sorts = clauses.signature.sorts
        number = Sort(Names(sort.name for sort in sorts).like("number"), size=prime)
        signature = replace(clauses.signature, sorts=(*sorts, number))
        self.definitions = Definitions(replace(clauses, signature=signature))
        self._zero, self._one = Element(number, 0), Element(number, 1)
        left, right = np.indices((prime, prime))
        sums = DenseTable.of(left.shape, (left + right) % prime)
        products = DenseTable.of(left.shape, left * right % prime)
        self._plus = self.definitions.given("plus", [number, number], number, sums)
        self._times = self.definitions.given("times", [number, number], number, products)
        self.parameters: dict[Symbol, list[Symbol]] = {}
        """For each symbol: the tables of its coefficients, and then that of any constant term."""
        for symbol in clauses.signature.symbols:
            cell = [Variable(f"X{place}", sort) for place, sort in enumerate(symbol.args)]
            count = len(cell) if is_linear and cell else len(cell) + 1
            parameters = (self.definitions.fresh("part", cell, number) for _ in range(count))
            self.parameters[symbol] = [parameter.head for parameter in parameters]
        self._names: dict[Term, Term] = {}
        self._forms: dict[Term, _Form] = {}

    def clauses(self, clause: Formula) -> Iterator[Formula]:
        """The clause is one equation, or one ground disequation."""
        (literal,) = clause.args
        left, right = (fold(side, self._form, self._forms) for side in atom_of(literal).args)
        equations = [
            left.get(key, self._zero) == right.get(key, self._zero) for key in left | right
        ]
        if is_positive(literal):
            yield from (clause, *map(Or, equations))
        else:
            yield Or(literal, *map(Not, equations))

    def _form(self, term: Term, args: Sequence[_Form]) -> _Form:
        if isinstance(term, Variable):
            return {term: self._one}
        parts: list[Term] = [parameter(*term.args) for parameter in self.parameters[term.head]]
        if not all(isinstance(arg, Variable) for arg in term.args):
            parts = list(map(self._named, parts))
        form: _Form = {None: parts.pop()} if len(parts) > len(args) else {}
        for coefficient, arg in zip(parts, args, strict=True):
            for key, part in arg.items():
                summand = coefficient
                if part is not self._one:
                    summand = self._named(self._times(coefficient, part))
                form[key] = self._named(self._plus(form[key], summand)) if key in form else summand
        return form

    def _named(self, term: Term) -> Term:
        if term not in self._names:
            self._names[term] = self.definitions.fresh("term", in_order(term.free), term.sort)
            self.definitions.add(Or(term == self._names[term]))
        return self._names[term]


class PiecewiseSearch:
    """Translates equational clauses for one prime. `attempt` then tries one size of the base."""

    def __init__(self, clauses: Problem, prime: int, is_linear: bool) -> None:
        self._sorts = clauses.signature.sorts
        self._step = piecewise_affine(clauses, prime, is_linear)
        translated = self._step.problem
        options = Options(disable=["blame", "shrink", "lazy", "cliques", "deep"])
        prepared = prepare(translated, unchanged(translated), options)
        # To break symmetry in the base's own tables is enough, and is quicker.
        symbols = [symbol for symbol in prepared.symbols if symbol in clauses.signature.symbols]
        self._route = SatRoute(replace(prepared, symbols=symbols), options, "auto")
        self._work = _WORK_PER_CLAUSE * len(prepared.clauses.assertions)

    def attempt(self, base: int) -> Sliced[Interpretation | None]:
        """A model of the clauses, or None if none of this form has such a base."""
        yield Slice(self._work)
        sizes = dict.fromkeys(self._sorts, base)
        if self._route.flat_instances(sizes) > _MOST_INSTANCES:
            raise TooLarge("the coefficients' clauses have too many instances")
        verdict = yield from scaled(_ENGINE_WORK, self._route.attempt(sizes))
        return self._step.undo(verdict) if isinstance(verdict, Interpretation) else None
