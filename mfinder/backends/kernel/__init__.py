"""The kernel: a search of our own over the cells of tables, in Cython's pure Python mode.

`cells.py` and `program.py` turn clauses into arrays. The files in `core/` search on those arrays,
and are compiled into one extension module when the package is built.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

_EXTENSION = "mfinder.backends.kernel._compiled"


def is_compiled() -> bool:
    """False where the package was installed with no C compiler."""
    return find_spec(_EXTENSION) is not None


def compiled() -> Any:
    """The module that has the classes of `core/`, compiled."""
    return import_module(_EXTENSION)
