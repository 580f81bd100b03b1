"""One problem at one choice of sizes, as a stream of clauses for a SAT engine.

Atoms get the engine's variables only when a clause first mentions them, so the cells that no
clause speaks of cost the engine nothing.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from mfinder.ground.candidate import Candidate
from mfinder.ground.functionality import Functionality
from mfinder.ground.instances import Batch, batches
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals
from mfinder.ground.patterns import Pattern
from mfinder.ground.propagation import propagate_units
from mfinder.ground.tseitin import encode
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Formula
from mfinder.techniques import THRESHOLDS

_PROPAGATED_INSTANCES = 200_000


class Grounding:
    """Stands between the layout's atoms and one SAT engine's variables.

    Its user takes clauses from `start` and `batches`, and those of `cell_clauses` before each call
    to the engine. All are over atoms, and must pass through `translate`. `candidate` reads the
    engine's model back.
    """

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
        self._huge_variable: dict[int, int] = {}
        self._unstated: list[int] = []  # atoms of huge tables, since the last `cell_clauses`
        self._atoms = [np.array([TRUE_ATOM])]  # of the engine's variables, in order
        self._variable_count = 1

    def _take_small_batches(self) -> Iterator[Literals]:
        room = _PROPAGATED_INSTANCES
        large: list[Batch] = []
        for batch in self.batches:
            fits = (
                batch.instance_count <= room
                and batch.instances_per_clause <= THRESHOLDS["propagate.instances"]
            )
            if fits and not batch.shape.huge:
                room -= batch.instance_count
                yield from (block.clauses for block in batch.instances(self.known))
            else:
                large.append(batch)
        self.batches = large

    def start(self) -> Iterator[Literals]:
        """The clauses that are ground already."""
        yield np.array([[TRUE_ATOM]], dtype=np.int32)
        while self._small:
            yield self._small.pop()

    def cell_clauses(self) -> Iterator[Literals]:
        """What must be said of the cells that the clauses so far have mentioned."""
        for block in self._functionality.clauses(self._variable, self.known):
            yield block[~self.known[block].any(axis=1)]
        yield from self._functionality.huge_clauses(np.array(self._unstated, dtype=np.int64))
        self._unstated.clear()

    def translate(self, block: Literals) -> Literals:
        """From atoms to the engine's variables."""
        if block.dtype == np.int64:
            is_huge = np.abs(block) > self.layout.count
            translated = self.translate(np.where(is_huge, TRUE_ATOM, block).astype(np.int32))
            translated[is_huge] = self._translate_huge(block[is_huge])
            return translated
        translated = self._variable.take(block)
        if not translated.all():
            atoms = np.unique(np.abs(block[translated == 0]))
            variables = self._new_variables(atoms)
            self._variable[atoms], self._variable[-atoms] = variables, -variables
            translated = self._variable.take(block)
        return translated

    def _translate_huge(self, literals: Literals) -> Literals:
        atoms = np.abs(literals).tolist()
        new = [atom for atom in dict.fromkeys(atoms) if atom not in self._huge_variable]
        variables = self._new_variables(np.array(new, dtype=np.int64))
        self._huge_variable.update(zip(new, variables.tolist(), strict=True))
        self._unstated += new
        return np.where(literals > 0, 1, -1) * [self._huge_variable[atom] for atom in atoms]

    def _new_variables(self, atoms: Literals) -> Literals:
        self._atoms.append(atoms)
        self._variable_count += len(atoms)
        return np.arange(self._variable_count - len(atoms), self._variable_count) + 1

    def new_variable(self) -> int:
        """A variable of the engine's that stands for no atom."""
        return int(self._new_variables(np.array([TRUE_ATOM]))[0])

    def assumptions(self) -> dict[int, Sort]:
        """For each open sort that a clause mentions, the literal that closes it."""
        overflow = self._functionality.overflow
        return {-int(self._variable[a]): sort for sort, a in overflow.items() if self._variable[a]}

    def candidate(self, true_variables: Literals) -> Candidate:
        """The interpretation that an engine's model stands for."""
        self._atoms = [np.concatenate(self._atoms)]
        atoms, count = self._atoms[0][true_variables - 1], self.layout.count
        truth = self.known.copy()
        truth[atoms[atoms <= count]] = True
        self._functionality.complete(truth)
        truth[count + 1 :] = ~truth[count:0:-1]  # the negative literals
        return Candidate(self.layout, truth, np.sort(atoms[atoms > count]))
