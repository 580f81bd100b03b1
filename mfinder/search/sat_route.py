"""The SAT route (McCune's MACE; Claessen and Sörensson's Paradox): flatten, ground and solve."""

from collections.abc import Iterable

from mfinder.backends.engine import SatEngine, open_engine
from mfinder.ground.grounding import Grounding
from mfinder.ground.layout import Layout, Literals
from mfinder.ground.patterns import Pattern
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.passes.flatten import flatten
from mfinder.passes.split import split_clauses
from mfinder.search.attempts import Attempt, Refutation, Slice, Sliced
from mfinder.search.options import Options
from mfinder.search.preparation import Prepared
from mfinder.symmetry.schemes import SCHEMES

_WORK_PER_PROPAGATION = 0.2
_FIRST_CONFLICTS = 500


def flat_clauses(prepared: Prepared, options: Options) -> Problem:
    step = flatten(prepared.clauses)
    return (step.then(split_clauses) if options.uses("split") else step).problem


class SatRoute:
    def __init__(self, prepared: Prepared, options: Options, engine: str) -> None:
        self._prepared, self._options, self._engine = prepared, options, engine
        self._flat = flat_clauses(prepared, options)
        self._patterns = [Pattern.of(clause) for clause in self._flat.formulas]
        # Our schemes stay sound when cells may overflow. A user's is promised only total tables.
        ours = all(scheme in SCHEMES.values() for scheme in prepared.schemes)
        several = len({sort.declared for sort in self._flat.signature.sorts}) > 1
        self._uses_cores = options.uses("cores") and ours and several

    def attempt(self, sizes: Sizes) -> Attempt:
        inferred = self._prepared.inferred_sizes(sizes)
        open_sorts = [sort for sort in inferred if self._uses_cores and sort.size is None]
        grounding = Grounding(
            Layout(self._flat.signature, inferred),
            self._patterns,
            self._prepared.symmetry_formulas(inferred),
            open_sorts,
            self._options.uses("propagate"),
        )
        engine = open_engine(self._engine)
        yield from _add(engine, grounding.start())
        for batch in grounding.batches:
            yield from _add(engine, map(grounding.translate, batch.instances(grounding.known)))
        yield from _add(engine, grounding.cell_clauses())
        assumptions = grounding.assumptions()
        if (yield from _solve(engine, list(assumptions))):
            return grounding.layout.decode(grounding.truth(engine.true_variables()))
        blamed = [assumptions[literal] for literal in engine.core()] if open_sorts else sizes
        return Refutation(frozenset(sort.declared for sort in blamed))


def _add(engine: SatEngine, blocks: Iterable[Literals]) -> Sliced[None]:
    for block in blocks:
        engine.add(block)
        yield Slice(500 + block.size / 4, len(block))


def _solve(engine: SatEngine, assumptions: list[int]) -> Sliced[bool]:
    conflicts = _FIRST_CONFLICTS
    while True:
        before = engine.propagations()
        answer = engine.solve(assumptions, conflicts)
        yield Slice(100 + (engine.propagations() - before) * _WORK_PER_PROPAGATION)
        if answer is not None:
            return answer
        conflicts += conflicts // 4
