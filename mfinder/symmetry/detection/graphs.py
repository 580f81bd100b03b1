"""Coloured graphs. Every search for symmetries here is a search for a graph's automorphisms.

The search itself is Junttila and Kaski's bliss, through igraph.
"""

import resource
import signal
import sys
import threading
from array import array
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mfinder.symmetry.detection.orbits import order_of

Vertices = NDArray[np.int64]

_SPLITTING = "fsm"  # bliss's own default, and up to twice as fast as igraph's
_MOST_BYTES = 700 << 20  # each generator is a Python list with an entry for every vertex


class DetectionGaveUp(Exception):
    """The symmetries would take more work to find than they are allowed."""


@dataclass(frozen=True)
class Group:
    """A group of permutations: how many members it has, and some that generate it."""

    order: int
    generators: list[Vertices]
    """Each gives the image of every vertex that was asked for."""


class ColouredGraph:
    """A graph whose automorphisms keep each vertex's colour.

    Add all vertices and edges before the first question. Edges have no direction, and repeating
    one changes nothing.
    """

    def __init__(self) -> None:
        self._palette: dict[Hashable, int] = {}
        self._colours: list[int] = []
        self._edges = [np.zeros((0, 2), dtype=np.int64)]

    def add(self, colour: Hashable, count: int = 1) -> Vertices:
        self._colours += [self._palette.setdefault(colour, len(self._palette))] * count
        return np.arange(len(self._colours) - count, len(self._colours))

    def paint(self, vertex: int, colour: Hashable) -> None:
        self._colours[vertex] = self._palette.setdefault(colour, len(self._palette))

    def fix(self, vertices: ArrayLike) -> None:
        for vertex in np.ravel(vertices).tolist():
            self.paint(vertex, ("fixed", vertex))

    def connect(self, these: ArrayLike, those: ArrayLike) -> None:
        """Pair by pair, as numpy broadcasts them."""
        edges = np.empty((*np.broadcast(these, those).shape, 2), dtype=np.int64)
        edges[..., 0], edges[..., 1] = these, those
        self._edges.append(edges.reshape(-1, 2))

    def order(self, on: Vertices | None = None) -> int:
        """How many automorphisms there are; or how many ways they move these vertices."""
        with long_numerals():
            order: int = _bliss(self._graph.count_automorphisms, self._colours)
            if on is None or order == 1:
                return order
            colours = np.array(self._colours)
            colours[on] = len(self._palette) + np.arange(len(on))
            return order // int(_bliss(self._graph.count_automorphisms, colours.tolist()))

    def group(self, points: int, seconds: float | None = None) -> Group:
        """The automorphisms, by what they do to the first `points` vertices."""
        graph = self._graph
        with _within(seconds):
            found = _bliss(graph.automorphism_group, self._colours)
            generators = []
            while found:  # the lists are large, so each is freed as soon as it is converted
                generators.append(np.array(found.pop()))
            generators.reverse()
            return Group(order_of(generators), [images[:points].copy() for images in generators])

    def certificate(self) -> bytes:
        """Equal just for isomorphic graphs, if they met their colours in the same order."""
        self._graph.vs["colour"] = self._colours
        canonical = self._graph.permute_vertices(
            _bliss(self._graph.canonical_permutation, self._colours)
        )
        form = [
            canonical.vcount(),
            *canonical.vs["colour"],
            *chain(*sorted(canonical.get_edgelist())),
        ]
        return blake2b(array("q", form), digest_size=24).digest()

    @cached_property
    def _graph(self) -> Any:
        import igraph

        count, edges = len(self._colours), np.concatenate(self._edges)
        keys = np.unique(edges.min(axis=1) * count + edges.max(axis=1))
        return igraph.Graph(count, np.column_stack(np.divmod(keys, max(count, 1))).tolist())


def _bliss(search: Callable[..., Any], colours: list[int]) -> Any:
    try:
        return search(sh=_SPLITTING, color=colours)
    except SystemError as error:
        # What a signal handler raises, as for a limit or Ctrl-C, may come wrapped in this.
        raise error.__cause__ or error from None


@contextmanager
def long_numerals() -> Iterator[None]:
    """A group's order may have more digits than Python converts by default."""
    earlier = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(earlier)


@contextmanager
def _within(seconds: float | None) -> Iterator[None]:
    """A budget of processor time and memory. Only a main thread can have one."""
    if seconds is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    import psutil

    def give_up(*_: object) -> None:
        raise DetectionGaveUp

    handler = signal.signal(signal.SIGVTALRM, give_up)
    memory = resource.getrlimit(resource.RLIMIT_AS)
    most = psutil.Process().memory_info().vms + _MOST_BYTES
    try:
        if memory[0] == resource.RLIM_INFINITY or most < memory[0]:
            with suppress(ValueError, OSError):  # macOS has no such limit
                resource.setrlimit(resource.RLIMIT_AS, (most, memory[1]))
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    except MemoryError:
        raise DetectionGaveUp from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
        resource.setrlimit(resource.RLIMIT_AS, memory)
