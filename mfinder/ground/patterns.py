"""A flat clause, made ready for grounding at any sizes."""

import heapq
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Symbol, Term, Variable
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.techniques import THRESHOLDS


class FlatLiteral(NamedTuple):
    """A look-up in one table: a symbol's, or that of equality in a sort. The sign is 1 or -1."""

    sign: int
    table: Symbol | Sort
    elements: tuple[tuple[int, int], ...]
    """(axis of the table, index of the element)"""
    variables: tuple[tuple[int, int], ...]
    """(axis of the table, place of the variable in the binding order)"""


@dataclass(frozen=True, eq=False)
class Pattern:
    """A flat clause, with its variables numbered in the order in which grounding binds them."""

    sorts: tuple[Sort, ...]
    """The sort of each variable."""
    definers: tuple[int | None, ...]
    """For each variable Y, the literal f(...) ≠ Y whose other variables come before it, if any."""
    literals: tuple[FlatLiteral, ...]

    def instances(self, sizes: Sizes) -> int:
        return prod(sizes[sort] for sort in self.sorts)

    def assignments(self, sizes: Sizes) -> int:
        """How many instances one interpretation can falsify."""
        return prod(sizes[s] for s, d in zip(self.sorts, self.definers, strict=True) if d is None)

    def without(self, literals: Container[int], variables: Container[int]) -> "Pattern":
        """With these literals dropped, and these variables at 0. Both are given by their places."""
        new_literal = _new_places(len(self.literals), literals)
        new_variable = _new_places(len(self.sorts), variables)

        def renumbered(literal: FlatLiteral) -> FlatLiteral:
            kept = ((axis, new_variable[v]) for axis, v in literal.variables if v in new_variable)
            return literal._replace(variables=tuple(kept))

        definers = (self.definers[place] for place in new_variable)
        return Pattern(
            tuple(self.sorts[place] for place in new_variable),
            tuple(None if old is None else new_literal.get(old) for old in definers),
            tuple(renumbered(self.literals[place]) for place in new_literal),
        )


class _Outline(NamedTuple):
    """All that the binding order needs to know of a literal."""

    args: tuple[Term, ...]
    defines: Variable | None
    goes_first: bool


class Patterns:
    """Makes patterns with `of`. Large problems repeat their literals, and the outlines of their
    clauses, so each is worked out once."""

    def __init__(self) -> None:
        self._literals: dict[Formula, tuple[int, Symbol | Sort, _Outline]] = {}
        self._outlines: dict[tuple[_Outline, ...], Pattern] = {}

    def of(self, clause: Formula) -> Pattern:
        literals = [self._literals.get(lit) or self._read(lit) for lit in clause.args]
        outline = tuple([outline for _, _, outline in literals])
        if outline not in self._outlines:
            self._outlines[outline] = _pattern(literals)
        like = self._outlines[outline]
        own = [
            FlatLiteral(sign, table, other.elements, other.variables)
            for (sign, table, _), other in zip(literals, like.literals, strict=True)
        ]
        return Pattern(like.sorts, like.definers, tuple(own))

    def _read(self, literal: Formula) -> tuple[int, Symbol | Sort, _Outline]:
        atom, sign = atom_of(literal), 1 if is_positive(literal) else -1
        table, args = _lookup(atom)
        is_wide = isinstance(atom, Apply) and len(atom.free) > THRESHOLDS["huge.wide_literal"]
        outline = _Outline(args, _defined_by(literal), is_wide and sign < 0)
        self._literals[literal] = sign, table, outline
        return self._literals[literal]


def _pattern(literals: Sequence[tuple[int, Symbol | Sort, _Outline]]) -> Pattern:
    order = _binding_order([outline for _, _, outline in literals])
    flat = []
    definers: list[int | None] = [None] * len(order)
    for place, (sign, table, (args, result, _)) in enumerate(literals):
        elements = [(axis, a.index) for axis, a in enumerate(args) if isinstance(a, Element)]
        variables = [(axis, order[a]) for axis, a in enumerate(args) if isinstance(a, Variable)]
        flat.append(FlatLiteral(sign, table, tuple(elements), tuple(variables)))
        if result is not None and all(earlier < order[result] for _, earlier in variables[:-1]):
            definers[order[result]] = place
    return Pattern(tuple(variable.sort for variable in order), tuple(definers), tuple(flat))


def _new_places(count: int, dropped: Container[int]) -> dict[int, int]:
    """Where each item of a list moves to when some are dropped."""
    kept = (place for place in range(count) if place not in dropped)
    return {old: new for new, old in enumerate(kept)}


def _lookup(atom: Formula) -> tuple[Symbol | Sort, tuple[Term, ...]]:
    """The table that a flat atom reads, and where."""
    if not isinstance(atom, Equal):
        return atom.head, atom.args
    left, right = atom.args
    return (left.head, (*left.args, right)) if isinstance(left, Apply) else (left.sort, atom.args)


def _defined_by(literal: Formula) -> Variable | None:
    """The Y of f(...) ≠ Y."""
    atom = atom_of(literal)
    if is_positive(literal) or not isinstance(atom, Equal) or not isinstance(atom.args[0], Apply):
        return None
    return atom.args[1] if isinstance(atom.args[1], Variable) else None


def _binding_order(literals: Sequence[_Outline]) -> dict[Variable, int]:
    """Complete literals early, since a complete literal that is true prunes the instances.

    The Y in f(X) ≠ Y comes free: once f is known, only one of its values survives. A very wide
    ¬p(...) comes first, since p will be true at few of its cells.
    """
    order: dict[Variable, int] = {}
    wanted = [[a for a in dict.fromkeys(lit.args) if isinstance(a, Variable)] for lit in literals]
    unbound = list(map(len, wanted))
    literals_of = defaultdict(list)
    for place, variables in enumerate(wanted):
        for variable in variables:
            literals_of[variable].append(place)

    def priority(place: int) -> tuple[int, int]:
        _, result, goes_first = literals[place]
        if goes_first and unbound[place] > THRESHOLDS["huge.wide_literal"]:
            return 0, place
        comes_free = result is not None and result not in order
        return unbound[place] - comes_free, place

    queue = sorted(map(priority, range(len(literals))))
    while len(order) < len(literals_of):
        touched = set()
        for variable in wanted[heapq.heappop(queue)[1]]:
            if variable not in order:
                order[variable] = len(order)
                touched.update(literals_of[variable])
                for place in literals_of[variable]:
                    unbound[place] -= 1
        for place in touched:
            heapq.heappush(queue, priority(place))
    return order
