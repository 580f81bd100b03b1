"""Relativisation: let a model use only a part of each domain.

A new predicate marks the elements that are in use, and every function takes its values there. A
model at sizes n then stands for one at any sizes up to n. The unused elements can be twins of a
used one, so only a *naked* variable, as X is in X = t, must be confined to the used elements. These
are the featherweight guards of Blanchette, Böhme, Popescu and Smallbone.

Unlike other passes, this one does not keep the sizes. Expects clauses over the declared sorts.
"""

import numpy as np

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.sorts import Sort, size_of
from mfinder.logic.syntax import Element, Formula, Not, Or, Symbol, Term, Variable
from mfinder.logic.tables import DenseTable, ProjectedTable, Table, Values, table_of, widened
from mfinder.logic.terms import least_sizes
from mfinder.passes.monotonicity import monotone_sorts, naked_variables
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step


def relativise(clauses: Problem) -> Step:
    definitions, monotone = Definitions(clauses), monotone_sorts(clauses)
    used: dict[Sort, Symbol] = {
        sort: definitions.fresh("used", [Variable("X", sort)]).head
        for sort in clauses.signature.sorts
        if sort not in monotone and sort.size is None
    }

    def guard(clause: Formula) -> list[Formula]:
        naked = (variable for variable in naked_variables(clause) if variable.sort in used)
        return [Or(*clause.args, *(Not(used[variable.sort](variable)) for variable in naked))]

    in_use: list[Term] = [
        function(*(Variable(f"X{n}", sort) for n, sort in enumerate(function.args, 1)))
        for function in clauses.signature.functions
        if function.result in used
    ]
    named = least_sizes(clauses.formulas)
    for sort in used:
        in_use += [Element(sort, index) for index in range(named.get(sort, 0))]
        if not any(term.sort is sort for term in in_use):
            in_use.append(definitions.fresh("sk", [], sort))  # a domain is never empty
    facts = [Assertion("in use", Or(used[term.sort](term))) for term in in_use]

    def undo(model: Interpretation) -> Interpretation:
        kept = {
            sort: np.flatnonzero(model.tables[p.name].dense().values) for sort, p in used.items()
        }
        sizes = {sort: len(kept[sort]) if sort in kept else n for sort, n in model.sizes.items()}
        symbols = (symbol for symbol in clauses.signature.symbols if symbol.name in model.tables)
        return Interpretation(sizes, {s.name: _restricted(s, model, kept) for s in symbols})

    guarded = definitions.rewrite(guard)
    parts = {symbol.name: symbol.name for symbol in used.values()}
    return Step(guarded.rewritten([*guarded.assertions, *facts]), undo, False, parts)


def _restricted(symbol: Symbol, model: Interpretation, kept: dict[Sort, Values]) -> Table:
    """The table over the kept elements, which are numbered anew in their order."""
    *arguments, results = (
        kept.get(sort, np.arange(size_of(sort, model.sizes)))
        for sort in (*symbol.args, symbol.result)
    )
    table, shape = model.tables[symbol.name], list(map(len, arguments))
    if isinstance(table, DenseTable):
        cells = np.zeros(1, dtype=np.int64)
        for length, elements in zip(table.shape, arguments, strict=True):
            cells = (cells[:, None] * length + elements).ravel()
        return DenseTable.of(shape, np.searchsorted(results, table.values[cells]))
    if isinstance(table, ProjectedTable):
        narrow = Symbol(symbol.name, (symbol.args[p] for p in table.places), symbol.result)
        core = _restricted(narrow, model.updated({symbol.name: table.core}), kept)
        return widened(core, table.places, shape)
    *places, values = (
        {old: new for new, old in enumerate(e.tolist())} for e in (*arguments, results)
    )
    entries = {
        tuple(place[index] for place, index in zip(places, cell, strict=True)): values[value]
        for cell, value in table.entries.items()
        if all(index in place for place, index in zip(places, cell, strict=True))
    }
    return table_of(shape, entries, values.get(table.default, 0))
