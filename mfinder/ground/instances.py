"""Ground instances of flat clauses, a block at a time.

A row starts as a clause's literals with every variable at 0. Binding a variable copies the row
once per value and adds that value's offset to each literal. A row is dropped as soon as one of
its finished literals is true, so only the instances that still matter are ever completed.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np
from numpy.typing import NDArray

from mfinder.ground.layout import TRUE_ATOM, Layout, Literals, Truth
from mfinder.ground.patterns import Pattern

_BLOCK_LITERALS = 1 << 18

_Shape = tuple[tuple[int, ...], tuple[tuple[tuple[int, int], ...], ...]]


@dataclass(frozen=True, eq=False)
class Batch:
    """Clauses of the same shape, which are grounded together."""

    sizes: tuple[int, ...]
    """Of each variable's domain."""
    strides: tuple[tuple[tuple[int, int], ...], ...]
    """For each literal: (variable, what one more of its value adds)."""
    origins: Literals

    @property
    def instances_per_clause(self) -> int:
        return prod(self.sizes)

    @property
    def instance_count(self) -> int:
        return len(self.origins) * self.instances_per_clause

    def instances(self, truth: Truth) -> Iterator[Literals]:
        """The instances that have no true literal. A block may be empty, to show work done."""
        (_, constant), *levels = self._levels
        stack = [(0, self.origins[~truth[self.origins[:, constant]].any(axis=1)])]
        while stack:
            depth, block = stack.pop()
            if depth == len(levels):
                yield block
                continue
            offsets, finished = levels[depth]
            rows = max(1, _BLOCK_LITERALS // offsets.size)
            if len(block) > rows:
                stack.append((depth, block[rows:]))
                block = block[:rows]
                yield block[:0]
            satisfied = np.zeros((len(block), len(offsets)), dtype=bool)
            for literal in finished:
                satisfied |= truth.take(block[:, literal, None] + offsets[:, literal])
            parents, values = np.nonzero(~satisfied)
            if len(parents):
                stack.append(
                    (depth + 1, block.take(parents, axis=0) + offsets.take(values, axis=0))
                )

    @cached_property
    def _levels(self) -> list[tuple[NDArray[np.int32], list[int]]]:
        """Before any variable, then for each: its values' offsets, and the literals it finishes."""
        steps = np.zeros((len(self.sizes) + 1, self.origins.shape[1]), dtype=np.int32)
        finished: list[list[int]] = [[] for _ in steps]
        for literal, strides in enumerate(self.strides):
            for variable, stride in strides:
                steps[variable + 1, literal] += stride
            finished[max((variable + 1 for variable, _ in strides), default=0)].append(literal)
        return [
            (np.arange(size, dtype=np.int32)[:, None] * step, literals)
            for size, step, literals in zip((1, *self.sizes), steps, finished, strict=True)
        ]


def batches(patterns: Iterable[Pattern], layout: Layout) -> list[Batch]:
    """The clauses at the layout's sizes, those with the fewest instances first."""
    groups: defaultdict[_Shape, list[list[int]]] = defaultdict(list)
    for pattern in patterns:
        origin, steps = [], []
        for sign, table, elements, variables in pattern.literals:
            start, strides, _ = layout.tables[table]
            for axis, index in elements:
                start += strides[axis] * index
            origin.append(sign * start)
            steps.append(tuple([(place, sign * strides[axis]) for axis, place in variables]))
        sizes = tuple([layout.sizes[sort] for sort in pattern.sorts])
        groups[sizes, tuple(steps)].append(origin or [-TRUE_ATOM])
    found = [Batch(*shape, np.array(rows, dtype=np.int32)) for shape, rows in groups.items()]
    return sorted(found, key=lambda batch: batch.instances_per_clause)
