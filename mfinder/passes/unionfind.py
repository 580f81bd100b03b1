"""Disjoint sets: all that unification needs when there are only variables to unify."""

from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class UnionFind(Generic[T]):
    """Each item is alone in its set until a `union`. Items are told apart by identity."""

    def __init__(self) -> None:
        self._parent: dict[T, T] = {}

    def find(self, item: T) -> T:
        path = []
        while item in self._parent:
            path.append(item)
            item = self._parent[item]
        for member in path:
            self._parent[member] = item
        return item

    def union(self, first: T, second: T) -> None:
        """Merge two sets. The first one's representative stays."""
        first, second = self.find(first), self.find(second)
        if first is not second:
            self._parent[second] = first
