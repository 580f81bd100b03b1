"""Outliers: given cells whose values lie outside the range of the unknowns.

A function with open cells is an unknown, so all of its values are sought within that range. Its
outliers move to a given table, which every application consults first.
"""

from dataclasses import replace

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import BOOL, INT
from mfinder.logic.syntax import Apply, Ite, Symbol, Term
from mfinder.logic.tables import Cell, table_of
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, unchanged


def separate_outliers(problem: Problem) -> Step:
    structure = problem.structure
    assert structure.integers and structure.sought
    outliers: dict[Symbol, dict[Cell, int]] = {}
    for symbol in problem.signature.functions:
        for cell, value in structure.cells.get(symbol.name, {}).items():
            if symbol.result is INT and structure.integers[value] not in structure.sought:
                outliers.setdefault(symbol, {})[cell] = value
    if not outliers:
        return unchanged(problem)

    definitions, lookups, cells = Definitions(problem), {}, dict(structure.cells)
    filler = structure.integers.index(structure.sought[0])
    for symbol, values in outliers.items():
        shape = shape_of(symbol, structure.sizes)
        places = table_of(shape, dict.fromkeys(values, 1), 0)
        lookups[symbol] = (
            definitions.given("is_outlier", symbol.args, BOOL, places),
            definitions.given("outlier", symbol.args, INT, table_of(shape, values, 0)),
        )
        # Nothing reads these cells any more. Left open, they would repeat each model.
        cells[symbol.name] = {**cells[symbol.name], **dict.fromkeys(values, filler)}

    def consult(node: Term, args: list[Term]) -> Term:
        term = node.with_args(args)
        if not isinstance(term, Apply) or term.head not in lookups:
            return term
        is_outlier, outlier = lookups[term.head]
        return Ite(is_outlier(*args), outlier(*args), term)

    def undo(model: Interpretation) -> Interpretation:
        for symbol, values in outliers.items():
            table = model.tables[symbol.name].sparse()
            mended = table_of(table.shape, {**table.entries, **values}, table.default)
            model = model.updated({symbol.name: mended})
        return model.reduct(problem.signature)

    done: dict[Term, Term] = {}
    separated = definitions.rewrite(lambda formula: [fold(formula, consult, done)])
    separated = replace(separated, structure=replace(separated.structure, cells=cells))
    return Step(separated, undo, keeps_every_model=True)
