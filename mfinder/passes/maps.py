"""Terms as maps, and the clauses which show that a map is injective.

A term is a map in each of its variables. The other variables are *parameters*, and what is said
of a map holds for all of their values. So X ↦ Y * X stands for every row of the table of *.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, permutations

from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Not, Term, Variable
from mfinder.logic.terms import in_order, replace_terms, substitute
from mfinder.passes.clauses import standard_variables

_LARGEST_TERM = 60


@dataclass(frozen=True, eq=False)
class Map:
    """The map `argument` ↦ `term`. `of` makes one, with the variables X, X2, X3, ..."""

    term: Term
    argument: Variable

    @classmethod
    def of(cls, term: Term, inner: Term) -> "Map":
        """The map that takes the value of a subterm to that of the term."""
        argument = Variable("X", inner.sort)
        apart = standard_variables([term])  # X1, X2, ..., so none is the argument
        body = replace_terms(substitute(term, apart), {substitute(inner, apart): argument})
        names = standard_variables([argument, body])
        return cls(substitute(body, {**names, argument: argument}), argument)

    def __call__(self, value: Term) -> Term:
        return substitute(self.term, {self.argument: value})

    @property
    def parameters(self) -> list[Variable]:
        return in_order(self.term.free - {self.argument})

    def is_instance_of(self, other: "Map") -> bool:
        """Whether this is the other map, at some values of its parameters."""
        values = matching(other.term, self.term)
        if values is None or values[other.argument] is not self.argument:
            return False
        return all(self.argument not in values[each].free for each in other.parameters)


def are_equally_large(first: Sort, second: Sort) -> bool:
    """In every model of the user's problem: an inferred sort has the domain of its parent."""
    return first.declared is second.declared and first.size == second.size


def stages(term: Term, variable: Variable) -> list[Term]:
    """The subterms that every path from the term to the variable passes, innermost first.

    Each depends on the variable only through the one before. So the map from the variable to the
    term is the composition of the maps between them. Only those of its own sort are listed.
    """
    found, waiting = [], {term}
    for node in reversed(list(postorder([term]))):
        if node in waiting:
            waiting.remove(node)
            if not waiting and are_equally_large(node.sort, variable.sort):
                found.append(node)
            waiting.update(arg for arg in node.args if variable in arg.free)
    return found[::-1]


def matching(pattern: Term, term: Term) -> dict[Variable, Term] | None:
    """The values of the pattern's variables that make it the term, if there are any."""
    values: dict[Variable, Term] = {}
    pairs, seen = [(pattern, term)], set()
    while pairs:
        general, special = pair = pairs.pop()
        if isinstance(general, Variable):
            if general.sort is not special.sort:
                return None
            if values.setdefault(general, special) is not special:
                return None
        elif type(general) is not type(special) or general.head != special.head:
            return None
        elif pair not in seen:
            seen.add(pair)
            pairs += zip(general.args, special.args, strict=True)
    return values


def is_plain(term: Term) -> bool:
    """Whether it is small, and has no arithmetic."""
    nodes = list(islice(postorder([term]), _LARGEST_TERM + 1))
    is_small = len(nodes) <= _LARGEST_TERM
    return is_small and all(isinstance(node, Apply | Variable | Element) for node in nodes)


def laws(clause: Formula) -> Iterator[tuple[Term, Term]]:
    """If the clause is one equation with a variable: its sides, in both orders."""
    if len(clause.args) == 1 and clause.free and isinstance(equation := clause.args[0], Equal):
        left, right = equation.args
        if is_plain(left) and is_plain(right):
            yield from ((left, right), (right, left))


def cancelled(clause: Formula) -> Iterator[Map]:
    """The map t, if the clause or an instance of it is the cancellation law t(X) = t(Y) → X = Y."""
    if len(clause.args) != 2:
        return
    for premise, conclusion in permutations(clause.args):
        if isinstance(premise, Not) and isinstance(premise.args[0], Equal):
            left, right = premise.args[0].args
            if isinstance(conclusion, Equal) and is_plain(left) and is_plain(right):
                for x, y in permutations(conclusion.args):
                    if isinstance(x, Variable) and isinstance(y, Variable):
                        yield from _differing_only_in(left, right, x, y)


def _differing_only_in(left: Term, right: Term, x: Variable, y: Variable) -> Iterator[Map]:
    # In f(X, U) = f(Y, V) → X = Y, we may take V to be U.
    shared: dict[Variable, Term] = {
        theirs: ours
        for ours, theirs in (matching(left, right) or {}).items()
        if isinstance(theirs, Variable) and {ours, theirs}.isdisjoint({x, y})
    }
    left, right = substitute(left, shared), substitute(right, shared)
    if x in left.free and y not in left.free and substitute(left, {x: y}) is right:
        yield Map.of(left, x)
