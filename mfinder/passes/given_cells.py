"""Given cells of an unknown f become a given relation: clue(X, Y) → f(X) = Y.

Facts would single out every element that they mention, but a relation keeps its symmetries.
"""

from collections.abc import Iterator

from mfinder.logic.arithmetic import Numeral
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.sorts import BOOL, INT, Sort, size_of
from mfinder.logic.syntax import FALSE, TRUE, Element, Formula, Symbol, Term, Variable
from mfinder.logic.tables import table_of
from mfinder.logic.terms import closure
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension, unchanged


def state_cells(problem: Problem) -> Step:
    structure = problem.structure
    if not structure:
        return unchanged(problem)
    definitions = Definitions(problem)

    def clues(symbol: Symbol) -> Iterator[Formula]:
        sorts, cells = (*symbol.args, symbol.result), structure.cells[symbol.name]
        if INT in sorts:  # ∀ cannot range over all integers, so these are facts
            for cell, value in cells.items():
                *args, result = map(term_for, sorts, (*cell, value))
                yield symbol(*args) == result
            return
        rows = {(*cell, value): 1 for cell, value in cells.items()}
        table = table_of([size_of(sort, structure.sizes) for sort in sorts], rows, 0)
        variables = [Variable(f"X{n}", sort) for n, sort in enumerate(sorts, 1)]
        clue = definitions.given("clue", sorts, BOOL, table)
        yield closure(clue(*variables) >> (symbol(*variables[:-1]) == variables[-1]))

    def term_for(sort: Sort, index: int) -> Term:
        if sort is INT and structure.integers:
            return Numeral(structure.integers[index])
        return (FALSE, TRUE)[index] if sort is BOOL else Element(sort, index)

    partial = [symbol for symbol in problem.signature.symbols if symbol.name in structure.cells]
    added = [Assertion(f"the cells of {s.name}", fact) for s in partial for fact in clues(s)]
    stated = definitions.rewrite(lambda formula: [formula])
    return extension(problem, stated.rewritten([*problem.assertions, *added]))
