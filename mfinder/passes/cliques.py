"""Cliques of ground terms that are known to differ.

A clique of k terms refutes every size below k, with no search. It also breaks symmetry: its terms
may as well denote the first k elements. Putting those elements in their place before flattening
saves the variable that each term would cost, in every clause that mentions it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import Apply, Element, Equal, Or, Term
from mfinder.logic.terms import least_sizes, replace_terms
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.passes.step import Step

Cliques = Mapping[Sort, Sequence[Term]]

_MOST_EDGES = 200_000
_STARTS = 8


def find_cliques(clauses: Problem) -> Cliques:
    """A large clique in each sort, found greedily. Much-used terms are preferred."""
    nodes = list(postorder(clauses.formulas))
    uses = Counter(arg for node in nodes for arg in node.args)
    terms = [node for node in nodes if isinstance(node, Apply) and node.sort is not BOOL]
    neighbours: dict[Term, set[Term]] = {term: set() for term in terms if not term.free}
    for left, right in islice(_differences(clauses), _MOST_EDGES):
        if left in neighbours and right in neighbours and left is not right:
            neighbours[left].add(right)
            neighbours[right].add(left)
    by_sort = defaultdict(list)
    for term in sorted(neighbours, key=lambda t: (-len(neighbours[t]), len(t.args), -uses[t])):
        by_sort[term.sort].append(term)

    def clique_from(start: Term) -> list[Term]:
        clique, candidates = [start], set(neighbours[start])
        for term in by_sort[start.sort]:
            if term in candidates:
                clique.append(term)
                candidates &= neighbours[term]
        return clique

    return {
        sort: max(map(clique_from, ranked[:_STARTS]), key=len)
        for sort, ranked in by_sort.items()
        if sort.size is None
    }


def _differences(clauses: Problem) -> Iterator[tuple[Term, Term]]:
    """Pairs that facts tell apart: by s ≠ t, or by p(..., s, ...) and ¬p(..., t, ...)."""
    sides: defaultdict[object, tuple[list[Term], list[Term]]] = defaultdict(lambda: ([], []))
    for clause in clauses.formulas:
        if len(clause.args) == 1:
            atom, positive = atom_of(clause.args[0]), is_positive(clause.args[0])
            if not isinstance(atom, Equal):
                for place, arg in enumerate(atom.args):
                    if not arg.free:
                        context = atom.head, atom.args[:place], atom.args[place + 1 :]
                        sides[context][positive].append(arg)
            elif not positive:
                yield atom.args[0], atom.args[1]
    for outside, inside in sides.values():
        yield from product(outside, inside)


def unique_names(clauses: Problem) -> Cliques:
    """The constants of each sort that has no other function, and no equation that could merge two.

    They may all be taken to differ, as in a Herbrand model, though a smaller model may exist.
    """
    signature = clauses.signature
    literals = (literal for clause in clauses.formulas for literal in clause.args)
    merging = {literal.args[0].sort for literal in literals if isinstance(literal, Equal)}
    merging.update(function.result for function in signature.functions if function.args)
    names = defaultdict(list)
    for constant in signature.functions:
        if constant.result not in merging and constant.result.size is None:
            names[constant.result].append(constant())
    return {sort: constants for sort, constants in names.items() if len(constants) > 2}


def fix_cliques(clauses: Problem, cliques: Cliques) -> Step:
    """Replace the terms of each clique by the first elements of its sort.

    A sort with a spent element is left alone. Sizes must then be no smaller than the cliques.
    """
    spent = {*least_sizes(clauses.formulas), *clauses.data_sorts}
    elements = {
        term: Element(sort, index)
        for sort, clique in cliques.items()
        if sort not in spent and _is_worth_fixing(clique)
        for index, term in enumerate(clique)
    }
    done: dict[Term, Term] = dict(elements)

    def replaced(term: Term) -> Term:
        return replace_terms(term, done)

    assertions = [
        Assertion("symmetry", Or(term.with_args(map(replaced, term.args)) == element))
        for term, element in elements.items()
    ]
    assertions += [Assertion(old.name, replaced(old.formula)) for old in clauses.assertions]
    return Step(clauses.rewritten(assertions), lambda model: model, keeps_every_model=False)


def _is_worth_fixing(clique: Sequence[Term]) -> bool:
    """Not for just two compound terms, as in s ≠ t: ordering the constants in them cuts more."""
    return len(clique) > 2 or not any(term.args for term in clique)
