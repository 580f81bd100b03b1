"""The work that is done once, before any size is tried."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mfinder.logic.problem import Problem, Signature
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Apply, Element, Formula
from mfinder.logic.terms import elements_in, least_sizes
from mfinder.passes.bounds import size_bounds
from mfinder.passes.clausify import clausify
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.monotonicity import monotone_sorts
from mfinder.passes.pure import eliminate_pure
from mfinder.passes.sort_inference import infer_sorts
from mfinder.passes.step import Step
from mfinder.search.options import Options
from mfinder.symmetry.ledger import Ledger
from mfinder.symmetry.schemes import Scheme, break_symmetries, schemes_of


@dataclass(frozen=True)
class Prepared:
    """Sorted clauses, which every route starts from."""

    step: Step
    schemes: Sequence[Scheme]
    floors: Sizes
    """No model is smaller in any sort, declared or inferred."""
    bounds: Sizes
    """If there is a model of a size that was asked for, there is one no larger."""
    monotone: frozenset[Sort]

    @property
    def clauses(self) -> Problem:
        return self.step.problem

    def inferred_sizes(self, declared: Sizes) -> dict[Sort, int]:
        return {sort: sort.size or declared[sort.declared] for sort in self.clauses.signature.sorts}

    def symmetry_formulas(self, sizes: Sizes) -> list[Formula]:
        ledger = Ledger(sizes, self._mentioned)
        return [c.formula for c in break_symmetries(self.schemes, self._by_importance, ledger)]

    @cached_property
    def _mentioned(self) -> frozenset[Element]:
        return frozenset(elements_in(self.clauses.formulas))

    @cached_property
    def _by_importance(self) -> Signature:
        """Schemes constrain the first symbols most, so the most used ones go first."""
        nodes = postorder(self.clauses.formulas)
        uses = Counter(arg.head for node in nodes for arg in node.args if isinstance(arg, Apply))
        symbols = sorted(self.clauses.signature.symbols, key=lambda symbol: -uses[symbol])
        return replace(self.clauses.signature, symbols=tuple(symbols))


def prepare(problem: Problem, options: Options, least: Sizes) -> Prepared:
    """`least` holds the smallest sizes that the user asks for."""
    step = clausify(problem)
    if options.uses("pure"):
        step = step.then(eliminate_pure)
    if options.infer_sorts:
        step = step.then(infer_sorts)
    floors = least_sizes(problem.formulas)
    monotone = monotone_sorts(step.problem)
    lowest = {
        sort: max(least.get(sort, 1), floors.get(sort, 1)) for sort in problem.signature.sorts
    }
    bounds = size_bounds(step.problem, monotone, lowest)
    if options.uses("terms"):
        step = step.then(name_ground_terms)
    return Prepared(step, schemes_of(options.symmetry), floors, bounds, monotone)
