"""Unit propagation on the arrays, before any clause reaches the engine.

The engine would find the same units. But each one found here prunes the instances of the large
clauses, which are then never built or handed over.
"""

from collections import defaultdict

import numpy as np

from mfinder.ground.functionality import Functionality
from mfinder.ground.layout import TRUE_ATOM, Literals, Truth

# A long chain of implications takes a round per link, and is better left to the engine.
_ROUNDS = 12


def propagate_units(
    blocks: list[Literals], known: Truth, functionality: Functionality
) -> list[Literals]:
    """Add to `known` what unit clauses force. Returns the clauses that are not yet true."""
    by_length = defaultdict(list)
    for block in blocks:
        by_length[block.shape[1]].append(block)
    blocks = [np.concatenate(by_length[length]) for length in sorted(by_length)]
    for _ in range(_ROUNDS):
        learned = False
        for place, block in enumerate(blocks):
            block = blocks[place] = block[~known.take(block).any(axis=1)]
            undecided = ~known.take(-block)
            counts = undecided.sum(axis=1)
            if not counts.all():
                return [np.array([[-TRUE_ATOM]], dtype=np.int32)]
            learned |= _learn(block[counts == 1][undecided[counts == 1]], known)
        for units in functionality.consequences(known):
            learned |= _learn(units, known)
        if not learned:
            break
    return [block[~known.take(block).any(axis=1)] for block in blocks]


def _learn(units: Literals, known: Truth) -> bool:
    """Of two units that clash, only the positive is taken: the other's clause is then false."""
    known[units[units > 0]] = True
    negative = units[units < 0]
    known[negative[~known[-negative]]] = True
    return len(units) > 0
