"""Symmetries that permute symbols (Lecoutre and Tabary, *Lightweight Detection of Variable
Symmetries for Constraint Satisfaction*).

Two symbols are *locally symmetric* in a constraint if swapping them leaves its canonical form as it
is. The *lsv-graph* has a vertex for each symbol and each constraint, and joins them through
binding vertices. Constraints that are alike but for their symbols share a colour, and so do the
bindings of locally symmetric symbols. Every automorphism then maps the constraints to themselves.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping

import numpy as np

from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Symbol
from mfinder.logic.terms import closure
from mfinder.symmetry.detection.canonical_forms import Forms
from mfinder.symmetry.detection.graphs import ColouredGraph, Group

_WORK, _SECONDS = 2_000_000, 5


def symbol_group(problem: Problem, kinds: Mapping[Symbol, Hashable]) -> Group:
    """The problem's symmetries that map each of these symbols to one of the same kind.

    A generator knows a symbol by its place in `kinds`. May raise `DetectionGaveUp`.
    """
    forms, graph = Forms(_WORK), ColouredGraph()
    vertices = {symbol: graph.add(("symbol", kind)) for symbol, kind in kinds.items()}
    for constraint in forms.constraints(map(closure, problem.formulas)):
        nodes = forms.below(constraint)
        if classes := locally_symmetric(forms, nodes, kinds):
            scope = [symbol for members in classes for symbol in members]
            shape = forms.renamed(nodes, {s: ("parameter", n) for n, s in enumerate(scope)})
            relation = shape, tuple(map(len, classes))
            centre = graph.add(relation)
            for place, members in enumerate(classes):
                bindings = graph.add((relation, place), len(members))
                graph.connect(bindings, centre)
                graph.connect(bindings, np.concatenate([vertices[symbol] for symbol in members]))
    return graph.group(len(kinds), _SECONDS)


def locally_symmetric(
    forms: Forms, nodes: list[int], kinds: Mapping[Symbol, Hashable]
) -> list[list[Symbol]]:
    """A partition of a constraint's scope (Algorithm 1), in an order that ignores names."""
    groups = _twins(forms, nodes, kinds)
    anonymous = {symbol: ("some", kinds[symbol]) for group in groups for symbol in group}
    by_role: defaultdict[int, list[list[Symbol]]] = defaultdict(list)
    for group in groups:
        symbol = group[0]
        rivals = by_role[forms.renamed(nodes, {**anonymous, symbol: ("this", kinds[symbol])})]
        for members in rivals:
            if forms.renamed(nodes, {symbol: members[0], members[0]: symbol}) == nodes[-1]:
                members += group
                break
        else:
            rivals.append(group)
    return [members for role in sorted(by_role) for members in by_role[role]]


def _twins(forms: Forms, nodes: list[int], kinds: Mapping[Symbol, Hashable]) -> list[list[Symbol]]:
    """Groups of symbols that are locally symmetric with no need of a test.

    Such are the constants of a `distinct`, or those of a sum that have one coefficient: they stand
    side by side under a commutative operator.
    """
    parents: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for number in nodes:
        node = forms.nodes[number]
        for place, operand in enumerate(node.operands):
            parents[operand].append((number, -1 if node.commutes else place))
    groups: defaultdict[Hashable, dict[Symbol, None]] = defaultdict(dict)
    for number in nodes:
        if isinstance(symbol := forms.nodes[number].label, Symbol) and symbol in kinds:
            key = symbol if symbol.args else (kinds[symbol], *parents[number])
            groups[key][symbol] = None
    return [list(group) for group in groups.values()]


def movable_symbols(problem: Problem) -> list[Symbol]:
    return [symbol for symbol in problem.unknowns if symbol.name not in problem.structure.cells]
