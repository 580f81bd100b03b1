"""Eliminate a predicate that is only another name for a second one.

The clauses ¬p(X, Y) ∨ q(X) and p(X, Y) ∨ ¬q(X) say that p(X, Y) is q(X). So q can take its place
everywhere, with fewer arguments. Translations of modal formulas have hundreds of such copies.
"""

from collections.abc import Iterator
from typing import NamedTuple

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Formula, Not, Or, Symbol
from mfinder.logic.tables import widened
from mfinder.passes.clauses import atom_of, is_general, is_positive
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.simplify import simplify
from mfinder.passes.step import Step, unchanged


class _Meaning(NamedTuple):
    """A predicate, applied to the arguments that the alias has at these places."""

    predicate: Symbol
    places: tuple[int, ...]

    def through(self, aliases: dict[Symbol, "_Meaning"]) -> "_Meaning":
        predicate, places = self
        while predicate in aliases:
            predicate, inner = aliases[predicate]
            places = tuple(places[place] for place in inner)
        return _Meaning(predicate, places)


def eliminate_aliases(problem: Problem) -> Step:
    if not (aliases := _aliases(problem)):
        return unchanged(problem)

    def renamed(literal: Formula) -> Formula:
        atom = atom_of(literal)
        if atom.head not in aliases:
            return literal
        predicate, places = aliases[atom.head]
        atom = predicate(*(atom.args[place] for place in places))
        return atom if is_positive(literal) else Not(atom)

    def undo(model: Interpretation) -> Interpretation:
        return model.updated(
            {
                alias.name: widened(model.tables[q.name], places, shape_of(alias, model.sizes))
                for alias, (q, places) in aliases.items()
            }
        )

    smaller = Definitions(problem).rewrite(lambda clause: [Or(*map(renamed, clause.args))])
    smaller = smaller.keeping(s for s in problem.signature.symbols if s not in aliases)
    needed = frozenset(meaning.predicate.name for meaning in aliases.values())
    return Step(smaller, undo, keeps_every_model=False, needs=needed).then(simplify)


def _aliases(problem: Problem) -> dict[Symbol, _Meaning]:
    """Each alias, in terms of a predicate that is none."""
    given = set(problem.given)
    halves = dict.fromkeys(half for clause in problem.formulas for half in _halves(clause))
    aliases: dict[Symbol, _Meaning] = {}
    for alias, meaning, sign in halves:
        is_whole = (alias, meaning, not sign) in halves
        if is_whole and alias not in aliases and given.isdisjoint([alias, meaning.predicate]):
            final = meaning.through(aliases)
            if final.predicate is not alias:
                aliases[alias] = final
    for alias in reversed(aliases):
        aliases[alias] = aliases[alias].through(aliases)
    return aliases


def _halves(clause: Formula) -> Iterator[tuple[Symbol, _Meaning, bool]]:
    """The ways to read it as one direction of an alias's definition, with the alias's sign."""
    if len(clause.args) != 2 or is_positive(clause.args[0]) == is_positive(clause.args[1]):
        return
    for first, second in (clause.args, clause.args[::-1]):
        alias, other = atom_of(first), atom_of(second)
        if is_general(alias) and is_general(other) and other.free <= alias.free:
            place_of = {variable: place for place, variable in enumerate(alias.args)}
            places = [place_of[variable] for variable in other.args]
            if places == sorted(places):
                yield alias.head, _Meaning(other.head, tuple(places)), is_positive(first)
