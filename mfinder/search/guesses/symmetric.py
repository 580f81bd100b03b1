"""Models with a demanded automorphism: fix a group's action, and seek only tables that it keeps.

The witnesses stay outside the demand. A magma may be symmetric, and yet the pair at which it breaks
a law is moved, to another such pair. So the clauses fall into two parts. Those without a witness
are *invariant*, and are grounded by orbits. The others are grounded in full, and only once the
invariant part has shown a model, which for most actions it does not.

No scheme breaks symmetry here, since the action has already told the elements apart.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from math import inf, prod

import numpy as np

from mfinder.backends.engine import open_engine
from mfinder.ground.candidate import Candidate
from mfinder.ground.instances import batches
from mfinder.ground.layout import Layout, Literals
from mfinder.ground.patterns import Patterns
from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem, Role
from mfinder.logic.sorts import BOOL, Sizes, Sort, size_of
from mfinder.logic.syntax import Symbol
from mfinder.logic.terms import symbols_in
from mfinder.passes.deep_terms import name_deep_terms
from mfinder.passes.finite_facts import FiniteFacts
from mfinder.passes.flatten import flatten
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.split import Splitter
from mfinder.search.guesses.groups import Images
from mfinder.search.guesses.orbits import OrbitGrounding, leaders
from mfinder.search.routes.refinement import Refinement
from mfinder.search.slices import Slice, Sliced

_MOST_ATOMS = 20_000_000  # times the group's order
_WORK_PER_ATOM = 0.005
_WORK_PER_CLAUSE = 200


class SymmetricSearch:
    """Prepares the clauses once. `attempt` then looks for a model under one action."""

    def __init__(self, clauses: Problem, outside: Collection[Symbol]) -> None:
        self._signature = clauses.signature
        self._witnesses = [s for s in clauses.signature.functions if s in outside and not s.args]
        moved = [
            clause
            for clause in clauses.assertions
            if any(symbol in outside for symbol in symbols_in([clause.formula]))
        ]
        # The invariant part is rewritten alone, so that the group keeps its new symbols too.
        invariant = clauses.rewritten(each for each in clauses.assertions if each not in moved)
        invariant = _narrowed(FiniteFacts(invariant).added_to(invariant, inverses=True))
        self._rest = _narrowed(invariant.rewritten(moved))
        self._kept = [symbol for symbol in invariant.unknowns if symbol not in outside]
        self._invariant = list(map(Patterns().of, invariant.formulas))
        self._others = list(map(Patterns().of, self._rest.formulas))
        self.work = _WORK_PER_CLAUSE * (len(self._invariant) + len(self._others))
        """About what this preparation took."""

    def clause_count(self, sizes: Sizes, orbit_length: int) -> float:
        """About how many ground clauses an attempt has, those of the cells included."""
        size = partial(size_of, sizes=sizes)
        cells = (prod(map(size, s.axes)) * size(s.result) / 2 for s in self._kept)
        invariant = (prod(map(size, pattern.sorts)) for pattern in self._invariant)
        others = (prod(map(size, pattern.sorts)) for pattern in self._others)
        return (sum(cells) + sum(invariant)) / orbit_length + sum(others) / 4

    def attempt(self, images: Mapping[Sort, Images]) -> Sliced[Interpretation | None]:
        """A model of the clauses that the action keeps, witnesses aside, or None if there is none.

        The action must keep the given tables, and fix the elements that the clauses mention. A sort
        that it leaves out must have a fixed size. Raises `TooLarge` if the tables do not fit.
        """
        order = max(map(len, images.values()))
        images = {
            sort: images[sort] if sort in images else np.tile(range(size_of(sort, {})), (order, 1))
            for sort in (*self._signature.sorts, BOOL)
        }
        sizes = {sort: images[sort].shape[1] for sort in self._signature.sorts}
        data = {symbol: self._rest.structure.table(symbol, sizes) for symbol in self._rest.given}
        layout = Layout(self._rest.signature, sizes, data)
        if layout.huge or order * layout.count > _MOST_ATOMS:
            raise TooLarge("the tables are too large to merge by orbits")
        grounding = OrbitGrounding(layout, self._invariant, self._kept, images)
        yield Slice(500 + _WORK_PER_ATOM * order * layout.count + self.work / 2)
        refinement = Refinement(grounding, open_engine("auto"), eager_instances=inf)
        yield from refinement.load()
        if not isinstance((yield from refinement.solve()), Candidate):
            return None
        yield from refinement.add(self._first_witness(layout, images))
        for batch in batches(self._others, layout):
            yield from refinement.add(block.clauses for block in batch.instances(grounding.known))
        verdict = yield from refinement.solve()
        if not isinstance(verdict, Candidate):
            return None
        return verdict.interpretation().reduct(self._signature)

    def _first_witness(self, layout: Layout, images: Mapping[Sort, Images]) -> Iterator[Literals]:
        """The group can move any one witness to the first point of its orbit."""
        if self._witnesses:
            firsts = leaders([images[self._witnesses[0].result]])
            later = np.flatnonzero(firsts != np.arange(len(firsts)))
            yield -(layout.tables[self._witnesses[0]].start + later[:, None]).astype(np.int32)


def outside_symbols(problem: Problem, clauses: Problem) -> list[Symbol]:
    """The symbols of the clauses that an automorphism need not keep.

    These are the ones that the passes added, such as Skolem functions, and the constants that
    occur only in the conjecture or only in ground clauses.
    """
    axioms = (
        each.formula for each in problem.assertions if each.role is not Role.NEGATED_CONJECTURE
    )
    in_axioms = {symbol.name for symbol in symbols_in(axioms)}
    in_laws = {s.name for s in symbols_in(clause for clause in clauses.formulas if clause.free)}
    kept = {s.name for s in problem.signature.symbols if s.args} | (in_axioms & in_laws)
    return [symbol for symbol in clauses.unknowns if symbol.name not in kept]


def _narrowed(clauses: Problem) -> Problem:
    """Flat clauses with as few variables as naming and splitting can give them."""
    flat = name_ground_terms(clauses).then(name_deep_terms).then(flatten).problem
    definitions = Definitions(flat)
    return definitions.rewrite(Splitter(definitions).pieces)
