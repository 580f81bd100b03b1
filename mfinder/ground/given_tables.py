"""Given tables are evaluated away: only where their literals are false does a clause say anything.

Those assignments are a database join. ¬edge(X, Y) is false at the edges, so it costs its tuples and
not the square of its sort.
"""

from collections.abc import Iterator, Mapping
from math import inf, prod

import numpy as np

from mfinder.ground.layout import Layout, Literals
from mfinder.ground.patterns import FlatLiteral, Pattern
from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Element, Formula, Symbol
from mfinder.logic.tables import SparseTable, Table, Values, rows_of

MOST_ROWS = 20_000_000
_MOST_FACTS = 2_000_000

Columns = dict[int, Values]
"""Each variable's value in every row. A variable is known by its place in the binding order."""


def evaluate_data(pattern: Pattern, layout: Layout) -> tuple[Pattern, Literals]:
    """The clause without its given literals, and offsets for the literals that are left.

    There is a row of offsets for each assignment that makes all of the given literals false.
    """
    given = {
        n: literal for n, literal in enumerate(pattern.literals) if literal.table in layout.data
    }
    others = [literal for n, literal in enumerate(pattern.literals) if n not in given]
    rows = _falsifying(list(given.values()), _variables(*others), pattern, layout)
    offsets = np.zeros((rows.count, len(others) or 1), dtype=np.int64)
    for place, (sign, table, _, variables) in enumerate(others):
        strides = layout.tables[table].strides
        for axis, variable in variables:
            if variable in rows.columns:
                offsets[:, place] += sign * strides[axis] * rows.columns[variable]
    return pattern.without(given, _variables(*given.values())), offsets


def given_facts(clauses: Problem, sizes: Sizes) -> Iterator[Formula]:
    """Every given cell as a formula, for the back ends that cannot look tables up."""
    tables = {symbol: clauses.structure.table(symbol, sizes) for symbol in clauses.given}
    if sum(prod(table.shape) for table in tables.values()) > _MOST_FACTS:
        raise TooLarge(f"the given tables have over {_MOST_FACTS:,} cells to write out")
    for symbol, table in tables.items():
        for cell, value in table.dense().cells():
            term = symbol(*map(Element, symbol.args, cell))
            if symbol.is_predicate:
                yield term if value else ~term
            else:
                yield term == Element(term.sort, value)


def expected_instances(pattern: Pattern, sizes: Sizes, data: Mapping[Symbol, Table]) -> float:
    """How many instances the given literals leave, if they are false independently."""
    shares = (
        _falsified_share(literal, data[table]) if table.is_predicate else 1 / sizes[table.result]
        for literal in pattern.literals
        if isinstance(table := literal.table, Symbol) and table in data
    )
    return prod(shares, start=prod(float(sizes[sort]) for sort in pattern.sorts))


def _falsified_share(literal: FlatLiteral, table: Table) -> float:
    if isinstance(table, SparseTable):
        exceptions = len(table.rows[1]) / prod(table.shape)
        true = 1 - exceptions if table.default else exceptions
    else:
        true = float(table.dense().values.mean())
    return true if literal.sign < 0 else 1 - true


class _Rows:
    """Assignments to some of a clause's variables. At first there is one, which binds none."""

    def __init__(self, sizes: list[int]) -> None:
        self.sizes, self.count = sizes, 1
        self.columns: Columns = {}

    def keep(self, chosen: Values) -> None:
        self.columns = {variable: column[chosen] for variable, column in self.columns.items()}
        self.count = len(chosen)

    def join(self, other: Columns) -> None:
        """Pair each row with those of the other columns that agree with it."""
        shared = [variable for variable in other if variable in self.columns]
        length = len(next(iter(other.values())))
        both = {v: np.concatenate([self.columns[v], other[v]]) for v in shared}
        ours, theirs = np.split(self._keys(both, self.count + length), [self.count])
        order = np.argsort(theirs, kind="stable")
        starts, stops = (np.searchsorted(theirs[order], ours, side) for side in ("left", "right"))
        counts = stops - starts
        if (total := int(counts.sum())) > MOST_ROWS:
            raise TooLarge(f"a clause has over {MOST_ROWS:,} instances on the given tables")
        partners = order[np.arange(total) + np.repeat(stops - counts.cumsum(), counts)]
        self.keep(np.repeat(np.arange(self.count), counts))
        self.columns |= {variable: column[partners] for variable, column in other.items()}

    def project(self, wanted: set[int]) -> None:
        if not self.columns.keys() <= wanted:
            self.columns = {v: column for v, column in self.columns.items() if v in wanted}
            self.keep(np.unique(self._keys(self.columns, self.count), return_index=True)[1])

    def _keys(self, columns: Columns, length: int) -> Values:
        """One number per row, equal just where the columns are."""
        keys = np.zeros(length, dtype=np.int64)
        for variable, column in columns.items():
            if keys.max(initial=0) >= 1 << 32:  # renumber them before they overflow
                keys = np.unique(keys, return_inverse=True)[1]
            keys = keys * self.sizes[variable] + column
        return keys


def _falsifying(
    literals: list[FlatLiteral], wanted: set[int], pattern: Pattern, layout: Layout
) -> _Rows:
    """The assignments to the wanted variables under which the literals can all be false.

    The join is greedy: the next literal is always the one that adds the fewest rows.
    """
    rows = _Rows([layout.sizes[sort] for sort in pattern.sorts])
    tuples = {literal: _false_at(literal, layout.data[literal.table]) for literal in literals}

    def growth(literal: FlatLiteral) -> float:
        if _inputs(literal) <= rows.columns.keys():
            return 0
        if (false_at := tuples[literal]) is None:
            return inf
        bound = (rows.sizes[variable] for variable in false_at if variable in rows.columns)
        return len(next(iter(false_at.values()))) / prod(bound)

    while tuples:
        literal = min(tuples, key=growth)
        false_at = tuples.pop(literal)
        if false_at and not _inputs(literal) <= rows.columns.keys():
            rows.join(false_at)
        else:
            for variable in sorted(_inputs(literal) - rows.columns.keys()):
                rows.join({variable: np.arange(rows.sizes[variable])})
            _look_up(literal, layout.data[literal.table], rows)
        rows.project(wanted | _variables(*tuples))
    return rows


def _look_up(literal: FlatLiteral, table: Table, rows: _Rows) -> None:
    """Keep the rows that falsify a literal whose arguments are bound, and bind its result."""
    at: dict[int, Values | int | None] = dict(literal.elements)
    at |= {axis: rows.columns.get(variable) for axis, variable in literal.variables}
    arity = len(table.shape)
    args = [np.broadcast_to(np.asarray(at[axis]), rows.count) for axis in range(arity)]
    values = np.broadcast_to(table.lookup(args), rows.count)
    if not _is_function(literal):
        rows.keep(np.flatnonzero(values == (literal.sign < 0)))
    elif at[arity] is None:
        rows.columns[dict(literal.variables)[arity]] = values
    else:
        rows.keep(np.flatnonzero(values == at[arity]))


def _false_at(literal: FlatLiteral, table: Table) -> Columns | None:
    """The assignments that falsify the literal, unless they are most cells of a sparse table."""
    is_function, wanted = _is_function(literal), int(literal.sign < 0)
    if isinstance(table, SparseTable) and (is_function or table.default == wanted):
        return None
    cells, values = rows_of(table)
    cells = np.column_stack([cells, values]) if is_function else cells[values == wanted]
    for axis, index in literal.elements:
        cells = cells[cells[:, axis] == index]
    axes: dict[int, int] = {}
    for axis, variable in literal.variables:
        cells = cells[cells[:, axis] == cells[:, axes.setdefault(variable, axis)]]
    return {variable: cells[:, axis] for variable, axis in axes.items()}


def _is_function(literal: FlatLiteral) -> bool:
    """Whether it is f(...) ≠ Y. Flattening leaves a given function in no other kind of literal."""
    return isinstance(literal.table, Symbol) and not literal.table.is_predicate


def _variables(*literals: FlatLiteral) -> set[int]:
    return {variable for literal in literals for _, variable in literal.variables}


def _inputs(literal: FlatLiteral) -> set[int]:
    arity = len(literal.table.args) if isinstance(literal.table, Symbol) else 2
    return {variable for axis, variable in literal.variables if axis < arity}
