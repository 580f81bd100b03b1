"""What is enumerated at one choice of sizes, by whichever route."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from mfinder.logic.checking import require_model
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.stacks import Stack, require_models
from mfinder.logic.syntax import Symbol
from mfinder.passes.finite_facts import add_finite_facts
from mfinder.request.options import Options
from mfinder.search.preparation import prepare_whole, records_of
from mfinder.tasks.enumeration.isomorphism import Isomorphism
from mfinder.tasks.enumeration.readable import Mask, readable_cells
from mfinder.techniques import THRESHOLDS


@dataclass(frozen=True)
class Found:
    """What a route has found in one slice of work: tables of the `wanted` symbols, unchecked."""

    work: float
    models: Stack | Sequence[Interpretation] = ()
    automorphisms: Sequence[int] = ()
    keys: Sequence[bytes] = ()
    """Of each model, as `ModelSpace.key` gives it. Only the SAT route needs them."""

    def only(self, numbers: Sequence[int]) -> "Found":
        if isinstance(self.models, Stack):
            models: Stack | Sequence[Interpretation] = self.models.only(numbers)
        else:
            models = [self.models[number] for number in numbers]
        return Found(self.work, models, [self.automorphisms[number] for number in numbers])


class ModelSpace:
    """Which cells make up a model, and when two models count as one."""

    def __init__(self, problem: Problem, options: Options, sizes: Sizes, labelled: bool) -> None:
        self.problem, self.labelled = problem, labelled
        self.options = replace(options.for_counting().keeping_every_model(), infer_sorts=False)
        self.prepared = prepare_whole(problem, self.options, sizes)
        self.sizes = {**sizes, **self.prepared.inferred_sizes(sizes)}
        """Of the user's sorts, and of those that the passes have added."""
        self.counted = self._counted_cells()
        """For each symbol that has cells which do not tell models apart: those that do."""
        self.isomorphism = Isomorphism(problem, self.sizes, self.counted)
        self.records = records_of(self.prepared.clauses)
        """A record's values are named by how they are built: other numberings are nothing new."""

    def with_finite_facts(self, clauses: Problem, inverses: bool) -> Problem:
        """They lose no model. On large sorts they have too many instances."""
        is_small = max(self.sizes.values(), default=0) <= THRESHOLDS["finite.listed_size"]
        if self.options.uses("finite") and is_small:
            return add_finite_facts(clauses, inverses).problem
        return clauses

    def key(self, model: Interpretation) -> bytes:
        """Equal just for the models that count as one."""
        wanted = self.prepared.wanted
        if not self.labelled:
            return self.isomorphism.graph(wanted, model).certificate()
        tables = (model.tables[symbol.name].dense().values for symbol in wanted)
        masks = (self.counted[s].ravel() if s in self.counted else slice(None) for s in wanted)
        return b"".join(table[mask].tobytes() for table, mask in zip(tables, masks, strict=True))

    def relabellings(self, model: Interpretation) -> int:
        """How many permutations turn a model into one that is labelled alike."""
        return self.isomorphism.graph(chain(*self.records), model).order()

    def checked(self, models: Stack | Sequence[Interpretation]) -> Stack | list[Interpretation]:
        """As models of the user's problem, each checked against its formulas."""
        step = self.prepared.step
        if isinstance(models, Stack) and not step.parts:
            # The stacked tables are the user's own, so the way back only adds the others.
            stack = replace(models, base=step.undo(models.base))
            require_models(self.problem, stack)
            return stack
        undone = list(map(step.undo, models))
        for model in undone:
            require_model(self.problem, model)
        return undone

    def _counted_cells(self) -> dict[Symbol, Mask]:
        readable, masks = readable_cells(self.problem, self.sizes), {}
        integers, asked = self.problem.structure.integers, self.options.integers
        for part in self.prepared.wanted:
            cells = readable.get(self.prepared.step.parts.get(part.name, ""))
            if cells and integers:
                masks[part] = cells.mask(part, self.sizes, integers, asked)
        return {part: mask for part, mask in masks.items() if not mask.all()}
