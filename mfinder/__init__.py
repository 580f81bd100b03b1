"""mfinder: a many-sorted, MACE-style finite model finder. The names in `__all__` are its API.

They are listed in `public.py`, which is imported at the first use of one: the command has things
to set before numpy is loaded.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mfinder.public import *  # noqa: F403
else:

    def _load() -> dict[str, object]:
        public = import_module("mfinder.public")
        globals().update({name: getattr(public, name) for name in ["__all__", *public.__all__]})
        return globals()

    def __getattr__(name: str) -> object:
        if name not in _load():
            raise AttributeError(f"module 'mfinder' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted(_load())
