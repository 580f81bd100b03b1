"""A flat clause, made ready for grounding at any sizes."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Apply, Element, Equal, Formula, Symbol, Term, Variable
from mfinder.passes.clauses import atom_of, is_positive


class FlatLiteral(NamedTuple):
    sign: int
    table: Symbol | Sort
    elements: tuple[tuple[int, int], ...]
    """(axis of the table, index of the element)"""
    variables: tuple[tuple[int, int], ...]
    """(axis of the table, place of the variable in the binding order)"""


@dataclass(frozen=True)
class Pattern:
    sorts: tuple[Sort, ...]
    """Of the variables, in the order in which they are bound."""
    literals: tuple[FlatLiteral, ...]

    @classmethod
    def of(cls, clause: Formula) -> "Pattern":
        lookups = [_lookup(atom_of(literal)) for literal in clause.args]
        order = _binding_order(clause.args, [args for _, args in lookups]) if clause.free else {}
        literals = (
            FlatLiteral(
                1 if is_positive(literal) else -1,
                table,
                tuple((axis, a.index) for axis, a in enumerate(args) if isinstance(a, Element)),
                tuple((axis, order[a]) for axis, a in enumerate(args) if isinstance(a, Variable)),
            )
            for literal, (table, args) in zip(clause.args, lookups, strict=True)
        )
        return cls(tuple(variable.sort for variable in order), tuple(literals))


def _lookup(atom: Formula) -> tuple[Symbol | Sort, tuple[Term, ...]]:
    """The table that a flat atom reads, and where."""
    if not isinstance(atom, Equal):
        return atom.head, atom.args
    left, right = atom.args
    return (left.head, (*left.args, right)) if isinstance(left, Apply) else (left.sort, atom.args)


def _binding_order(
    literals: tuple[Formula, ...], args: list[tuple[Term, ...]]
) -> dict[Variable, int]:
    """Complete literals early, since a complete literal that is true prunes the instances.

    The Y in f(X) ≠ Y comes free: once f is known, only one of its values survives.
    """
    order: dict[Variable, int] = {}
    wanted = [[arg for arg in dict.fromkeys(row) if isinstance(arg, Variable)] for row in args]
    literals_of = defaultdict(list)
    for place, variables in enumerate(wanted):
        for variable in variables:
            literals_of[variable].append(place)

    def priority(place: int) -> tuple[int, int]:
        unbound = sum(variable not in order for variable in wanted[place])
        atom = atom_of(literals[place])
        defines = isinstance(atom, Equal) and not is_positive(literals[place])
        is_free = defines and isinstance(atom.args[1], Variable) and atom.args[1] not in order
        return unbound - is_free, place

    queue = sorted(map(priority, range(len(literals))))
    while queue:
        for variable in wanted[heapq.heappop(queue)[1]]:
            if variable not in order:
                order[variable] = len(order)
                for place in literals_of[variable]:
                    heapq.heappush(queue, priority(place))
    return order
