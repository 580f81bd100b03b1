"""Sorts: the kinds of thing that a problem speaks of. Each has a non-empty domain."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Self

from mfinder.logic.interning import Interned


class Sort(Interned):
    """A sort. An inferred one has a `parent`; one with a fixed domain has a `size`."""

    __slots__ = ("name", "parent", "size")
    name: str
    parent: Sort | None
    size: int | None

    def __new__(cls, name: str, *, parent: Sort | None = None, size: int | None = None) -> Self:
        self = object.__new__(cls)
        self.name, self.parent, self.size = name, parent, size
        return self.keep((cls, name, parent, size))

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.name,), {"parent": self.parent, "size": self.size}

    @property
    def declared(self) -> Sort:
        """The user's sort that this one stands for: the substitution of Definition 54."""
        return self.parent.declared if self.parent else self

    def __repr__(self) -> str:
        return self.name


BOOL = Sort("Bool", size=2)
INDIVIDUAL = Sort("$i")

Sizes = Mapping[Sort, int]
"""A domain assignment: the domain of a sort of size n is 0, ..., n - 1."""


def size_of(sort: Sort, sizes: Sizes) -> int:
    return sizes.get(sort) or sort.size or sizes[sort]
