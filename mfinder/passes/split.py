"""Clause splitting (Claessen and Sörensson): trade one wide clause for several narrow ones.

A(X, Y) ∨ B(Y, Z) has n³ instances. With a new predicate s, the clauses A(X, Y) ∨ ¬s(Y) and
s(Y) ∨ B(Y, Z) have n² each. Variables are neighbours if they share a literal. Splitting off the
variable with the fewest neighbours, again and again, is the min-degree heuristic for treewidth.
"""

import heapq
from collections.abc import Iterable, Iterator

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Formula, Not, Or, Term, Variable
from mfinder.logic.terms import substitute
from mfinder.passes.definitions import Definitions
from mfinder.passes.step import Step, extension


def split_clauses(problem: Problem) -> Step:
    definitions = Definitions(problem)
    names: dict[tuple[Formula, frozenset[Term]], Term] = {}

    def name(literals: list[Formula], shared: set[Variable]) -> Formula:
        """An atom that implies the literals' clause. Parts that recur get the same predicate."""
        variables = _variables(literals)
        standard = {old: Variable(f"X{n}", old.sort) for n, old in enumerate(variables, 1)}
        part = substitute(Or(*literals), standard)
        args = [variable for variable in variables if variable in shared]
        key = part, frozenset(standard[arg] for arg in args)
        if key not in names:
            names[key] = definitions.fresh("split", [standard[arg] for arg in args])
            definitions.add(Or(*part.args, Not(names[key])))
        return names[key].with_args(args)

    def split(clause: Formula) -> list[Formula]:
        if all(len(literal.free) < len(clause.free) for literal in clause.args) and clause.free:
            rest = _Hypergraph(clause.args)
            for literals, shared in rest.eliminate():
                rest.add(name(literals, shared))
            clause = Or(*rest.literals)
        return [clause]

    return extension(problem, definitions.rewrite(split))


def _variables(literals: Iterable[Formula]) -> list[Variable]:
    return [node for node in postorder(literals) if isinstance(node, Variable)]


class _Hypergraph:
    """What is left of a clause: its variables are the vertices, and its literals the edges."""

    def __init__(self, literals: tuple[Formula, ...]) -> None:
        self._order = _variables(literals)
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
