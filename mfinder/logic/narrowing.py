"""For the evaluator: leave out the arguments that a table does not read.

If p(X, Y, Z) depends on Z alone, it is p'(Z), and a quantifier need not try each X and Y. With
forty arguments, nothing else would make the check possible.
"""

from collections.abc import Mapping

from mfinder.logic.names import Names
from mfinder.logic.recursion import fold
from mfinder.logic.sorts import INT
from mfinder.logic.syntax import Apply, Symbol, Term
from mfinder.logic.tables import ProjectedTable, Table, projected

_MANY_ARGUMENTS = 12


class Narrowing:
    """`of(term)` has the term's value under every assignment, if it is evaluated in `tables`."""

    def __init__(self, tables: Mapping[str, Table]) -> None:
        self.tables = {
            name: projected(table) if len(table.shape) > _MANY_ARGUMENTS else table
            for name, table in tables.items()
        }
        self._is_needed = any(isinstance(table, ProjectedTable) for table in self.tables.values())
        self._names = Names(tables if self._is_needed else ())
        self._symbols: dict[Symbol, Symbol] = {}
        self._done: dict[Term, Term] = {}

    def of(self, term: Term) -> Term:
        return fold(term, self._narrowed, self._done) if self._is_needed else term

    def _narrowed(self, node: Term, args: list[Term]) -> Term:
        table = self.tables.get(node.head.name) if isinstance(node, Apply) else None
        # Outside the range of integers a table has another value, so those arguments do matter.
        if not isinstance(table, ProjectedTable) or INT in node.head.args:
            return node.with_args(args)
        kept = [args[place] for place in table.places]
        if node.head not in self._symbols:
            name = self._names.numbered("core")
            self._symbols[node.head] = Symbol(name, (arg.sort for arg in kept), node.sort)
            self.tables[name] = table.core
        return self._symbols[node.head](*kept)
