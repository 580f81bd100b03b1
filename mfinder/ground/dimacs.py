"""Ground clauses as DIMACS text."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np

from mfinder.ground.functionality import Functionality
from mfinder.ground.instances import batches
from mfinder.ground.layout import TRUE_ATOM, Layout, Literals
from mfinder.ground.patterns import Pattern
from mfinder.ground.tseitin import encode
from mfinder.logic.errors import TooLarge
from mfinder.logic.syntax import Formula


def clause_lines(block: Literals) -> str:
    line: str = "%d " * block.shape[1] + "0\n"
    template = line * len(block)  # one call formats the whole block, for speed
    return template % tuple(block.reshape(-1).tolist())


def ground_clauses(
    layout: Layout, patterns: list[Pattern], constraints: list[Formula]
) -> Callable[[], Iterator[Literals]]:
    """The whole ground problem. Each call grounds it afresh, which keeps memory flat."""
    if layout.huge:
        table = next(iter(layout.huge))
        raise TooLarge(f"{table.name} has too many cells to write out")
    encoded = encode(constraints, layout)
    known = layout.given()

    def blocks() -> Iterator[Literals]:
        yield np.array([[TRUE_ATOM]], dtype=np.int32)
        yield from encoded
        yield from Functionality(layout, ()).clauses(np.ones(len(known), dtype=np.int32), known)
        for batch in batches(patterns, layout):
            for block, _ in batch.instances(known):
                yield np.where(known[-block], -TRUE_ATOM, block)

    return blocks


def write_dimacs(
    layout: Layout, blocks: Callable[[], Iterator[Literals]], added: Sequence[Literals] = ()
) -> Iterator[str]:
    """The text, in pieces. Its comments say where each table's variables lie."""
    yield f"c variable {TRUE_ATOM} is true\n"
    for symbol in layout.signature.symbols:
        start, _, stop = layout.tables[symbol]
        shape = " x ".join(str(layout.sizes[sort]) for sort in symbol.axes) or "1"
        yield f"c variables {start}..{stop - 1} are {symbol.name!a}, {shape}\n"
    yield f"p cnf {layout.count} {sum(map(len, chain(blocks(), added)))}\n"
    yield from map(clause_lines, chain(blocks(), added))
