"""A model as users see it: an interpretation whose elements have names."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.notation import element_name
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import Table, is_huge

Value = str | bool
"""An element's name, or a truth value."""


class Model(Mapping[str, "Denotation"]):
    """Maps the name of each symbol to what it denotes."""

    def __init__(
        self,
        signature: Signature,
        interpretation: Interpretation,
        names: Mapping[Sort, Sequence[str]] | None = None,
    ) -> None:
        self.signature = signature
        self.interpretation = interpretation
        self._symbols = {symbol.name: symbol for symbol in signature.symbols}
        self._names = names or _element_names(signature, interpretation)

    @property
    def sorts(self) -> dict[str, list[str]]:
        """The names of each sort's elements."""
        return {sort.name: list(self._names[sort]) for sort in self.signature.sorts}

    @property
    def sizes(self) -> dict[str, int]:
        return {sort.name: len(self._names[sort]) for sort in self.signature.sorts}

    def domain(self, sort: Sort) -> Sequence[Value]:
        return (False, True) if sort is BOOL else self._names[sort]

    def __getitem__(self, name: str | Symbol) -> Denotation:
        symbol = self._symbols[name if isinstance(name, str) else name.name]
        return Denotation(self, symbol, self.interpretation.tables[symbol.name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._symbols)

    def __len__(self) -> int:
        return len(self._symbols)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.to_json() == other.to_json()

    def to_json(self) -> dict[str, Any]:
        """The `model` object of the JSON format."""
        return {
            "sorts": self.sorts,
            "functions": {s.name: self[s].to_json() for s in self.signature.functions},
            "predicates": {s.name: self[s].to_json() for s in self.signature.predicates},
        }

    def __repr__(self) -> str:
        return f"<Model with sizes {self.sizes} of {', '.join(self)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Denotation:
    """The function or relation that a symbol denotes. Call it with the names of elements."""

    model: Model
    symbol: Symbol
    table: Table

    def __call__(self, *args: Value) -> Value:
        if len(args) != len(self.symbol.args):
            raise TypeError(f"{self.symbol} was given {len(args)} argument(s)")
        cell = []
        for sort, arg in zip(self.symbol.args, args, strict=True):
            if arg not in self.model.domain(sort):
                raise ValueError(f"{arg!r} is not an element of {sort}")
            cell.append(self.model.domain(sort).index(arg))
        return self.model.domain(self.symbol.result)[int(self.table.lookup(cell))]

    @property
    def array(self) -> NDArray[Any]:
        """One axis per argument, holding element indices, or truth values for a predicate."""
        return self._flat().reshape(self.table.shape)

    def rows(self) -> Iterator[tuple[Value, ...]]:
        """Each cell as (argument, ..., value); of a huge table, those that leave the default."""
        domains = [self.model.domain(sort) for sort in (*self.symbol.args, self.symbol.result)]
        listed = self.default is not None
        cells = (
            sorted(self.table.sparse().entries.items()) if listed else self.table.dense().cells()
        )
        for cell, value in cells:
            yield tuple(names[i] for names, i in zip(domains, (*cell, value), strict=True))

    @property
    def default(self) -> Value | None:
        """The value of the cells that `rows` leaves out, or None if it gives them all."""
        if not is_huge(self.table.shape):
            return None
        return self.model.domain(self.symbol.result)[self.table.sparse().default]

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"args": [sort.name for sort in self.symbol.args]}
        if not self.symbol.is_predicate:
            fields["result"] = self.symbol.result.name
        if (default := self.default) is not None:
            return fields | {"entries": [list(row) for row in self.rows()], "default": default}
        nested = self._flat().tolist()
        for size in reversed(self.table.shape):
            nested = [nested[start : start + size] for start in range(0, len(nested), size)]
        return fields | {"table": nested[0]}

    def _flat(self) -> NDArray[Any]:
        return self.table.dense().values.astype(bool if self.symbol.is_predicate else np.int64)

    def __repr__(self) -> str:
        return f"<Denotation of {self.symbol}>"


def _element_names(signature: Signature, interpretation: Interpretation) -> dict[Sort, list[str]]:
    """Elements are numbered, but those of a datatype are named by how they are constructed."""
    names = {
        sort: [element_name(sort, index) for index in range(interpretation.sizes[sort])]
        for sort in signature.sorts
    }
    for sort, constructors in signature.datatypes.items():
        for constructor in constructors:
            for cell, value in interpretation.tables[constructor.name].dense().cells():
                fields = ", ".join(
                    ("false", "true")[index] if field is BOOL else names[field][index]
                    for field, index in zip(constructor.args, cell, strict=True)
                )
                names[sort][value] = constructor.name + (f"({fields})" if cell else "")
    return names
