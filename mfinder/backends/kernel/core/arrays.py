"""The kinds of array that the kernel uses."""

from typing import Any

import cython
import numpy as np

Ints = cython.typedef(cython.int[::1])
Longs = cython.typedef(cython.longlong[::1])
Flags = cython.typedef(cython.uchar[::1])


def ints(length: int, value: int = 0) -> Any:
    """Zeros take no memory until they are written to."""
    return np.full(length, value, np.intc) if value else np.zeros(length, np.intc)


def longs(length: int) -> Any:
    return np.zeros(length, np.longlong)


def flags(length: int) -> Any:
    return np.zeros(length, np.ubyte)
