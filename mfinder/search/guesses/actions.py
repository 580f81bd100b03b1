"""Which automorphisms to demand, and in what order.

A larger group leaves fewer cells to fill, so it makes a larger size affordable. Actions are ordered
by the clauses that they take to ground. Those that are seldom right wait longer: the groups that
are not cyclic, and the actions with orbits that are shorter than the group's order.
"""

import heapq
from collections.abc import Callable, Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from mfinder.logic.sorts import Sizes, Sort
from mfinder.search.guesses.groups import Group, Images, small_groups
from mfinder.search.guesses.sizes import WantedSizes
from mfinder.search.slices import Slice

_LARGEST_ORDER = 40
_LARGEST_SIZE = 200
_MOST_COMBINATIONS = 50
_MOST_CLAUSES = 5_000_000
_PENALTIES = (1, 1.6, 6, 15)  # by the number of short orbits
_PENALTY_PER_GENERATOR = 2.5


class Action(NamedTuple):
    """How one group permutes each sort, and about how many clauses that leaves to ground."""

    group: Group
    images: dict[Sort, Images]
    clauses: float
    cost: float


def actions(
    wanted: WantedSizes,
    movable: Mapping[Sort, int],
    clauses_at: Callable[[Sizes, int], float],
) -> Iterator[Action | Slice]:
    """The actions at the wanted sizes, by rising cost, with slices for the work of listing them.

    `movable` are the sorts that a group may permute, each with how many first elements must stay.
    `clauses_at` counts the clauses at some sizes, where an orbit has some length.
    """
    sorts, ranges = list(wanted.ranges), list(wanted.ranges.values())
    least = tuple(sizes.start for sizes in ranges)
    groups = list(small_groups(min(max(_LARGEST_ORDER, *least), _LARGEST_SIZE)))
    queue: list[tuple[float, int, tuple[int, ...], int, float]] = []
    seen = set()

    def offer(number: int, vector: tuple[int, ...], short: int) -> None:
        if (number, vector, short) in seen or short == len(_PENALTIES):
            return
        seen.add((number, vector, short))
        group, sizes = groups[number], wanted.completed(dict(zip(sorts, vector, strict=True)))
        largest = max(sizes[sort] for sort in movable)
        clauses = clauses_at(sizes, min(group.order, largest))
        if clauses <= _MOST_CLAUSES and largest <= _LARGEST_SIZE:
            cost = (
                clauses * _PENALTIES[short] * _PENALTY_PER_GENERATOR ** (len(group.generators) - 1)
            )
            heapq.heappush(queue, (cost, number, vector, short, clauses))

    for number in range(len(groups)):
        offer(number, least, 0)
        yield Slice(100)
    while queue:
        cost, number, vector, short, clauses = heapq.heappop(queue)
        offer(number, vector, short + 1)
        for place, size in enumerate(vector):
            if size + 1 in ranges[place]:
                offer(number, (*vector[:place], size + 1, *vector[place + 1 :]), short)
        yield Slice(30 * len(vector) ** 2)
        sizes = wanted.completed(dict(zip(sorts, vector, strict=True)))
        if sizes in wanted:
            for images in _on_all_sorts(groups[number], sizes, movable, short):
                yield Action(groups[number], images, clauses, cost)


def _on_all_sorts(
    group: Group, sizes: Sizes, movable: Mapping[Sort, int], short: int
) -> Iterator[dict[Sort, Images]]:
    """Some sort has just so many short orbits, and none has more. A sort may also stay as it is."""
    choices = []
    for sort, size in sizes.items():
        moving = []
        if sort in movable:
            fixed = group.trivial_action(movable[sort])
            moving = [
                (count, np.hstack([fixed, images + movable[sort]]))
                for count in range(short, -1, -1)
                for images in group.actions(size - movable[sort], count)
            ]
        choices.append([*moving, (-1, group.trivial_action(size))])
    for choice in islice(product(*choices), _MOST_COMBINATIONS):
        if max(count for count, _ in choice) == short:
            yield {sort: images for sort, (_, images) in zip(sizes, choice, strict=True)}
