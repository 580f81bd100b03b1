"""Ground instances of flat clauses, a block at a time.

A row starts as a clause's literals with every variable at 0. Binding a variable copies the row
once per value and adds that value's offset to each literal. A row is dropped as soon as one of
its finished literals is true, so only the instances that still matter are ever completed.

The same join grounds a clause in full, against the few literals known to be true, and finds the
instances that a candidate model falsifies.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mfinder.ground.candidate import Candidate
from mfinder.ground.given_tables import evaluate_data
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals, Truth
from mfinder.ground.patterns import Pattern
from mfinder.techniques import THRESHOLDS

_BLOCK_LITERALS = 1 << 18
_STEP_EFFORT = 1500  # the fixed cost of a step's calls to numpy, in literals


class Shape(NamedTuple):
    """What clauses must share to be grounded together. Their tables and elements may differ."""

    sizes: tuple[int, ...]
    """The size of each variable's domain."""
    definers: tuple[int | None, ...]
    """As in `Pattern`."""
    strides: tuple[tuple[tuple[int, int], ...], ...]
    """For each literal: (variable, what one more of its value adds)."""
    huge: tuple[tuple[int, int], ...]
    """For each literal of a huge table: (the literal, the size of the result or 0)."""

    @property
    def dtype(self) -> type[np.signedinteger[Any]]:
        return np.int64 if self.huge else np.int32


class _Level(NamedTuple):
    """What happens when one variable is bound."""

    offsets: Literals
    finished: list[int]
    definer: int | None
    guards: list[tuple[int, int]]
    """Unfinished literals ¬p(...) of huge tables, each with how far its atom may still move."""


class Block(NamedTuple):
    """Some instances of a batch, one per row, and the work that they took."""

    clauses: Literals
    effort: int
    """How many literals were looked up or copied since the last block."""


@dataclass(frozen=True, eq=False)
class Batch:
    """Clauses of the same shape, which are grounded together."""

    shape: Shape
    origins: Literals
    """The rows to start from: the clauses' literals with every variable at 0."""
    rows_per_clause: int = 1
    """About how many origins a clause has: one for each way to falsify its given literals."""

    @property
    def instances_per_clause(self) -> int:
        return prod(self.shape.sizes)

    @property
    def instance_count(self) -> int:
        return len(self.origins) * self.instances_per_clause

    def instances(self, true: Truth | Candidate) -> Iterator[Block]:
        """The instances that have no true literal. A block may be empty, to show effort."""
        stack, effort = [(0, self.origins)], 0
        while stack:
            depth, rows = stack.pop()
            if depth == len(self._levels):
                yield Block(rows, effort)
                effort = 0
                continue
            level = self._levels[depth]
            defined = level.definer is not None and isinstance(true, Candidate)
            room = max(1, _BLOCK_LITERALS // (rows.shape[1] if defined else level.offsets.size))
            if len(rows) > room:
                stack.append((depth, rows[room:]))
                rows = rows[:room]
            values_tried = 1 if defined else len(level.offsets)
            effort += _STEP_EFFORT + len(rows) * values_tried * len(level.finished)
            rows = self._look_up(rows, level, true) if defined else self._branch(rows, level, true)
            effort += rows.size
            if len(rows):
                stack.append((depth + 1, rows))
            if effort > 16 * _BLOCK_LITERALS or not stack:
                yield Block(rows[:0], effort)
                effort = 0

    def _branch(self, rows: Literals, level: _Level, true: Truth | Candidate) -> Literals:
        """Try every value of the variable."""
        dropped = np.zeros((len(rows), len(level.offsets)), dtype=bool)
        for place in level.finished:
            dropped |= self._truth(rows[:, place, None] + level.offsets[:, place], place, true)
        for place, span in level.guards:
            assert isinstance(true, Candidate)
            dropped |= ~true.any_true(-(rows[:, place, None] + level.offsets[:, place]), span)
        parents, values = np.divmod(np.flatnonzero(~dropped), len(level.offsets))
        return rows.take(parents, axis=0) + level.offsets.take(values, axis=0)

    def _look_up(self, rows: Literals, level: _Level, true: Truth | Candidate) -> Literals:
        """In a candidate, f(...) ≠ Y is false for just one value of Y."""
        assert level.definer is not None and isinstance(true, Candidate)
        values = true.value_at(-rows[:, level.definer], self._huge.get(level.definer))
        rows = rows + level.offsets.take(values, axis=0)
        for place in level.finished:
            if place != level.definer:
                rows = rows.compress(~self._truth(rows[:, place], place, true), axis=0)
        return rows

    def _truth(self, literals: Literals, place: int, true: Truth | Candidate) -> NDArray[np.bool_]:
        if not isinstance(true, Candidate):
            return true.take(literals)
        if place in self._huge:
            return true.huge_truth(literals, self._huge[place])
        return true.truth.take(literals)

    @cached_property
    def _huge(self) -> dict[int, int]:
        return dict(self.shape.huge)

    @cached_property
    def _levels(self) -> list[_Level]:
        """Level 0 binds nothing, and finishes the ground literals. Level v + 1 binds variable v."""
        sizes, definers = (1, *self.shape.sizes), (None, *self.shape.definers)
        steps = np.zeros((len(sizes), self.origins.shape[1]), dtype=self.origins.dtype)
        levels = [_Level(steps[:0], [], definer, []) for definer in definers]
        for place, strides in enumerate(self.shape.strides):
            for variable, stride in strides:
                steps[variable + 1, place] += stride
            *earlier, last = sorted({variable + 1 for variable, _ in strides}) or [0]
            levels[last].finished.append(place)
            if self._huge.get(place) == 0 and self.origins[0, place] < 0:  # ¬p(...), p huge
                for depth in earlier:
                    later = (-stride * (sizes[v + 1] - 1) for v, stride in strides if v >= depth)
                    levels[depth].guards.append((place, sum(later)))
        return [
            level._replace(offsets=np.arange(size, dtype=steps.dtype)[:, None] * step)
            for level, size, step in zip(levels, sizes, steps, strict=True)
        ]


def batches(patterns: Iterable[Pattern], layout: Layout) -> list[Batch]:
    """The clauses at the layout's sizes, those with the fewest instances first."""
    plain: defaultdict[Shape, list[list[int]]] = defaultdict(list)
    joined: defaultdict[tuple[Shape, int], list[Literals]] = defaultdict(list)
    for pattern in patterns:
        if layout.data and any(literal.table in layout.data for literal in pattern.literals):
            rest, offsets = evaluate_data(pattern, layout)
            shape, origin = _shape(rest, layout)
            rows_per_clause = len(offsets) if len(offsets) > THRESHOLDS["joins.few_rows"] else 1
            joined[shape, rows_per_clause].append(origin + offsets)
        else:
            shape, origin = _shape(pattern, layout)
            plain[shape].append(origin)
    found = [Batch(shape, np.array(rows, shape.dtype)) for shape, rows in plain.items()]
    for (shape, rows_per_clause), blocks in joined.items():
        origins = np.concatenate(blocks).astype(shape.dtype)
        if len(origins):
            found.append(Batch(shape, origins, rows_per_clause))
    return sorted(found, key=lambda batch: batch.instances_per_clause)


def _shape(pattern: Pattern, layout: Layout) -> tuple[Shape, list[int]]:
    """The clause's shape, and its literals with every variable at 0."""
    origin: list[int] = []
    steps, huge = [], []
    for sign, table, elements, variables in pattern.literals:
        start, strides, _ = layout.tables[table]
        for axis, index in elements:
            start += strides[axis] * index
        if table in layout.huge:
            huge.append((len(origin), layout.huge[table]))
        origin.append(sign * start)
        steps.append(tuple([(place, sign * strides[axis]) for axis, place in variables]))
    sizes = tuple([layout.sizes[sort] for sort in pattern.sorts])
    return Shape(sizes, pattern.definers, tuple(steps), tuple(huge)), origin or [-TRUE_ATOM]
