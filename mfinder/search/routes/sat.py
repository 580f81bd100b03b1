"""The SAT route (McCune's MACE; Claessen and Sörensson's Paradox): flatten, ground and solve."""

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
from mfinder.search.routes.short_sorts import ShortSorts
from mfinder.search.slices import Slice, Sliced, at_most, in_turns
from mfinder.symmetry.schemes.combining import is_built_in
from mfinder.techniques import THRESHOLDS

_EARLY_SIZES = 2
_MUCH_SYMMETRY = 5  # interchangeable elements
_WORK_PER_CLAUSE = 40
_FULL_INSTANCES = 16_000_000


class SatRoute:
    """A `Route`. Where it can, its refutations blame only some of the sorts."""

    def __init__(self, prepared: Prepared, options: Options, engine: str) -> None:
        self._prepared, self._options, self._engine = prepared, options, engine
        self._encoder = Encoder(prepared.clauses, options)
        # To find blame, a sort is left *open*: a cell may take a value beyond its elements.
        # The built-in schemes stay sound then, but a user's scheme may rely on total tables.
        self._can_blame = options.uses("blame") and all(map(is_built_in, prepared.schemes))
        shrinkable = prepared.monotone if options.uses("shrink") else frozenset()
        self._short_sorts = ShortSorts(prepared, shrinkable)
        self._eager_won = False

    def attempt(self, sizes: Sizes) -> Attempt:
        full = self._prepared.inferred_sizes(sizes)
        instances = self._encoder.instances(self._short_sorts.capped(full))
        is_cheap = instances <= THRESHOLDS["shrink.instances"]
        may_be_short = self._can_blame and len(full) > 1 and not is_cheap
        while True:
            trial = self._short_sorts.trial(full, may_be_short)
            # Open sorts slow the engine, so they are used only where blame is wanted.
            wants_blame = self._can_blame and (trial.short or self._blame_helps(sizes, is_cheap))
            verdict = yield from self._solve(trial.sizes, trial.can_grow if wants_blame else [])
            if isinstance(verdict, Interpretation):
                return grow(verdict, self._prepared.wanted, full)
            blamed = verdict if wants_blame else list(full)
            if may_be_short:
                self._short_sorts.grow(trial, blamed)
            # If no short sort is blamed, the refutation holds at their full sizes too.
            if trial.short.isdisjoint(blamed):
                return Refutation(frozenset(sort.declared for sort in blamed))

    def flat_instances(self, sizes: Sizes) -> int:
        return self._encoder.instances(self._prepared.inferred_sizes(sizes))

    def _blame_helps(self, sizes: Sizes, is_cheap: bool) -> bool:
        """Blame can tell which of several sorts to grow or, early on, that no size will do."""
        floors = self._prepared.floors
        is_early = all(size <= floors.get(sort, 1) + _EARLY_SIZES for sort, size in sizes.items())
        return len(self._prepared.growing) > 1 or (is_cheap and is_early)

    def _solve(self, sizes: Sizes, open_sorts: list[Sort]) -> Sliced[Interpretation | list[Sort]]:
        """A model, or the open sorts that a refutation blames.

        Symmetry formulas shorten a refutation, but they leave fewer models to find. With given
        data the gain may be slight, so a search without them gets turns too.
        """
        constraints = cache(partial(self._prepared.symmetry_formulas, sizes))
        broken = self._ground(sizes, open_sorts, constraints)
        is_left_to_us = self._options.symmetry == "auto" and self._options.uses("unbroken")
        if not is_left_to_us or not self._prepared.clauses.given:
            return (yield from broken)
        verdict = yield from at_most(THRESHOLDS["unbroken.head_start"], broken)
        if verdict is not None:
            return verdict
        if not constraints():
            return (yield from broken)
        ledger = self._prepared.ledger(sizes)
        largest = max(len(part) for sort in sizes for part in [(), *ledger.subdomains(sort)])
        ratio = 4 if largest >= _MUCH_SYMMETRY else 1 / 2
        return (yield from in_turns(broken, self._ground(sizes, open_sorts, list), 0, ratio))

    def _ground(
        self, sizes: Sizes, open_sorts: list[Sort], constraints: Callable[[], list[Formula]]
    ) -> Sliced[Interpretation | list[Sort]]:
        """Lazy grounding is usually far quicker than eager grounding, but may need nearly every
        instance in the end. So once it has cost a good part of what eager grounding would, the two
        take turns. The winner starts ahead at the next size.
        """
        options = self._options
        encoding = self._encoder.encode(sizes, options.uses("lazy"))
        lazy = self._refine(encoding, constraints, open_sorts, self._engine)
        if not options.uses("lazy") or not options.uses("eager"):
            return (yield from lazy)
        if not self._eager_won:
            verdict = yield from at_most(THRESHOLDS["eager.head_start"], lazy)
            if verdict is not None:
                return verdict
        full = self._encoder.encode(sizes, lazily=False)
        count = sum(full.instances())
        holds_nothing_back = max(encoding.instances(), default=0) <= encoding.eager_instances
        if count > _FULL_INSTANCES or holds_nothing_back:
            return (yield from lazy)
        eager = self._refine(full, constraints, open_sorts, self._engine_for(count))
        head_start = -2 * count if self._eager_won else count / 4
        verdict = yield from in_turns(lazy, eager, head_start, ratio=1 / 2)
        self._eager_won = getgeneratorstate(eager) == GEN_CLOSED
        return verdict

    def _engine_for(self, instances: float) -> str:
        """A size that is grounded in full has proved hard, so a strong engine gets it at once.

        Kissat cannot be resumed, but it takes millions of clauses in half of CaDiCaL's time.
        """
        if self._engine != "auto":
            return self._engine
        return "kissat" if instances > THRESHOLDS["eager.kissat"] else "cadical"

    def _refine(
        self,
        encoding: Encoding,
        symmetry: Callable[[], list[Formula]],
        open_sorts: list[Sort],
        engine: str,
    ) -> Sliced[Interpretation | list[Sort]]:
        patterns, propagates = encoding.patterns, self._options.uses("propagate")
        layout, constraints = encoding.layout(), symmetry()  # a size that is too large fails first
        grounding = Grounding(layout, patterns, constraints, open_sorts, propagates)
        yield Slice(2000 + _WORK_PER_CLAUSE * (len(patterns) + len(constraints)))
        breaking = ground_breaking(self._options, bool(constraints))
        refinement = Refinement(grounding, open_engine(engine), encoding.eager_instances, breaking)
        yield from refinement.load()
        verdict = yield from refinement.solve()
        return verdict if isinstance(verdict, list) else verdict.interpretation()
