"""The `ground` scheme: find the symmetries of the ground clauses, and break them.

Those clauses include the other schemes' constraints. A symmetry that is found here maps those
constraints to themselves, so it is sound to break it as well.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass

from mfinder.ground.layout import TRUE_ATOM, Literals
from mfinder.request.options import Options
from mfinder.symmetry.detection.graphs import DetectionGaveUp
from mfinder.symmetry.detection.ground import LiteralGraph, clause_graph
from mfinder.symmetry.schemes.combining import choices_in
from mfinder.techniques import THRESHOLDS


@dataclass(frozen=True)
class GroundBreaking:
    """When to look for symmetries of the ground clauses, and how much to spend on it."""

    after_conflicts: int
    most_clauses: int
    """A larger ground problem is left as it is."""
    seconds: float

    def clauses(
        self, blocks: Iterable[Literals], fixed: Collection[int], new_atom: Callable[[], int]
    ) -> list[list[int]]:
        """Lex-leader clauses that move no `fixed` literal. There are none if time runs out."""
        try:
            return list(graph_of(blocks, fixed).symmetries(self.seconds).clauses(new_atom))
        except DetectionGaveUp:
            return []


ASKED_FOR = GroundBreaking(after_conflicts=0, most_clauses=500_000, seconds=5)


def ground_breaking(options: Options, has_constraints: bool) -> GroundBreaking | None:
    if options.symmetry == "auto":
        # It pays only on hard problems, and seldom where another scheme has had its turn.
        last_resort = GroundBreaking(THRESHOLDS["last-resort.conflicts"], 100_000, seconds=1)
        return None if has_constraints else last_resort
    return ASKED_FOR if "ground" in choices_in(options.symmetry) else None


def graph_of(blocks: Iterable[Literals], fixed: Collection[int] = ()) -> LiteralGraph:
    def clauses() -> Iterator[list[int]]:
        for block in blocks:
            for row in block[(block != TRUE_ATOM).all(axis=1)].tolist():
                yield [literal for literal in row if literal != -TRUE_ATOM]

    return clause_graph(clauses(), fixed)
