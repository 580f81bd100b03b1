"""The models at one choice of sizes, by blocking each as the engine finds it.

A blocking clause speaks only of the user's symbols, so a model is not found again with other
Skolem witnesses. To share the work, the search is split into *cubes*: assignments to the first
cells.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from math import inf

import numpy as np

from mfinder.backends.engine import open_engine
from mfinder.ground.candidate import Candidate
from mfinder.ground.grounding import Grounding
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals
from mfinder.logic.checking import require_model
from mfinder.logic.errors import TooLarge
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Formula, Symbol
from mfinder.request.options import Options
from mfinder.search.preparation import Prepared, prepare_whole, records_of
from mfinder.search.routes.encoding import Encoder
from mfinder.search.routes.refinement import Refinement
from mfinder.search.slices import advance
from mfinder.symmetry.schemes.combining import break_symmetries, schemes_of
from mfinder.symmetry.schemes.constructors import number_records
from mfinder.symmetry.schemes.lex import Lex
from mfinder.tasks.enumeration.isomorphism import Isomorphism
from mfinder.tasks.enumeration.readable import Mask, readable_cells
from mfinder.techniques import THRESHOLDS

_CUBES_PER_SUBPROBLEM, _PROBES_PER_CUBE = 12, 10


Cube = tuple[int, ...]
"""Literals, over the user's atoms numbered from 1."""


@dataclass(frozen=True)
class Subproblem:
    """A part of the work of enumerating."""

    sizes: Sizes
    labelled: bool
    cubes: Sequence[Cube] = ((),)
    limit: int | None = None
    """No more representatives than this will be wanted."""


@dataclass(frozen=True)
class Representative:
    """A model that stands for its isomorphism class."""

    interpretation: Interpretation
    certificate: bytes
    """The same for isomorphic models."""
    automorphisms: int
    labellings: int
    """How many labelled models are isomorphic to it."""


def representatives(
    problem: Problem, options: Options, subproblem: Subproblem
) -> Iterator[Representative]:
    """Each is checked. Unless they are labelled, no two are isomorphic."""
    solutions = _Solutions(problem, options, subproblem)
    isomorphism, prepared = solutions.isomorphism, solutions.prepared
    seen: set[bytes] = set()
    relabellings = 0
    for found in solutions:
        graph = isomorphism.graph(prepared.wanted, found)
        if (certificate := graph.certificate()) not in seen or subproblem.labelled:
            seen.add(certificate)
            require_model(problem, model := prepared.step.undo(found))
            # The orbit-stabiliser theorem.
            relabellings = (
                relabellings or isomorphism.graph(chain(*solutions.numbered), found).order()
            )
            yield Representative(model, certificate, order := graph.order(), relabellings // order)


def subproblems(
    problem: Problem, options: Options, whole: Subproblem, count: int
) -> list[Subproblem]:
    """At most so many parts, which together have each of its models once."""
    cubes = _Solutions(problem, options, whole).cubes(count)
    return [replace(whole, cubes=cubes[first::count]) for first in range(min(count, len(cubes)))]


class _Solutions:
    def __init__(self, problem: Problem, options: Options, subproblem: Subproblem) -> None:
        self._subproblem = subproblem
        options = options.for_counting()
        self.prepared = prepare_whole(
            problem, replace(options, infer_sorts=False), subproblem.sizes
        )
        sizes = self.prepared.inferred_sizes(subproblem.sizes)
        counted = _counted_cells(problem, options, self.prepared, {**subproblem.sizes, **sizes})
        self.isomorphism = Isomorphism(problem, {**subproblem.sizes, **sizes}, counted)
        self.numbered = records_of(self.prepared.clauses)
        """A record's values are named by how they are built: other numberings are nothing new."""
        encoder = Encoder(self.prepared.clauses, options)
        encoding = encoder.encode(sizes, lazily=False)
        if options.uses("lazy") and sum(encoding.instances()) > THRESHOLDS["lazy.enumerating"]:
            encoding = encoder.encode(sizes, lazily=True)
        layout = encoding.layout()
        for symbol in layout.huge.keys() & self.prepared.wanted:
            raise TooLarge(f"{symbol.name} has too many cells to enumerate")
        constraints = self._constraints(options)
        self._grounding = Grounding(layout, encoding.patterns, constraints)
        self._engine = open_engine("minisat" if options.backend == "auto" else options.backend)
        self._refinement = Refinement(self._grounding, self._engine, encoding.eager_instances)
        atoms = [_atoms_of(symbol, layout, counted.get(symbol)) for symbol in self.prepared.wanted]
        self._atoms = np.concatenate([np.zeros(0, np.int32), *atoms])
        is_predicate = np.array([symbol.is_predicate for symbol in self.prepared.wanted], bool)
        self._is_predicate = is_predicate.repeat(list(map(len, atoms)))

    def _constraints(self, options: Options) -> list[Formula]:
        formulas, ledger = number_records(self.numbered, self.isomorphism.ledger)
        if self._subproblem.labelled:
            return formulas
        is_auto = options.symmetry == "auto"
        schemes = [Lex(all_pairs=True, total=50_000)] if is_auto else schemes_of(options.symmetry)
        signature = Signature(self.prepared.clauses.signature.sorts, tuple(self.prepared.wanted))
        return formulas + [c.formula for c in break_symmetries(schemes, signature, ledger)]

    def __iter__(self) -> Iterator[Interpretation]:
        variables = self._load()
        for cube in self._subproblem.cubes:
            assumed = _literals(cube, variables)
            while isinstance(found := advance(self._refinement.solve(assumed), inf), Candidate):
                yield found.interpretation()
                true = found.truth[self._atoms]
                blocking = np.where(true, -variables, variables)[true | self._is_predicate]
                if not len(blocking):
                    return
                self._engine.add(blocking[None, :])

    def cubes(self, count: int) -> list[Cube]:
        """Split on one atom after another, wherever neither half fails at once."""
        variables, wanted = self._load(), _CUBES_PER_SUBPROBLEM * count
        cubes: list[Cube] = [()]
        probes = _PROBES_PER_CUBE * wanted

        def parts(cube: Cube, atom: int) -> list[Cube]:
            halves = [(*cube, atom), (*cube, -atom)]
            fails = (self._engine.solve(_literals(half, variables), 1) is False for half in halves)
            return [cube] if any(fails) else halves

        for atom in (np.flatnonzero(np.abs(variables) != TRUE_ATOM) + 1).tolist():
            if len(cubes) >= wanted or (probes := probes - len(cubes)) < 0:
                break
            cubes = [part for cube in cubes for part in parts(cube, atom)]
        return cubes

    def _load(self) -> Literals:
        """Returns the engine's literal for each of the user's atoms."""
        refinement = self._refinement
        advance(refinement.load(), inf)
        # A cell that no clause mentions must still take each of its values.
        advance(refinement.add([np.column_stack([self._atoms, -self._atoms])]), inf)
        advance(refinement.add(self._grounding.cell_clauses()), inf)
        return self._grounding.translate(self._atoms)


def _counted_cells(
    problem: Problem, options: Options, prepared: Prepared, sizes: Sizes
) -> dict[Symbol, Mask]:
    """Of the symbols that have cells which do not tell models apart."""
    readable, masks = readable_cells(problem, sizes), {}
    for part in prepared.wanted:
        if cells := readable.get(prepared.step.parts.get(part.name, "")):
            assert problem.structure.integers
            masks[part] = cells.mask(part, sizes, problem.structure.integers, options.integers)
    return {part: mask for part, mask in masks.items() if not mask.all()}


def _atoms_of(symbol: Symbol, layout: Layout, counted: Mask | None) -> Literals:
    start, _, stop = layout.tables[symbol]
    atoms = np.arange(start, stop, dtype=np.int32)
    return atoms if counted is None else atoms.reshape(counted.size, -1)[counted.ravel()].ravel()


def _literals(cube: Cube, variables: Literals) -> list[int]:
    return [
        int(variables[literal - 1] if literal > 0 else -variables[-literal - 1]) for literal in cube
    ]
