"""The engines of python-sat."""

from collections import deque
from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np
import pysolvers
from pysat import solvers

from mfinder.ground.layout import Literals
from mfinder.techniques import THRESHOLDS

_CLASSES = {"glucose": "Glucose42", "minisat": "Minisat22", "cadical": "Cadical153"}
_ADD_CLAUSE = {
    "glucose": "glucose421_add_cl",
    "minisat": "minisat22_add_cl",
    "cadical": "cadical153_add_cl",
    "kissat": "kissat404_add_cl",
}
_PROPAGATIONS_PER_CONFLICT = 500
_FIRST_PROPAGATIONS = 25_000_000


def _hand_over(solver: Any, name: str, block: Literals) -> None:
    """Straight to the extension module: python-sat's own loop would take as long as the engine."""
    add_clause, handle = getattr(pysolvers, _ADD_CLAUSE[name]), getattr(solver, name)
    rows = zip(*block.T.tolist(), strict=True)  # the fastest way found to make tuples of them
    deque(map(add_clause, repeat(handle), rows), maxlen=0)


def _positive(model: list[int]) -> Literals:
    literals = np.array(model, dtype=np.int32)
    return literals[literals > 0]


class Incremental:
    """Glucose, MiniSat or CaDiCaL: each keeps what it has learned from one call to the next."""

    def __init__(self, name: str) -> None:
        self._name, self._solver = name, getattr(solvers, _CLASSES[name])()
        if name == "cadical":
            # As the others do. Lazy grounding needs far fewer rounds when relations start empty.
            self._solver.configure({"phase": 0, "lucky": 0})

    def add(self, block: Literals) -> None:
        _hand_over(self._solver, self._name, block)

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        self._solver.conf_budget(conflicts)
        return self._solver.solve_limited(assumptions)  # type: ignore[no-any-return]

    def true_variables(self) -> Literals:
        return _positive(self._solver.get_model())

    def failed_assumptions(self) -> Sequence[int]:
        return self._solver.get_core() or ()

    def propagations(self) -> int:
        return int(self._solver.accum_stats()["propagations"])


class Relay:
    """MiniSat, which is the quickest at easy questions, until one proves hard; then CaDiCaL."""

    def __init__(self) -> None:
        self._engine = Incremental("minisat")
        self._blocks: list[Literals] | None = []  # None once they have been passed on
        self._stalled_conflicts, self._earlier_work = 0, 0

    def add(self, block: Literals) -> None:
        self._engine.add(block)
        if self._blocks is not None:
            self._blocks.append(block)

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        if self._blocks is not None and self._stalled_conflicts >= THRESHOLDS["relay.conflicts"]:
            self._earlier_work, self._engine = self.propagations(), Incremental("cadical")
            for block in self._blocks:
                self._engine.add(block)
            self._blocks = None
        answer = self._engine.solve(assumptions, conflicts)
        self._stalled_conflicts = self._stalled_conflicts + conflicts if answer is None else 0
        return answer

    def true_variables(self) -> Literals:
        return self._engine.true_variables()

    def failed_assumptions(self) -> Sequence[int]:
        return self._engine.failed_assumptions()

    def propagations(self) -> int:
        return self._earlier_work + self._engine.propagations()


class Kissat:
    """Kissat solves only once, so every call starts a new solver, with a doubled budget."""

    def __init__(self) -> None:
        self._blocks: list[Literals] = []
        self._budget = self._work = 0
        self._assumptions: Sequence[int] = ()
        self._model: list[int] = []

    def add(self, block: Literals) -> None:
        self._blocks.append(block)

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        self._assumptions = assumptions
        literals = sum(block.size for block in self._blocks)
        # A call cannot be cut short, and a conflict costs more in a large problem.
        per_conflict = max(_PROPAGATIONS_PER_CONFLICT, literals // 1000)
        self._budget = max(self._budget, conflicts, _FIRST_PROPAGATIONS // per_conflict)
        with solvers.Kissat404() as solver:
            for block in self._blocks:
                _hand_over(solver, "kissat", block)
            solver.append_formula([literal] for literal in assumptions)
            solver.conf_budget(self._budget)
            answer: bool | None = solver.solve_limited()
            if answer:
                self._model = solver.get_model()
        self._work += literals
        if answer is None:
            self._work += self._budget * per_conflict
            self._budget *= 2
        return answer

    def true_variables(self) -> Literals:
        return _positive(self._model)

    def failed_assumptions(self) -> Sequence[int]:
        return self._assumptions

    def propagations(self) -> int:
        """An estimate, since Kissat reports none."""
        return self._work
