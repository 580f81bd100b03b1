"""Clause splitting (Claessen and Sörensson): trade one wide clause for several narrow ones.

A(X, Y) ∨ B(Y, Z) has n³ instances. With a new predicate s, the clauses A(X, Y) ∨ ¬s(Y) and
s(Y) ∨ B(Y, Z) have n² each. Variables are neighbours if they share a literal. Splitting off the
variable with the fewest neighbours, again and again, is the min-degree heuristic for treewidth.
"""

import heapq
from collections.abc import Iterator

from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Formula, Not, Or, Term, Variable
from mfinder.logic.terms import substitute
from mfinder.passes.clauses import atom_of, is_positive, standard_variables
from mfinder.passes.new_symbols import Definitions


class Splitter:
    """Splits flat clauses. A part that recurs gets the same predicate, and so the same piece."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._names: dict[tuple[Formula, frozenset[Term]], Term] = {}

    def pieces(self, clause: Formula) -> list[Formula]:
        if any(len(literal.free) == len(clause.free) for literal in clause.args):
            return [clause]
        pieces = []
        rest = _Hypergraph(clause.args)
        for literals, shared in rest.eliminate():
            piece, name = self._name(literals, shared)
            pieces.append(piece)
            rest.add(name)
        return [*pieces, Or(*rest.literals)]

    def _name(self, literals: list[Formula], shared: set[Variable]) -> tuple[Formula, Formula]:
        """A clause that says that a new literal implies these, and that literal."""
        standard = standard_variables(literals)
        part = substitute(Or(*literals), standard)
        args = [variable for variable in standard if variable in shared]
        key = part, frozenset(standard[arg] for arg in args)
        if key not in self._names:
            self._names[key] = self._definitions.fresh("split", [standard[arg] for arg in args])
        atom = self._names[key]
        if _is_condition(literals):
            return Or(*part.args, atom), Not(atom.with_args(args))
        return Or(*part.args, Not(atom)), atom.with_args(args)


def _is_condition(literals: list[Formula]) -> bool:
    """Whether they are the premises of a rule, with a predicate among them.

    The new atom then says that the premises hold. That keeps a Horn clause Horn, and engines, which
    try false first, derive no more than they must. On equations alone it was no faster.
    """
    has_predicate = any(isinstance(atom_of(literal), Apply) for literal in literals)
    return has_predicate and not any(map(is_positive, literals))


class _Hypergraph:
    """What is left of a clause: its variables are the vertices, and its literals the edges."""

    def __init__(self, literals: tuple[Formula, ...]) -> None:
        self._order = [node for node in postorder(literals) if isinstance(node, Variable)]
        self.literals: dict[Formula, int] = {}
        self._added = 0
        self._literals_of: dict[Variable, set[Formula]] = {v: set() for v in self._order}
        self._around: dict[Variable, set[Variable]] = {v: set() for v in self._order}
        for literal in literals:
            self.add(literal)

    def add(self, literal: Formula) -> None:
        self._added += 1
        self.literals[literal] = self._added
        for variable in literal.free:
            self._literals_of[variable].add(literal)
            self._around[variable] |= literal.free

    def eliminate(self) -> Iterator[tuple[list[Formula], set[Variable]]]:
        """Remove parts one by one, each with the variables that it shares with the rest.

        The caller adds a literal over those variables before it asks for the next part.
        """
        around, rank = self._around, {variable: n for n, variable in enumerate(self._order)}
        queue = [(len(around[variable]), rank[variable]) for variable in self._order]
        heapq.heapify(queue)
        while queue:
            degree, place = heapq.heappop(queue)
            scope = around.get(self._order[place])
            if scope is None or len(scope) != degree:
                continue
            if degree == len(around):
                return
            local = {variable for variable in scope if around[variable] <= scope}
            shared = scope - local
            yield self._remove(local), shared
            for variable in shared:
                around[variable] -= local
                heapq.heappush(queue, (len(around[variable]), rank[variable]))

    def _remove(self, local: set[Variable]) -> list[Formula]:
        part = {literal for variable in local for literal in self._literals_of[variable]}
        for literal in part:
            for variable in literal.free:
                self._literals_of[variable].discard(literal)
        for variable in local:
            del self._around[variable]
        return sorted(part, key=self.literals.pop)
