"""The work that is done once, before any size is tried."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from mfinder.ground.layout import has_huge_table
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import Sizes, Sort
from mfinder.logic.syntax import Apply, Element, Formula, Symbol
from mfinder.logic.terms import elements_in, least_sizes
from mfinder.passes.bounds import size_bounds
from mfinder.passes.clausify import clausify
from mfinder.passes.cliques import Cliques, find_cliques, fix_cliques
from mfinder.passes.deep_terms import name_deep_terms
from mfinder.passes.defined import eliminate_definitions
from mfinder.passes.ground_atoms import name_ground_atoms
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.monotonicity import monotone_sorts
from mfinder.passes.pure import eliminate_pure
from mfinder.passes.simplify import simplify
from mfinder.passes.sort_inference import infer_sorts
from mfinder.passes.step import Step, unchanged
from mfinder.search.options import Options
from mfinder.search.ranges import requested_ranges
from mfinder.symmetry.constructors import number_values
from mfinder.symmetry.ledger import Ledger
from mfinder.symmetry.schemes import Scheme, break_symmetries, schemes_of

# Numbering a record's values spends its fields' elements, so small ones are left to the schemes.
_LARGE_RECORD = 16

_NAMING = {"terms": name_ground_terms, "atoms": name_ground_atoms, "deep": name_deep_terms}


@dataclass(frozen=True)
class Prepared:
    """Sorted clauses, which every route starts from."""

    step: Step
    schemes: Sequence[Scheme]
    symbols: Sequence[Symbol]
    """In the order in which the schemes get them."""
    floors: Sizes
    """No model is smaller in any sort, declared or inferred."""
    bounds: Sizes
    """If there is a model of a size that was asked for, there is one no larger."""
    monotone: frozenset[Sort]
    wanted: Sequence[Symbol]
    """The user's symbols. No pass needs the table of another to be undone."""
    records: Sequence[Sequence[Symbol]]
    """The constructors of each datatype whose values may be numbered in advance."""

    @property
    def clauses(self) -> Problem:
        return self.step.problem

    def inferred_sizes(self, declared: Sizes) -> dict[Sort, int]:
        return {sort: sort.size or declared[sort.declared] for sort in self.clauses.signature.sorts}

    def symmetry_formulas(self, sizes: Sizes) -> list[Formula]:
        ledger = Ledger(sizes, self._mentioned)
        numbering = []
        for constructors in self.records:
            is_large = sizes[constructors[0].result] > _LARGE_RECORD
            if is_large and not any(has_huge_table(c, sizes) for c in constructors):
                numbering += number_values(constructors, ledger)
                ledger = ledger.spend(numbering)
        symbols = (s for s in self.symbols if not has_huge_table(s, sizes))
        signature = Signature(self.clauses.signature.sorts, tuple(symbols))
        return numbering + [c.formula for c in break_symmetries(self.schemes, signature, ledger)]

    @cached_property
    def _mentioned(self) -> frozenset[Element]:
        return frozenset(elements_in(self.clauses.formulas))


def _by_use(clauses: Problem) -> list[Symbol]:
    """Schemes constrain the first symbols most, so the most used ones go first."""
    nodes = postorder(clauses.formulas)
    uses = Counter(arg.head for node in nodes for arg in node.args if isinstance(arg, Apply))
    return sorted(clauses.signature.symbols, key=lambda symbol: -uses[symbol])


def sorted_clauses(problem: Problem, options: Options) -> Step:
    step = eliminate_definitions(problem) if options.uses("defined") else unchanged(problem)
    step = step.then(clausify)
    if options.uses("pure"):
        step = step.then(eliminate_pure)
    return step.then(infer_sorts) if options.infer_sorts else step


def prepare(
    problem: Problem, step: Step, options: Options, assumed: Cliques | None = None
) -> Prepared:
    """Go on from the sorted clauses. `assumed` are cliques to use in place of the proved ones."""
    clauses = step.problem
    cliques = {**(find_cliques(clauses) if options.uses("cliques") else {}), **(assumed or {})}
    floors = _floors(problem, clauses, cliques)
    asked = requested_ranges(problem, options)
    least = floors | {sort: max(sizes.start, floors.get(sort, 1)) for sort, sizes in asked.items()}
    monotone = monotone_sorts(clauses)
    bounds = size_bounds(clauses, monotone, least)
    records = _records(clauses.signature) if options.symmetry == "auto" else []
    for constructors in records:
        cliques.pop(constructors[0].result, None)
    if cliques and options.symmetry == "auto":
        step = step.then(lambda _: fix_cliques(clauses, cliques)).then(simplify)
    for technique, apply in _NAMING.items():
        if options.uses(technique):
            step = step.then(apply)
    symbols = _by_use(step.problem) if options.uses("order") else step.problem.signature.symbols
    users = {symbol.name for symbol in problem.signature.symbols}
    wanted = [symbol for symbol in clauses.signature.symbols if symbol.name in users]
    return Prepared(
        step, schemes_of(options.symmetry), symbols, floors, bounds, monotone, wanted, records
    )


def _floors(problem: Problem, clauses: Problem, cliques: Cliques) -> dict[Sort, int]:
    """A sort needs room for the elements that formulas mention, and for its clique."""
    floors = least_sizes(problem.formulas)
    clique_sizes = {sort: len(clique) for sort, clique in cliques.items()}
    for sort, size in [*least_sizes(clauses.formulas).items(), *clique_sizes.items()]:
        for owner in (sort, sort.declared):
            floors[owner] = max(floors.get(owner, 1), size)
    return floors


def _records(signature: Signature) -> list[list[Symbol]]:
    """The datatypes with fields, as their constructors stand after sort inference."""
    sorted_ = {symbol.name: symbol for symbol in signature.symbols}
    with_fields = (cs for cs in signature.datatypes.values() if any(c.args for c in cs))
    return [
        [sorted_[constructor.name] for constructor in constructors] for constructors in with_fields
    ]
