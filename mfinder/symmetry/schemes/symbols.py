"""Lex-leader constraints for permutations of symbols (Lecoutre and Tabary)."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import numpy as np

from mfinder.logic.problem import Problem, Signature
from mfinder.logic.syntax import Formula, Symbol
from mfinder.symmetry.detection.graphs import DetectionGaveUp, Group
from mfinder.symmetry.detection.matrices import plan
from mfinder.symmetry.detection.symbols import movable_symbols, symbol_group
from mfinder.symmetry.lex_leader import chain_of_formulas, comparisons, permutation_of
from mfinder.symmetry.schemes.atoms import Atoms
from mfinder.symmetry.schemes.ledger import Ledger

_MOST_ATOMS, _COMPARISONS = 500_000, 100_000


@dataclass(frozen=True, eq=False)
class SymbolScheme:
    """Lex-leader constraints for the symmetries that fix every symbol already constrained.

    It is sound only if the passes keep every model of the problem.
    """

    problem: Problem
    _groups: dict[Hashable, Group] = field(default_factory=dict)

    __name__ = "symbols"

    def __call__(self, signature: Signature, ledger: Ledger) -> list[Formula]:
        # Permuting the user's symbols may change a Skolem symbol, whatever is said of it.
        if not ledger.constrained <= {symbol.name for symbol in self.problem.signature.symbols}:
            return []
        unconstrained = {s.name: s for s in signature.symbols if s.name not in ledger.constrained}
        own = [symbol for symbol in movable_symbols(self.problem) if symbol.name in unconstrained]
        symbols = [unconstrained[symbol.name] for symbol in own]
        kinds = {
            old: (old.args, old.result, *(sort.declared for sort in new.axes))
            for old, new in zip(own, symbols, strict=True)
        }
        generators = [permutation_of(images + 1) for images in self._group(kinds).generators]
        order, swaps, others, _ = plan(generators, len(symbols))
        moved = [symbols[n - 1] for n in order.tolist() if any(g[n] != n for g in generators)]
        atoms = Atoms(moved, ledger.sizes, _MOST_ATOMS)
        if not moved or len(atoms.grids) < len(moved):
            return []
        formulas = []
        permutations = swaps + others
        for images in permutations:
            renaming = {symbol: symbols[images[n] - 1] for n, symbol in enumerate(symbols, 1)}
            pairs = comparisons(
                np.arange(atoms.count) + 1,
                atoms.under_symbols(renaming),
                _COMPARISONS // len(permutations),
            )
            formulas += chain_of_formulas(pairs, atoms.formula)
        return formulas

    def _group(self, kinds: Mapping[Symbol, Hashable]) -> Group:
        """The group is the same at all sizes, so it is found once."""
        if (key := tuple(kinds.items())) not in self._groups:
            try:
                self._groups[key] = symbol_group(self.problem, kinds)
            except DetectionGaveUp:
                self._groups[key] = Group(1, [])
        return self._groups[key]
