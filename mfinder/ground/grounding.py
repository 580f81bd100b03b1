"""One problem at one choice of sizes, as a stream of clauses for a SAT engine.

Atoms get the engine's variables only when a clause first mentions them, so the cells that no
clause speaks of cost the engine nothing.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from mfinder.ground.functionality import Functionality
from mfinder.ground.instances import Batch, batches
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals, Truth
from mfinder.ground.patterns import Pattern
from mfinder.ground.propagation import propagate_units
from mfinder.ground.tseitin import encode
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Formula

_PROPAGATED_INSTANCES = 200_000


class Grounding:
    def __init__(
        self,
        layout: Layout,
        patterns: Sequence[Pattern],
        constraints: Iterable[Formula],
        open_sorts: Iterable[Sort] = (),
        propagate: bool = True,
    ) -> None:
        self.layout = layout
        self._functionality = Functionality(layout, open_sorts)
        self._small = encode(constraints, layout)
        self.known = layout.given()
        """The literals that hold in every model."""
        self.batches = batches(patterns, layout)
        """The clauses that `start` leaves to be grounded."""
        if propagate:
            self._small += self._take_small_batches()
            self._small = propagate_units(self._small, self.known, self._functionality)
        self._variable = np.zeros(len(self.known), dtype=np.int32)
        settled = np.flatnonzero(self.known)
        self._variable[settled], self._variable[-settled] = TRUE_ATOM, -TRUE_ATOM
        self._atoms = [np.array([TRUE_ATOM], dtype=np.int32)]
        self.variable_count = 1

    def _take_small_batches(self) -> Iterator[Literals]:
        room = _PROPAGATED_INSTANCES
        large: list[Batch] = []
        for batch in self.batches:
            if batch.instance_count > room and batch.sizes:
                large.append(batch)
            else:
                room -= batch.instance_count
                yield from batch.instances(self.known)
        self.batches = large

    def start(self) -> Iterator[Literals]:
        """The clauses that are ground already."""
        yield np.array([[TRUE_ATOM]], dtype=np.int32)
        while self._small:
            yield self.translate(self._small.pop())

    def cell_clauses(self) -> Iterator[Literals]:
        """What must be said of the cells that the clauses so far have mentioned."""
        for block in self._functionality.clauses(self._variable):
            yield self.translate(block[~self.known[block].any(axis=1)])

    def translate(self, block: Literals) -> Literals:
        """From atoms to the engine's variables."""
        translated = self._variable.take(block)
        if not translated.all():
            atoms = np.unique(np.abs(block[translated == 0]))
            variables = np.arange(len(atoms)) + self.variable_count + 1
            self._variable[atoms], self._variable[-atoms] = variables, -variables
            self._atoms.append(atoms)
            self.variable_count += len(atoms)
            translated = self._variable.take(block)
        return translated

    def assumptions(self) -> dict[int, Sort]:
        """For each open sort that a clause mentions, the literal that closes it."""
        overflow = self._functionality.overflow
        return {-int(self._variable[a]): sort for sort, a in overflow.items() if self._variable[a]}

    def truth(self, true_variables: Literals) -> Truth:
        """The whole interpretation that an engine's model stands for."""
        self._atoms = [np.concatenate(self._atoms)]
        truth = self.known.copy()
        truth[self._atoms[0][true_variables - 1]] = True
        self._functionality.complete(truth)
        count = self.layout.count
        truth[count + 1 :] = ~truth[count:0:-1]
        return truth
