"""How each symbol of a model is best shown: as a coloured table, a graph, a diagram or a list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from math import prod

import numpy as np

from mfinder.formats.text import plain
from mfinder.logic.model import Denotation, Model
from mfinder.logic.sorts import BOOL, Sort
from mfinder.teaching import drawings

_DRAWN_VERTICES, _DRAWN_EDGES = 60, 300
_GRID_CELLS, _GRID_COLUMNS = 2600, 52
_LISTED_ROWS = 300


@dataclass(frozen=True)
class Cell:
    """An entry of a table. Entries with the same `colour` number are shaded alike."""

    text: str
    colour: int | None = None


@dataclass(frozen=True)
class Figure:
    """One picture of a symbol: a drawing if it has one, and otherwise its rows as a table."""

    caption: str
    note: str = ""
    drawing: drawings.Drawing | None = None
    columns: Sequence[str] = ()
    rows: Sequence[tuple[str, Sequence[Cell]]] = ()
    is_long: bool = False


def figures(model: Model) -> Iterator[Figure]:
    if constants := [each for each in model.values() if not each.symbol.args]:
        rows = [(plain(c.symbol.name), [_cell(c, int(c.array))]) for c in constants[:_LISTED_ROWS]]
        yield Figure("constants", _left_out(len(constants)), rows=rows, is_long=len(rows) > 16)
    for denotation in islice((each for each in model.values() if each.symbol.args), _LISTED_ROWS):
        drawn = _drawn(denotation)
        is_operation = len(denotation.symbol.args) == 2 and not denotation.symbol.is_predicate
        if drawn is None or is_operation:
            yield _tabulated(denotation)
        if drawn is not None:
            yield drawn


def miniature(model: Model) -> Iterator[tuple[str, list[list[Cell]]]]:
    """Each table as a few coloured squares, with elements by their numbers."""
    for name, denotation in model.items():
        table, sort = denotation.table, denotation.symbol.result
        values = table.dense().values.reshape(-1, table.shape[-1] if table.shape else 1).tolist()
        first = 1 if sort.declared.start is None else sort.declared.start
        yield (
            plain(name),
            [
                [_cell(denotation, n) if sort is BOOL else Cell(str(first + n), n) for n in row]
                for row in values
            ],
        )


def _cell(denotation: Denotation, index: int) -> Cell:
    if denotation.symbol.is_predicate:
        return Cell("✓", 0) if index else Cell("·")
    return Cell(plain(denotation.model.domain(denotation.symbol.result)[index]), index)


def _names(model: Model, sort: Sort) -> list[str]:
    return list(map(plain, model.domain(sort)))


def _left_out(count: int) -> str:
    return f"the first {_LISTED_ROWS} only" if count > _LISTED_ROWS else ""


def _tabulated(denotation: Denotation) -> Figure:
    model, symbol, shape = denotation.model, denotation.symbol, denotation.table.shape
    name = plain(symbol.name)
    other = denotation.outside if denotation.default is None else denotation.default
    where = "at all other integers" if denotation.default is None else "everywhere else"
    note = "" if other is None else f"{plain(other)} {where}"
    if len(shape) <= 2 and prod(shape) <= _GRID_CELLS and shape[-1] <= _GRID_COLUMNS:
        labels = _names(model, symbol.args[0]) if len(shape) == 2 else [""]
        values = denotation.array.reshape(-1, shape[-1]).astype(int).tolist()
        cells = [[_cell(denotation, index) for index in row] for row in values]
        return Figure(
            name, note, None, _names(model, symbol.args[-1]), list(zip(labels, cells, strict=True))
        )
    is_set = symbol.is_predicate and not other
    listed = list(
        islice((row for row in denotation.rows() if row[-1] or not is_set), _LISTED_ROWS + 1)
    )
    rows = [
        (
            f"{name}({', '.join(map(plain, args))})",
            [_cell(denotation, model.index(symbol.result, value))],
        )
        for *args, value in listed[:_LISTED_ROWS]
    ]
    notes = filter(None, [_left_out(len(listed)), "false everywhere else" if is_set else note])
    return Figure(name, "; ".join(notes), rows=rows, is_long=len(rows) > 16)


def _drawn(denotation: Denotation) -> Figure | None:
    model, symbol = denotation.model, denotation.symbol
    sort, name = symbol.args[0], plain(symbol.name)
    sorts = set(symbol.args) if symbol.is_predicate else {*symbol.args, symbol.result}
    size = denotation.table.shape[0]
    if sorts != {sort} or sort is BOOL or size > _DRAWN_VERTICES or denotation.outside is not None:
        return None
    labels, colours = _names(model, sort), _vertex_colours(model, sort)
    match symbol.is_predicate, len(symbol.args):
        case False, 1:
            arrows = np.eye(size, dtype=bool)[denotation.array]
            return Figure(
                name, f"an arrow from x to {name}(x)", drawings.graph(arrows, labels, colours, True)
            )
        case False, 2 if (order := _order_of(denotation)) is not None:
            # A lattice's other operation would give the same diagram upside down.
            earlier = takewhile(lambda other: other.symbol is not symbol, model.values())
            others = (_order_of(other) for other in earlier if other.symbol.args == symbol.args)
            if any(other is not None and (other == order.T).all() for other in others):
                return None
            return Figure(
                name, f"x lies below y if {name}(x, y) = x", drawings.hasse(order, labels, colours)
            )
        case True, 2 if drawings.is_order(related := denotation.array):
            return Figure(
                name,
                f"an order: x lies below y if {name}(x, y)",
                drawings.hasse(related, labels, colours),
            )
        case True, 2 if (related := denotation.array).sum() <= _DRAWN_EDGES:
            is_directed = not (related == related.T).all()
            edge = "an arrow from x to y" if is_directed else "a line between x and y"
            note = f"{edge} if {name}(x, y)"
            return Figure(name, note, drawings.graph(related, labels, colours, is_directed))
    return None


def _order_of(operation: Denotation) -> drawings.Matrix | None:
    """The order of a semilattice. None unless it is idempotent, commutative and associative."""
    if operation.symbol.result is not operation.symbol.args[0] or len(operation.array) < 2:
        return None
    table = operation.array
    elements = np.arange(len(table))
    laws = table.diagonal() == elements, table == table.T, table[table] == table[:, table]
    return table == elements[:, None] if all(law.all() for law in laws) else None


def _vertex_colours(model: Model, sort: Sort) -> Sequence[int | None]:
    """The values of a function into another sort, such as a colouring. With none, all differ."""
    for each in model.values():
        if each.symbol.args == (sort,) and each.symbol.result not in (sort, BOOL):
            return each.array.tolist()  # type: ignore[no-any-return]
    return range(len(model.domain(sort)))
