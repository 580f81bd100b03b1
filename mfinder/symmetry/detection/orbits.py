"""Orbits of points under a group, and the group's order, from its generators."""

from collections.abc import Sequence
from math import log

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.int64]


def merged(orbit: Points, generator: Points) -> Points:
    """The least point of each point's orbit, once the group has this generator too."""
    while len(apart := np.flatnonzero(orbit != orbit[generator])):
        ends = np.sort([orbit[apart], orbit[generator[apart]]], axis=0)
        orbit = orbit.copy()
        np.minimum.at(orbit, ends[1], ends[0])
        while (orbit != (shorter := orbit[orbit])).any():
            orbit = shorter
    return orbit


def order_of(generators: Sequence[Points]) -> int:
    """For generators as bliss finds them: those of each stabiliser come before those of the next.

    A group's order is the size of a point's orbit times the order of that point's stabiliser. The
    generators before the first that moves a point all fix it, so each point gives a lower bound,
    and the points that bliss branched on give the order itself.
    """
    orders, logs = [1], np.zeros(len(generators) + 1)
    points = orbit = np.arange(len(generators[0]) if generators else 0)
    first_moved = np.full(len(points), len(generators))
    for count, generator in enumerate(generators, 1):
        first_moved = np.where(generator != points, np.minimum(first_moved, count - 1), first_moved)
        orbit = merged(orbit, generator)
        sizes = np.bincount(orbit)[orbit]
        best = np.argmax(logs[first_moved] + np.log(sizes))
        orders.append(orders[first_moved[best]] * int(sizes[best]))
        logs[count] = log(orders[-1])
    return orders[-1]
