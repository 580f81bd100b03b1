"""Z3's SAT solver. It is given DIMACS text, which is some forty times faster than objects."""

import re
from collections.abc import Sequence

import numpy as np
import z3

from mfinder.ground.dimacs import clause_lines
from mfinder.ground.layout import Literals


class Z3Sat:
    """A `SatEngine` with a Z3 context of its own."""

    def __init__(self) -> None:
        self._context = z3.Context()
        self._solver = z3.SolverFor("QF_FD", ctx=self._context)
        self._assumed: dict[int, int] = {}

    def add(self, block: Literals) -> None:
        if len(block):
            header = f"p cnf {np.abs(block).max()} {len(block)}\n"
            self._solver.from_string(header + clause_lines(block))

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        atoms = [z3.Bool(abs(literal), self._context) for literal in assumptions]
        terms = [a if sign > 0 else z3.Not(a) for a, sign in zip(atoms, assumptions, strict=True)]
        self._assumed = dict(zip((term.get_id() for term in terms), assumptions, strict=True))
        self._terms = terms  # their ids are good only while they live
        self._solver.set(max_conflicts=conflicts)
        answer = self._solver.check(*terms)
        return None if answer == z3.unknown else bool(answer == z3.sat)

    def true_variables(self) -> Literals:
        # Printed and read back, since an object per variable would be far slower.
        text = self._solver.model().sexpr()
        return np.array(re.findall(r"k!(\d+) \(\) Bool\s+true", text), dtype=np.int32)

    def failed_assumptions(self) -> Sequence[int]:
        return [self._assumed[term.get_id()] for term in self._solver.unsat_core()]

    def propagations(self) -> int:
        counts = self._solver.statistics()
        return sum(int(count) for name, count in counts if "propagations" in name)
