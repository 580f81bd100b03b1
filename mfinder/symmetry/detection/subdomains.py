"""The symmetries that given tables leave (Devriendt et al., section 5).

Most come from *interchangeable subdomains*: sets of elements of which any two can be swapped
without changing a table. The others permute whole subdomains, and are found in a graph.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import factorial, prod

import numpy as np

from mfinder.logic.sorts import Sizes, Sort, size_of
from mfinder.symmetry.detection.graphs import ColouredGraph, Vertices
from mfinder.symmetry.detection.relations import Relation, permutation_graph

DomainPermutation = Mapping[Sort, Sequence[int]]
"""The image of each element. A sort that is left out is not permuted."""

Subdomains = Mapping[Sort, Sequence[Sequence[int]]]

_MOST_TUPLES = 400_000  # beyond this, no symmetry is looked for
_ITSELF = -1


@dataclass(frozen=True, eq=False)
class Data:
    """The given tables, as relations. It finds the permutations of elements that keep them all."""

    sizes: Sizes = field(default_factory=dict)
    """The size of each sort that the relations speak of."""
    relations: Sequence[Relation] = ()
    _found: dict[Sort, list[list[int]]] = field(default_factory=dict)

    @classmethod
    def of(cls, relations: Iterable[Relation], sizes: Sizes) -> "Data":
        unique = list({(r.sorts, r.rows.shape, r.rows.tobytes()): r for r in relations}.values())
        return cls({sort: size_of(sort, sizes) for r in unique for sort in r.sorts}, unique)

    def subdomains(self, sort: Sort) -> list[list[int]]:
        """A partition of the domain, in the order in which schemes should use its elements."""
        if sort not in self._found:
            relations = [relation for relation in self.relations if sort in relation.sorts]
            if sum(len(relation.rows) for relation in relations) > _MOST_TUPLES:
                self._found[sort] = [[index] for index in range(self.sizes[sort])]
            else:
                around = _tuples_around(sort, self.sizes[sort], relations)
                self._found[sort] = _partition(around, _densest_first(around))
        return self._found[sort]

    def permutations(
        self, subdomains: Subdomains, seconds: float | None
    ) -> list[DomainPermutation]:
        """Generators of the data's symmetries that move only the elements of these subdomains.

        The swaps inside a subdomain belong to that group too, but are left out.
        """
        movable = {sort for sort, parts in subdomains.items() if parts}
        is_linked = any(sum(sort in movable for sort in r.sorts) > 1 for r in self.relations)
        if not is_linked or sum(len(r.rows) for r in self.relations) > _MOST_TUPLES:
            return []
        graph, elements = self._graph(subdomains)
        group = graph.group(sum(map(len, elements.values())), seconds)
        return [
            {sort: (images[vertices] - vertices[0]).tolist() for sort, vertices in elements.items()}
            for images in group.generators
        ]

    def order(self, subdomains: Subdomains, sorts: Collection[Sort]) -> int:
        """In how many ways that group, swaps included, moves the elements of these sorts."""
        inside = prod(factorial(len(part)) for sort in sorts for part in subdomains[sort])
        graph, elements = self._graph(subdomains)
        moved = [vertices for sort, vertices in elements.items() if sort in sorts]
        return inside * graph.order(np.concatenate(moved)) if moved else inside

    def _graph(self, subdomains: Subdomains) -> tuple[ColouredGraph, dict[Sort, Vertices]]:
        """Colours keep each subdomain in order, so that its many swaps are not found again."""
        graph, elements = permutation_graph(self.sizes, self.relations)
        for sort, vertices in elements.items():
            graph.fix(vertices)
            for part in subdomains.get(sort, ()):
                graph.connect(vertices[list(part[1:])], vertices[part[0]])
                for rank, index in enumerate(part):
                    graph.paint(vertices[index], (sort, len(part), rank))
        return graph, elements


_Tuples = set[tuple[int, ...]]


def _tuples_around(sort: Sort, size: int, relations: Iterable[Relation]) -> list[_Tuples]:
    """For each element, the tuples that it is in.

    A tuple starts with its relation's number. That number and the elements of other sorts are
    made negative, so that they cannot be taken for elements of this sort.
    """
    around: list[_Tuples] = [set() for _ in range(size)]
    for number, (sorts, rows) in enumerate(relations):
        marked = np.where([other is sort for other in sorts], rows, -2 - rows)
        for row in marked.tolist():
            entry = (-2 - number, *row)
            for index in row:
                if index >= 0:
                    around[index].add(entry)
    return around


def _neighbours(tuples: _Tuples) -> set[int]:
    return {index for entry in tuples for index in entry if index >= 0}


def _densest_first(around: list[_Tuples]) -> list[int]:
    """Each next element has the most neighbours before it, so that a clique tends to come first.

    Constraints on the first cells are the strongest, and cut most where those cells conflict.
    """
    queue = sorted((0, -len(tuples), index) for index, tuples in enumerate(around))
    before, order = [0] * len(around), dict[int, None]()
    while queue:
        if (index := heapq.heappop(queue)[2]) not in order:
            order[index] = None
            for other in _neighbours(around[index]).difference(order):
                before[other] += 1
                heapq.heappush(queue, (-before[other], -len(around[other]), other))
    return list(order)


def _partition(around: list[_Tuples], order: list[int]) -> list[list[int]]:
    """The subdomains. If a can swap with b, and b with c, then a can with c (section 5.2).

    So each element is tried with only one of each subdomain. Two that share no tuple need no
    trial: they can be swapped just if their tuples agree once each hides itself in them.
    """

    def swaps(a: int, b: int) -> bool:
        swap = {a: b, b: a}
        images = (tuple(map(swap.get, entry, entry)) for entry in around[a])
        return len(around[a]) == len(around[b]) and all(image in around[b] for image in images)

    parts: defaultdict[int, list[int]] = defaultdict(list)
    by_context: dict[frozenset[tuple[int, ...]], int] = {}
    for index in order:
        hidden = {index: _ITSELF}
        context = frozenset(tuple(map(hidden.get, entry, entry)) for entry in around[index])
        if context not in by_context:
            twins = (n for n in _neighbours(around[index]) if n in parts and swaps(index, n))
            by_context[context] = next(twins, index)
        parts[by_context[context]].append(index)
    return list(parts.values())
