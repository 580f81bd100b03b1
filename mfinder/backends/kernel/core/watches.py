"""Waiting lists that can be taken back.

All lists share one stack of entries, and each entry links to the one before it in its list. To
take back the latest entries, pop them.
"""

import cython

from mfinder.backends.kernel.core.arrays import Ints, ints

END = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Watches:
    """Read a list from `latest[key]`, through `before(entry)`, until `END`."""

    latest: Ints
    entries: Ints
    """Three numbers each: the key, the entry before it, and the item."""
    count: cython.int

    def __init__(self, keys: int, most_entries: int) -> None:
        self.latest = ints(keys, END)
        self.entries = ints(3 * most_entries)
        self.count = 0

    @cython.cfunc
    @cython.inline
    def add(self, key: cython.int, item: cython.int) -> cython.void:
        self.entries[3 * self.count] = key
        self.entries[3 * self.count + 1] = self.latest[key]
        self.entries[3 * self.count + 2] = item
        self.latest[key] = self.count
        self.count += 1

    @cython.cfunc
    @cython.inline
    def before(self, entry: cython.int) -> cython.int:
        return self.entries[3 * entry + 1]

    @cython.cfunc
    @cython.inline
    def item(self, entry: cython.int) -> cython.int:
        return self.entries[3 * entry + 2]

    @cython.cfunc
    def undo(self, count: cython.int) -> cython.void:
        while self.count > count:
            self.count -= 1
            self.latest[self.entries[3 * self.count]] = self.entries[3 * self.count + 1]
