"""The SAT route (McCune's MACE; Claessen and Sörensson's Paradox): flatten, ground and solve.

A monotone sort need not be as large as its parent while we search, since a model can be grown
afterwards. Where full size is costly, such sorts start *short*, and grow when a refutation blames
them. Only a refutation that blames no short sort holds for the sizes that were asked.
"""

from collections.abc import Callable
from functools import cache, partial
from inspect import GEN_CLOSED, getgeneratorstate

from mfinder.backends.engine import open_engine
from mfinder.ground.grounding import Grounding
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Formula
from mfinder.passes.monotonicity import grow
from mfinder.request.options import Options
from mfinder.search.preparation import Prepared
from mfinder.search.routes.encoding import Encoder, Encoding
from mfinder.search.routes.ground_breaking import ground_breaking
from mfinder.search.routes.refinement import Refinement
from mfinder.search.routes.route import Attempt, Refutation
from mfinder.search.slices import Slice, Sliced, at_most, in_turns
from mfinder.symmetry.schemes.combining import is_built_in

_CHEAP_INSTANCES = 30_000
_EARLY_SIZES = 2
_OFTEN_BLAMED = 12  # a short sort that has had to grow this far will likely need its full size
_WORK_PER_CLAUSE = 40
_LAZY_HEAD_START = 300_000  # units of work
_FULL_INSTANCES = 4_000_000


class SatRoute:
    def __init__(self, prepared: Prepared, options: Options, engine: str) -> None:
        self._prepared, self._options, self._engine = prepared, options, engine
        self._encoder = Encoder(prepared.clauses, options)
        # Our schemes stay sound when cells may overflow. A user's is promised only total tables.
        ours = all(map(is_built_in, prepared.schemes))
        self._uses_cores = options.uses("cores") and ours
        clauses = prepared.clauses
        self._fixed = {
            s for s in clauses.signature.sorts if s.size or s.declared in clauses.structure.elements
        }
        self._eager_won = False
        shrinkable = prepared.monotone if options.uses("shrink") else ()
        self._needed = {sort: prepared.floors.get(sort, 1) for sort in shrinkable}
        """For each sort that may be short: how large refutations have asked it to be."""

    def attempt(self, sizes: Sizes) -> Attempt:
        full, bounds = self._prepared.inferred_sizes(sizes), self._prepared.bounds
        # No model needs more of a monotone sort than its bound, so one that stops there is closed.
        capped = {s: bounds[s] for s in self._needed if s in bounds and bounds[s] < full[s]}
        limits = full | capped
        is_cheap = self._encoder.instances(limits) <= _CHEAP_INSTANCES
        needed = self._needed if self._uses_cores and len(full) > 1 and not is_cheap else {}
        # Blame can tell which of several sorts to grow or, early on, that no size will do.
        is_early = all(
            n <= self._prepared.floors.get(s, 1) + _EARLY_SIZES for s, n in sizes.items()
        )
        blame_tells = len(self._prepared.growing) > 1 or (is_cheap and is_early)
        while True:
            short = {sort: size for sort, size in needed.items() if size < limits[sort]}
            working = limits | short
            # Open sorts slow the engine, so they are used only where blame is wanted.
            asks_for_blame = self._uses_cores and (short or blame_tells)
            can_grow = [s for s in full if s in short or not (s in self._fixed or s in capped)]
            verdict = yield from self._solve(working, can_grow if asks_for_blame else [])
            if isinstance(verdict, Interpretation):
                return grow(verdict, self._prepared.wanted, full)
            blamed = verdict if asks_for_blame else list(full)
            for sort in needed.keys() & blamed:
                so_far = short.get(sort, 0)
                step = 1 + (so_far // 2 if so_far < _OFTEN_BLAMED else 2 * so_far)
                needed[sort] = max(needed[sort], working[sort] + step)
            if short.keys().isdisjoint(blamed):
                return Refutation(frozenset(sort.declared for sort in blamed))

    def _solve(self, sizes: Sizes, open_sorts: list[Sort]) -> Sliced[Interpretation | list[Sort]]:
        """Lazy grounding is mostly far quicker, but may need nearly every instance in the end. So
        once it has cost about what grounding in full would, that takes turns with it. The
        winner starts ahead at the next size."""
        options = self._options
        encoding = self._encoder.encode(sizes, options.uses("lazy"))
        constraints = cache(partial(self._prepared.symmetry_formulas, sizes))
        lazy = self._refine(encoding, constraints, open_sorts)
        if not options.uses("lazy") or not options.uses("eager"):
            return (yield from lazy)
        if (
            not self._eager_won
            and (verdict := (yield from at_most(_LAZY_HEAD_START, lazy))) is not None
        ):
            return verdict
        full = self._encoder.encode(sizes, lazily=False)
        count = sum(full.instances())
        if (
            count > _FULL_INSTANCES
            or max(encoding.instances(), default=0) <= encoding.eager_instances
        ):
            return (yield from lazy)
        eager = self._refine(full, constraints, open_sorts)
        verdict = yield from in_turns(lazy, eager, -2 * count if self._eager_won else count / 2)
        self._eager_won = getgeneratorstate(eager) == GEN_CLOSED
        return verdict

    def _refine(
        self, encoding: Encoding, symmetry: Callable[[], list[Formula]], open_sorts: list[Sort]
    ) -> Sliced[Interpretation | list[Sort]]:
        patterns, propagates = encoding.patterns, self._options.uses("propagate")
        layout, constraints = encoding.layout(), symmetry()  # a size that is too large fails first
        grounding = Grounding(layout, patterns, constraints, open_sorts, propagates)
        yield Slice(2000 + _WORK_PER_CLAUSE * (len(patterns) + len(constraints)))
        breaking = ground_breaking(self._options, bool(constraints))
        engine = open_engine(self._engine)
        refinement = Refinement(grounding, engine, encoding.eager_instances, breaking)
        yield from refinement.load()
        verdict = yield from refinement.solve()
        return verdict if isinstance(verdict, list) else verdict.interpretation()
