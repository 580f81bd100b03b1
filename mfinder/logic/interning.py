"""Hash-consing: equal values are one object, so comparing and hashing them takes one step."""

import os
from collections.abc import Hashable
from threading import Lock
from typing import Any, Self
from weakref import WeakValueDictionary

# Weak, so it holds nothing that the program has let go of.
_alive: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
_lock = Lock()
os.register_at_fork(
    before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
)


class Interned:
    """Base of immutable values that exist only once.

    A subclass gives each value a key. `twin(key)` is the live value with that key, or None.
    `keep(key)` returns that value too, but if there is none, this one becomes it.
    """

    __slots__ = ("__weakref__",)

    twin = staticmethod(_alive.get)

    def keep(self, key: Hashable) -> Self:
        with _lock:
            kept: Self = _alive.setdefault(key, self)
        return kept
