"""Enumeration by a SAT engine: block each model as it is found, and drop isomorphic copies.

A blocking clause speaks only of the user's symbols, so a model is not found again with other
Skolem witnesses. Lex-leader constraints cut most copies before they are found, and the rest are
known by the canonical labellings of their graphs.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from mfinder.backends.engine import open_engine
from mfinder.ground.candidate import Candidate
from mfinder.ground.grounding import Grounding
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals
from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Signature
from mfinder.logic.syntax import Formula, Symbol
from mfinder.search.routes.encoding import Encoder
from mfinder.search.routes.refinement import Refinement
from mfinder.search.slices import Slice, Sliced, advance
from mfinder.symmetry.schemes.combining import break_symmetries, schemes_of
from mfinder.symmetry.schemes.constructors import number_records
from mfinder.symmetry.schemes.lex import Lex
from mfinder.tasks.enumeration.space import Found, ModelSpace
from mfinder.techniques import THRESHOLDS

WORK_PER_MODEL = 2000
_CUBES_PER_PART, _PROBES_PER_CUBE = 12, 10

Cube = tuple[int, ...]
"""Literals, over the user's atoms numbered from 1."""


class BlockingCubes(NamedTuple):
    """Assignments to the first cells. Different cubes may hold copies of one model."""

    cubes: Sequence[Cube]


class BlockingListing:
    """Use it once, for `found` or for `cubes`. Those raise `TooLarge` if there is no room."""

    def __init__(self, space: ModelSpace) -> None:
        self._space = space
        clauses = space.with_finite_facts(space.prepared.clauses, inverses=True)
        sizes = {sort: space.sizes[sort] for sort in clauses.signature.sorts}
        encoder = Encoder(clauses, space.options)
        self._encoding = encoder.encode(sizes, lazily=False)
        instances, most = sum(self._encoding.instances()), THRESHOLDS["lazy.enumerating"]
        # Every model would pay for a clause that is held back, so that is a last resort.
        if space.options.uses("lazy") and instances > most:
            self._encoding = encoder.encode(sizes, lazily=True)
        self.grounding_work = min(instances, most)

    def found(self, cubes: BlockingCubes | None = None) -> Iterator[Found]:
        space, seen = self._space, set()
        for step in self._solutions(cubes.cubes if cubes else [()]):
            if isinstance(step, Slice):
                yield Found(step.work)
            elif (key := space.key(step)) in seen:
                yield Found(WORK_PER_MODEL)
            else:
                if not space.labelled:
                    seen.add(key)
                order = space.isomorphism.graph(space.prepared.wanted, step).order()
                yield Found(WORK_PER_MODEL, [step], [order], [key])

    def cubes(self, parts: int) -> list[BlockingCubes]:
        """Split on one atom after another, wherever neither half fails at once."""
        advance(self._load(), inf)
        cubes: list[Cube] = [()]
        wanted = _CUBES_PER_PART * parts
        probes = _PROBES_PER_CUBE * wanted

        def split(cube: Cube, atom: int) -> list[Cube]:
            halves = [(*cube, atom), (*cube, -atom)]
            fails = (self._engine.solve(self._literals(half), 1) is False for half in halves)
            return [cube] if any(fails) else halves

        for atom in (np.flatnonzero(np.abs(self._variables) != TRUE_ATOM) + 1).tolist():
            probes -= len(cubes)
            if len(cubes) >= wanted or probes < 0:
                break
            cubes = [part for cube in cubes for part in split(cube, atom)]
        return [BlockingCubes(cubes[first::parts]) for first in range(min(parts, len(cubes)))]

    def _solutions(self, cubes: Sequence[Cube]) -> Iterator[Slice | Interpretation]:
        yield from self._load()
        for cube in cubes:
            while True:
                found = yield from self._refinement.solve(self._literals(cube))
                if not isinstance(found, Candidate):
                    break
                yield found.interpretation()
                true = found.truth[self._atoms]
                blocking = np.where(true, -self._variables, self._variables)
                # That a function's cell has one value says that it has no other.
                blocking = blocking[true | self._is_predicate]
                if not len(blocking):
                    return
                self._engine.add(blocking[None, :])

    def _load(self) -> Sliced[None]:
        space, encoding = self._space, self._encoding
        layout, wanted = encoding.layout(), space.prepared.wanted
        for symbol in wanted:
            if symbol in layout.huge:
                raise TooLarge(f"{symbol.name} has too many cells to enumerate")
        grounding = Grounding(layout, encoding.patterns, self._constraints())
        backend = space.options.backend
        self._engine = open_engine("minisat" if backend == "auto" else backend)
        self._refinement = refinement = Refinement(
            grounding, self._engine, encoding.eager_instances
        )
        atoms = [self._atoms_of(symbol, layout) for symbol in wanted]
        self._atoms = np.concatenate([np.zeros(0, np.int32), *atoms])
        is_predicate = np.array([symbol.is_predicate for symbol in wanted], bool)
        self._is_predicate = is_predicate.repeat(list(map(len, atoms)))
        yield from refinement.load()
        # A cell that no clause mentions must still take each of its values.
        yield from refinement.add([np.column_stack([self._atoms, -self._atoms])])
        yield from refinement.add(grounding.cell_clauses())
        self._variables = grounding.translate(self._atoms)

    def _constraints(self) -> list[Formula]:
        space = self._space
        formulas, ledger = number_records(space.records, space.isomorphism.ledger)
        if space.labelled:
            return formulas
        choice = space.options.symmetry
        schemes = [Lex(all_pairs=True, total=50_000)] if choice == "auto" else schemes_of(choice)
        signature = Signature(space.prepared.clauses.signature.sorts, tuple(space.prepared.wanted))
        return formulas + [c.formula for c in break_symmetries(schemes, signature, ledger)]

    def _atoms_of(self, symbol: Symbol, layout: Layout) -> Literals:
        """Those of its cells that tell models apart."""
        start, _, stop = layout.tables[symbol]
        atoms = np.arange(start, stop, dtype=np.int32)
        if (counted := self._space.counted.get(symbol)) is None:
            return atoms
        return atoms.reshape(counted.size, -1)[counted.ravel()].ravel()

    def _literals(self, cube: Cube) -> list[int]:
        """As the engine has them."""
        return [int(np.sign(literal) * self._variables[abs(literal) - 1]) for literal in cube]
