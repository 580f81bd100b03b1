"""The work that is done once, before any size is tried."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from mfinder.ground.layout import has_huge_table, require_room
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import BOOL, Sizes, Sort
from mfinder.logic.syntax import Apply, Element, Formula, Symbol
from mfinder.logic.terms import elements_in, least_sizes
from mfinder.passes.bounds import size_bounds
from mfinder.passes.clausify import clausify
from mfinder.passes.cliques import Cliques, find_cliques, fix_cliques
from mfinder.passes.decompose import decompose
from mfinder.passes.deep_terms import name_deep_terms
from mfinder.passes.enumerations import number_enumerations
from mfinder.passes.given_cells import state_cells
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.monotonicity import monotone_sorts
from mfinder.passes.pure import eliminate_pure
from mfinder.passes.simplify import simplify
from mfinder.passes.sort_inference import infer_sorts
from mfinder.passes.step import Step, unchanged
from mfinder.passes.unused_definitions import eliminate_definitions
from mfinder.request.options import Options
from mfinder.request.ranges import requested_ranges
from mfinder.results.events import Passed
from mfinder.symmetry.detection.relations import relations_of
from mfinder.symmetry.detection.subdomains import Data
from mfinder.symmetry.schemes.combining import Constraint, Scheme, break_symmetries, schemes_of
from mfinder.symmetry.schemes.constructors import number_values
from mfinder.symmetry.schemes.ledger import Ledger
from mfinder.techniques import THRESHOLDS

_NAMING = {"terms": name_ground_terms, "deep": name_deep_terms}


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
    growing: Sequence[Sort]
    """The user's sorts for which more than one size is asked, and with them the datatypes."""
    wanted: Sequence[Symbol]
    """The user's unknowns, or their parts. No pass needs the table of another to be undone."""
    records: Sequence[Sequence[Symbol]]
    """The constructors of each datatype whose values may be numbered in advance."""

    @property
    def clauses(self) -> Problem:
        return self.step.problem

    def inferred_sizes(self, declared: Sizes) -> dict[Sort, int]:
        require_room(declared)
        return {sort: sort.size or declared[sort.declared] for sort in self.clauses.signature.sorts}

    def constraints(self, sizes: Sizes) -> list[Constraint]:
        ledger, numbering = self.ledger(sizes), []
        for constructors in self.records:
            # Numbering spends the fields' elements, so small records are left to the schemes.
            is_large = sizes[constructors[0].result] > THRESHOLDS["records.values"]
            if is_large and not any(has_huge_table(c, sizes) for c in constructors):
                numbering += number_values(constructors, ledger)
                ledger = ledger.spend(numbering)
        symbols = tuple(s for s in self.symbols if not has_huge_table(s, sizes))
        sorts = self.clauses.signature.sorts
        if self.clauses.given:
            used = {sort for symbol in symbols for sort in (*symbol.args, symbol.result)}
            sorts = tuple(sort for sort in sorts if sort in used)
        broken = break_symmetries(self.schemes, Signature(sorts, symbols), ledger)
        return [*(Constraint("constructors", formula) for formula in numbering), *broken]

    def symmetry_formulas(self, sizes: Sizes) -> list[Formula]:
        return [constraint.formula for constraint in self.constraints(sizes)]

    def ledger(self, sizes: Sizes) -> Ledger:
        """What is interchangeable before any scheme has had its turn."""
        structure, relations = self.clauses.structure, {}
        for symbol in self.clauses.given:
            if (
                key := (id(structure.tables[symbol.name]), symbol.args, symbol.result)
            ) not in relations:
                relations[key] = relations_of(symbol, structure.table(symbol, sizes))
        return Ledger(sizes, self._mentioned, data=Data.of(chain(*relations.values()), sizes))

    @cached_property
    def _mentioned(self) -> frozenset[Element]:
        """Truth values mean something even where no clause says so."""
        truths = (s for s in self.clauses.signature.sorts if s.declared is BOOL and s is not BOOL)
        named = elements_in(self.clauses.formulas)
        return frozenset([*named, *(Element(sort, n) for sort in truths for n in range(2))])


def _by_use(clauses: Problem) -> list[Symbol]:
    """Schemes constrain the first symbols most, so the most used ones go first."""
    nodes = postorder(clauses.formulas)
    uses = Counter(arg.head for node in nodes for arg in node.args if isinstance(arg, Apply))
    return sorted(clauses.unknowns, key=lambda symbol: -uses[symbol])


def finite_problem(problem: Problem, options: Options, largest: Sizes) -> Step:
    """With no integers and no partial tables. A numbered sort may grow to its `largest` size."""
    step = unchanged(problem)
    if problem.structure.cells and problem.structure.sought:
        from mfinder.passes.integers.outliers import separate_outliers

        step = step.then(separate_outliers)
    step = step.then(state_cells)
    if options.uses("enumerations"):
        step = step.then(number_enumerations)
    if problem.has_arithmetic:
        from mfinder.passes.integers.ackermann import ackermannise
        from mfinder.passes.integers.lowering import lower_integers

        if options.uses("ackermann"):
            step = step.then(ackermannise)
        sizes = {**problem.structure.sizes, **largest}
        step = step.then(lambda stated: lower_integers(stated, sizes, options.uses("narrow")))
    return step


def sorted_clauses(problem: Problem, options: Options, largest: Sizes | None = None) -> Step:
    step = finite_problem(problem, options, largest or {})
    # The definition of a given symbol is a claim about the data, which must stay.
    if options.uses("defined") and not step.problem.given:
        step = step.then(eliminate_definitions)
    step = step.then(clausify)
    if options.uses("pure"):
        step = step.then(eliminate_pure)
    if not options.infer_sorts:
        return step
    step = step.then(decompose)
    if options.observer:
        options.observer(Passed("copies", step.problem))
    return step.then(infer_sorts)


def prepare_whole(problem: Problem, options: Options, sizes: Sizes) -> Prepared:
    """For one choice of sizes, with only the passes that keep every model."""
    options = options.keeping_every_model()
    prepared = prepare(problem, sorted_clauses(problem, options, sizes), options)
    assert prepared.step.keeps_every_model
    return prepared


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
    records = records_of(clauses) if options.symmetry == "auto" else []
    for constructors in records:
        cliques.pop(constructors[0].result, None)
    if cliques and options.symmetry == "auto":
        step = step.then(lambda _: fix_cliques(clauses, cliques)).then(simplify)
    for technique, apply in _NAMING.items():
        if options.uses(technique):
            step = step.then(apply)
    symbols = _by_use(step.problem) if options.uses("order") else step.problem.unknowns
    users = {*step.parts, *(symbol.name for symbol in problem.signature.symbols)}
    wanted = [symbol for symbol in clauses.unknowns if symbol.name in users]
    if not options.uses("auxiliary"):
        symbols = [symbol for symbol in symbols if symbol.name in users]
    growing = [sort for sort, sizes in asked.items() if len(sizes) > 1]
    growing += problem.signature.datatypes if growing else ()
    schemes = schemes_of(options.symmetry, problem)
    return Prepared(step, schemes, symbols, floors, bounds, monotone, growing, wanted, records)


def _floors(problem: Problem, clauses: Problem, cliques: Cliques) -> dict[Sort, int]:
    """A sort needs room for the elements that formulas mention, and for its clique."""
    floors = least_sizes(problem.formulas)
    clique_sizes = {sort: len(clique) for sort, clique in cliques.items()}
    for sort, size in [*least_sizes(clauses.formulas).items(), *clique_sizes.items()]:
        for owner in (sort, sort.declared):
            floors[owner] = max(floors.get(owner, 1), size)
    return floors


def records_of(clauses: Problem) -> list[list[Symbol]]:
    """The datatypes with fields and no data, as their constructors stand after sort inference."""
    sorted_ = {symbol.name: symbol for symbol in clauses.unknowns}
    return [
        [sorted_[constructor.name] for constructor in constructors]
        for sort, constructors in clauses.signature.datatypes.items()
        if any(c.args for c in constructors) and sort not in clauses.structure.elements
    ]
