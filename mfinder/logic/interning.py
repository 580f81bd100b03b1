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
    """Base of immutable values. A subclass looks for its twin first, and else keeps itself."""

    __slots__ = ("__weakref__",)

    twin = staticmethod(_alive.get)

    def keep(self, key: Hashable) -> Self:
        with _lock:
            kept: Self = _alive.setdefault(key, self)
        return kept
