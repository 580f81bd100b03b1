"""New symbols, and the formulas that say what they stand for."""

from collections.abc import Callable, Iterable, Sequence

from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.structure import Rule
from mfinder.logic.syntax import Formula, Symbol, Term, Variable
from mfinder.logic.tables import Table


class Definitions:
    """Collects what a pass adds to a problem while it rewrites the formulas.

    Call `rewrite` once. What is added after it has returned does not reach the new problem.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._names = problem.signature.names()
        self._symbols: list[Symbol] = []
        self._pending: list[Formula] = []
        self._tables: dict[str, Table | Rule] = {}

    def fresh(self, stem: str, variables: Sequence[Variable], result: Sort = BOOL) -> Term:
        """A new symbol, applied to the variables that it may depend on."""
        symbol = Symbol(self._names.numbered(stem), (v.sort for v in variables), result)
        self._symbols.append(symbol)
        return symbol(*variables)

    def given(self, stem: str, args: Iterable[Sort], result: Sort, table: Table | Rule) -> Symbol:
        """A new symbol with this table."""
        symbol = Symbol(self._names.numbered(stem), args, result)
        self._symbols.append(symbol)
        self._tables[symbol.name] = table
        return symbol

    def add(self, *formulas: Formula) -> None:
        self._pending += formulas

    def rewrite(self, replace: Callable[[Formula], Iterable[Formula]]) -> Problem:
        """Replace each formula. A definition is named after the first assertion to need it."""
        assertions = []
        for old in self._problem.assertions:
            formulas = [*replace(old.formula), *self._pending]
            assertions += [Assertion(old.name, formula) for formula in formulas]
            self._pending.clear()
        problem = self._problem.rewritten(assertions, self._symbols)
        return problem.with_tables(self._tables) if self._tables else problem
