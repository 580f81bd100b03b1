"""A model for people to read: operation tables for binary functions, sets for predicates."""

from collections.abc import Iterable, Iterator, Sequence

from mfinder.logic.model import Denotation, Model, Value
from mfinder.logic.sorts import INT

_WIDTH = 100


def plain(value: Value) -> str:
    """A name as text that cannot steer a terminal or begin a line of its own."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in value)


def write_text(model: Model) -> Iterator[str]:
    for name, elements in model.sorts.items():
        is_range = name == INT.name and INT in model.signature.sorts and len(elements) > 3
        yield from _set(
            plain(name), [elements[0], "...", elements[-1]] if is_range else map(plain, elements)
        )
    denotations = list(model.values())
    constants = [d for d in denotations if not d.symbol.args]
    functions = [d for d in denotations if d.symbol.args and not d.symbol.is_predicate]
    predicates = [d for d in denotations if d.symbol.args and d.symbol.is_predicate]
    blocks = [
        [f"{plain(constant.symbol.name)} = {plain(constant())}" for constant in constants],
        *map(_function, functions),
        [line for predicate in predicates for line in _predicate(predicate)],
    ]
    for block in filter(None, blocks):
        yield ""
        yield from block


def _rows(denotation: Denotation) -> Iterator[Sequence[Value]]:
    """An argument that makes no difference is shown as _."""
    if (places := denotation.reads) is None:
        yield from denotation.rows()
        return
    for *args, value in denotation.listed_rows():
        named = dict(zip(places, args, strict=True))
        yield [*(named.get(place, "_") for place in range(len(denotation.symbol.args))), value]


def _function(function: Denotation) -> list[str]:
    name, model, sorts = plain(function.symbol.name), function.model, function.symbol.args
    rows = [list(map(plain, row)) for row in _rows(function)]
    elsewhere = function.outside if function.default is None else function.default
    closing = [] if elsewhere is None else [f"{name}(...) = {plain(elsewhere)} everywhere else"]
    if len(sorts) == 2 and function.default is None:
        columns = list(map(plain, model.domain(sorts[1])))
        lines = [rows[start : start + len(columns)] for start in range(0, len(rows), len(columns))]
        body = [[line[0][0], *(row[2] for row in line)] for line in lines]
        return _grid([name, *columns], body) + closing
    return [f"{name}({', '.join(args)}) = {value}" for *args, value in rows] + closing


def table(header: list[str], rows: list[list[str]]) -> Iterator[str]:
    """The lines of a table, with its columns flush right."""
    lines = [list(map(plain, line)) for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ("  ".join(map(str.rjust, line, widths)) for line in lines)


def _grid(header: list[str], body: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]

    def line(cells: list[str]) -> str:
        first, *rest = map(str.ljust, cells, widths)
        return f"{first} | {' '.join(rest)}".rstrip()

    rule = f"{'-' * widths[0]}-+{'-' * sum(width + 1 for width in widths[1:])}"
    return [line(header), rule, *map(line, body)]


def _predicate(predicate: Denotation) -> Iterator[str]:
    # A predicate that is true by default is shown by the tuples where it is false.
    shown = not (predicate.default or predicate.outside)
    members = (_tuple(args) for *args, value in _rows(predicate) if value == shown)
    return _set(plain(predicate.symbol.name), members, "" if shown else "all but ")


def _tuple(values: Sequence[Value]) -> str:
    return plain(values[0]) if len(values) == 1 else f"({', '.join(map(plain, values))})"


def _set(name: str, members: Iterable[str], prefix: str = "") -> Iterator[str]:
    line, separator = f"{name} = {prefix}{{", ""
    for member in members:
        if separator and len(line) + len(member) + 3 > _WIDTH:
            yield f"{line},"
            line, separator = "    ", ""
        line, separator = line + separator + member, ", "
    yield f"{line}}}"
