"""Hash-consing: equal values are one object, so comparing and hashing them takes one step."""

from _weakref import _remove_dead_weakref  # type: ignore[attr-defined]
from collections.abc import Hashable
from typing import Any, Self
from weakref import ref


class _Entry(ref[Any]):
    """A weak reference, so that the table holds nothing that the program has let go of."""

    __slots__ = ("key",)
    key: Hashable


# This is a WeakValueDictionary without its methods, which cost more than building a term does.
# Each change to it is one atomic step, so threads need no lock.
_entries: dict[Hashable, _Entry] = {}

entry_of = _entries.get
"""None, or a weak reference to the value that has this key."""


def _forget(entry: _Entry, remove: Any = _remove_dead_weakref, entries: Any = _entries) -> None:
    # The defaults outlive this module's names when Python shuts down.
    remove(entries, entry.key)


class Interned:
    """Base of immutable values that exist only once.

    A subclass gives each value a key. `keep(key)` returns the live value with that key.
    If there is none, this one becomes it.
    """

    __slots__ = ("__weakref__",)

    def keep(self, key: Hashable) -> Self:
        entry = _Entry(self, _forget)
        entry.key = key
        kept: Self | None = _entries.setdefault(key, entry)()
        if kept is None:  # it has just died
            _forget(entry)
            return self.keep(key)
        return kept
