"""Lazy grounding: give the engine the cheap clauses, and of the others only what it gets wrong.

Each candidate model is tried against the clauses that were held back. The instances that it
falsifies are added, and the engine goes on from where it was. A refutation of some instances
refutes them all, and a candidate that falsifies none is a model.
"""

from collections.abc import Iterable
from math import inf

from mfinder.backends.engine import SatEngine
from mfinder.ground.candidate import Candidate
from mfinder.ground.grounding import Grounding
from mfinder.ground.instances import Batch
from mfinder.ground.layout import Literals
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sort
from mfinder.search.attempts import Slice, Sliced

_PER_ROUND = 2000
_FIRST_CONFLICTS = 500

# Microseconds, roughly, as measured.
_PER_JOINED_LITERAL = 0.01
_PER_HANDED_LITERAL = 0.25
_PER_PROPAGATION = 0.15
_PER_CONFLICT = 25


class Refinement:
    def __init__(self, grounding: Grounding, engine: SatEngine, eager_instances: float) -> None:
        """A clause with more than `eager_instances` is held back."""
        self._grounding, self._engine, self._eager_instances = grounding, engine, eager_instances
        self._conflicts = _FIRST_CONFLICTS

    def solve(self) -> Sliced[Interpretation | list[Sort]]:
        """A model, or the open sorts that the refutation blames."""
        grounding, engine = self._grounding, self._engine
        yield from self._add(grounding.start())
        held_back = []
        for batch in grounding.batches:
            if batch.shape.huge or batch.instances_per_clause > self._eager_instances:
                held_back.append(batch)
            else:
                yield from self._add_instances(batch, None, inf)
        while True:
            yield from self._add(grounding.cell_clauses())
            assumptions = grounding.assumptions()
            if not (yield from self._search(list(assumptions))):
                return [assumptions[literal] for literal in engine.core()]
            candidate = grounding.candidate(engine.true_variables())
            added = 0
            for batch in held_back:
                added += yield from self._add_instances(batch, candidate, _PER_ROUND)
            if not added:
                return candidate.interpretation()

    def _add_instances(self, batch: Batch, candidate: Candidate | None, most: float) -> Sliced[int]:
        """Those that the candidate falsifies or, with none, all. Returns how many."""
        added = 0
        for clauses, effort in batch.instances(candidate or self._grounding.known):
            yield Slice(effort * _PER_JOINED_LITERAL)
            clauses = clauses[:: int(len(clauses) // most) + 1]
            yield from self._add([clauses])
            if (added := added + len(clauses)) >= most / 2:
                break
        return added

    def _add(self, blocks: Iterable[Literals]) -> Sliced[None]:
        for block in blocks:
            if len(block):
                self._engine.add(self._grounding.translate(block))
                yield Slice(40 + block.size * _PER_HANDED_LITERAL, len(block))

    def _search(self, assumptions: list[int]) -> Sliced[bool]:
        while True:
            before = self._engine.propagations()
            answer = self._engine.solve(assumptions, self._conflicts)
            yield Slice(100 + (self._engine.propagations() - before) * _PER_PROPAGATION)
            if answer is not None:
                return answer
            yield Slice(self._conflicts * _PER_CONFLICT)
            self._conflicts += self._conflicts // 4
