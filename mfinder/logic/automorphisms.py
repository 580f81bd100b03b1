"""Automorphisms: permutations of the elements that keep the tables.

σ keeps a function if f(σx, σy, ...) = σf(x, y, ...), and a predicate if p(σx, ...) ↔ p(x, ...).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.model import Model
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import Values, rows_of

Permutation = Mapping[Sort, Sequence[int]]
"""The image of each element. A sort that is not listed stays as it is."""


@dataclass(frozen=True)
class Symmetry:
    """A group of automorphisms that a model was found to have. It may have more."""

    group: str
    """Its name, such as Z3 or Z2 × Z2."""
    generators: Sequence[Permutation]
    apart_from: Sequence[str]
    """The constants that it moves, such as the witnesses of a conjecture. It keeps all else."""

    def to_json(self, model: Model) -> dict[str, Any]:
        def named(sort: Sort, images: Sequence[int]) -> dict[Any, Any]:
            names = model.domain(sort)
            return {name: names[image] for name, image in zip(names, images, strict=True)}

        generators = [
            {sort.name: named(sort, images) for sort, images in generator.items()}
            for generator in self.generators
        ]
        return {"group": self.group, "generators": generators, "apart_from": list(self.apart_from)}


def symmetry_of(
    signature: Signature, model: Interpretation, group: str, generators: Sequence[Permutation]
) -> Symmetry:
    """Tests each generator on each table, and lists the symbols that are not kept."""
    moved = [
        symbol.name
        for symbol in signature.symbols
        if not all(keeps(generator, symbol, model) for generator in generators)
    ]
    return Symmetry(group, generators, moved)


def keeps(permutation: Permutation, symbol: Symbol, model: Interpretation) -> bool:
    def image(sort: Sort, elements: Values) -> Values:
        return np.array(permutation[sort])[elements] if sort in permutation else elements

    if permutation.keys().isdisjoint(symbol.axes):
        return True
    table = model.tables[symbol.name].dense()
    cells, values = rows_of(table)
    images = [image(sort, column) for sort, column in zip(symbol.args, cells.T, strict=True)]
    return bool((table.lookup(images) == image(symbol.result, values)).all())
