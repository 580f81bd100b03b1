"""Lazy grounding: the engine gets the cheap clauses in full, and the others as they are needed.

Each candidate model is tried against the clauses that were held back. The instances that it
falsifies are added, and the engine goes on from where it was. If the instances so far have no
model, the problem has none. If a candidate falsifies no instance, it is a model.
"""

from collections.abc import Iterable, Sequence
from math import inf

from mfinder.backends.engine import SatEngine
from mfinder.ground.candidate import Candidate
from mfinder.ground.grounding import Grounding
from mfinder.ground.instances import Batch
from mfinder.ground.layout import MOST_CLAUSES, Literals, blocks_of
from mfinder.logic.errors import TooLarge
from mfinder.logic.sorts import Sort
from mfinder.search.routes.ground_breaking import GroundBreaking
from mfinder.search.slices import Slice, Sliced
from mfinder.techniques import THRESHOLDS

# A clause with given tables may have this many times more instances before it is held back,
# because the engine will need nearly all of them.
_EAGER_WITH_DATA = 250

# Microseconds, roughly, as measured.
_PER_JOINED_LITERAL = 0.01
_PER_HANDED_LITERAL = 0.25
_PER_PROPAGATION = 0.15
_PER_CONFLICT = 25
_PER_GRAPHED_CLAUSE = 5


class Refinement:
    """One engine at one choice of sizes. Run `load` once, then `solve` as often as needed.

    A clause with more than `eager_instances` instances is held back. Between two calls of `solve`,
    `add` gives the engine further clauses.
    """

    def __init__(
        self,
        grounding: Grounding,
        engine: SatEngine,
        eager_instances: float,
        breaking: GroundBreaking | None = None,
    ) -> None:
        self._grounding, self._engine, self._eager_instances = grounding, engine, eager_instances
        self._conflicts, self._conflicts_so_far = THRESHOLDS["lazy.conflicts"], 0
        self._held_back: list[Batch] = []
        self._breaking = breaking
        self._handed: list[Literals] = []  # kept only while `breaking` may yet want them
        self._handed_count = 0

    def load(self) -> Sliced[None]:
        yield from self.add(self._grounding.start())
        for batch in self._grounding.batches:
            most = self._eager_instances * (_EAGER_WITH_DATA if batch.rows_per_clause > 1 else 1)
            if batch.shape.huge or batch.instances_per_clause * batch.rows_per_clause > most:
                self._held_back.append(batch)
            else:
                yield from self._add_instances(batch, None, inf)

    def solve(self, cube: Sequence[int] = ()) -> Sliced[Candidate | list[Sort]]:
        """A model in which the cube's literals are true.

        If there is none, the result lists the open sorts whose sizes the refutation depends on.
        """
        grounding, engine = self._grounding, self._engine
        while True:
            yield from self.add(grounding.cell_clauses())
            if not (yield from self._search(cube)):
                closing = grounding.assumptions()
                failed = engine.failed_assumptions()
                return [closing[literal] for literal in failed if literal in closing]
            candidate = grounding.candidate(engine.true_variables())
            added, most = 0, THRESHOLDS["lazy.per_round"]
            for batch in self._held_back:
                added += yield from self._add_instances(batch, candidate, most)
            if not added:
                return candidate

    def add(self, blocks: Iterable[Literals]) -> Sliced[None]:
        for block in blocks:
            if len(block):
                self._hand_over(self._grounding.translate(block))
                yield Slice(40 + block.size * _PER_HANDED_LITERAL, len(block))

    def _hand_over(self, clauses: Literals) -> None:
        self._engine.add(clauses)
        self._handed_count += len(clauses)
        if self._handed_count > MOST_CLAUSES:
            raise TooLarge(f"the engine would have over {MOST_CLAUSES:,} clauses")
        if self._breaking and self._handed_count > self._breaking.most_clauses:
            self._breaking, self._handed = None, []
        elif self._breaking:
            self._handed.append(clauses)

    def _add_instances(self, batch: Batch, candidate: Candidate | None, most: float) -> Sliced[int]:
        """Add the instances that the candidate falsifies, and return how many were added.

        With no candidate, add them all. If there are more than `most`, add an even sample.
        """
        added = 0
        for clauses, effort in batch.instances(candidate or self._grounding.known):
            yield Slice(effort * _PER_JOINED_LITERAL)
            clauses = clauses[:: int(len(clauses) // most) + 1]
            yield from self.add([clauses])
            added += len(clauses)
            if added >= most / 2:
                break
        return added

    def _search(self, cube: Sequence[int]) -> Sliced[bool]:
        while True:
            if self._breaking and self._conflicts_so_far >= self._breaking.after_conflicts:
                yield from self._break_symmetries(self._breaking)
            before = self._engine.propagations()
            answer = self._engine.solve([*self._grounding.assumptions(), *cube], self._conflicts)
            yield Slice(100 + (self._engine.propagations() - before) * _PER_PROPAGATION)
            if answer is not None:
                return answer
            yield Slice(self._conflicts * _PER_CONFLICT)
            self._conflicts_so_far += self._conflicts
            self._conflicts += self._conflicts // 4

    def _break_symmetries(self, breaking: GroundBreaking) -> Sliced[None]:
        """Only the whole ground problem shows its symmetries, so nothing may be held back."""
        grounding, rest = self._grounding, self._held_back
        count = self._handed_count + sum(batch.instance_count for batch in rest)
        if count <= breaking.most_clauses and not any(batch.shape.huge for batch in rest):
            while rest:
                yield from self._add_instances(rest.pop(), None, inf)
            yield from self.add(grounding.cell_clauses())
            if self._breaking:
                fixed = grounding.assumptions()
                clauses = breaking.clauses(self._handed, fixed, grounding.new_variable)
                for block in blocks_of(clauses):
                    self._engine.add(block)
                yield Slice(count * _PER_GRAPHED_CLAUSE)
        self._breaking, self._handed = None, []
