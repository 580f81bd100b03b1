"""Sorts: the kinds of thing that a problem speaks of. Each has a non-empty domain."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Self

from mfinder.logic.interning import Interned


class Sort(Interned):
    """A sort. An inferred one has a `parent`; one with a fixed domain has a `size`.

    The elements of a *numbered* sort stand for the integers from its `start` up.
    """

    __slots__ = ("name", "parent", "size", "start")
    name: str
    parent: Sort | None
    size: int | None
    start: int | None

    def __new__(
        cls,
        name: str,
        *,
        parent: Sort | None = None,
        size: int | None = None,
        start: int | None = None,
    ) -> Self:
        self = object.__new__(cls)
        self.name, self.parent, self.size, self.start = name, parent, size, start
        return self.keep((cls, name, parent, size, start))

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.name,), {"parent": self.parent, "size": self.size, "start": self.start}

    @property
    def declared(self) -> Sort:
        """The user's sort that this one was inferred from (Poremba 2019, Definition 54)."""
        return self.parent.declared if self.parent else self

    def __repr__(self) -> str:
        return self.name


BOOL = Sort("Bool", size=2)
INDIVIDUAL = Sort("$i")
INT = Sort("Int", start=0)
"""All of the integers. Its "size" is that of the range within which unknowns are sought."""

Sizes = Mapping[Sort, int]
"""A domain assignment: the domain of a sort of size n is 0, ..., n - 1."""


def interval(values: range) -> Sort:
    """The sort of these integers."""
    return Sort(f"{values.start}..{values.stop - 1}", size=len(values), start=values.start)


def size_of(sort: Sort, sizes: Sizes) -> int:
    return sizes.get(sort) or sort.size or sizes[sort]


def element_name(sort: Sort, index: int) -> str:
    """What people see: door1, door2, ..., and e1, e2, ... for untyped problems."""
    if sort.declared.start is not None:
        return str(sort.declared.start + index)
    stem = "e" if sort.name == "$i" else sort.name
    separator = "_" if stem[-1:].isdigit() else ""
    return f"{stem}{separator}{index + 1}"
