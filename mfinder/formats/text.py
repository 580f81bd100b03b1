"""A model for people to read: operation tables for binary functions, sets for predicates."""

from collections.abc import Iterable, Iterator, Sequence

from mfinder.logic.model import Denotation, Model, Value

_WIDTH = 100


def plain(value: Value) -> str:
    """A name as text that cannot steer a terminal or begin a line of its own."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in value)


def write_text(model: Model) -> Iterator[str]:
    for name, elements in model.sorts.items():
        yield from _set(plain(name), map(plain, elements))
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


def _function(function: Denotation) -> list[str]:
    name, model, sorts = plain(function.symbol.name), function.model, function.symbol.args
    rows = [list(map(plain, row)) for row in function.rows()]
    if len(sorts) == 2 and function.default is None:
        columns = list(map(plain, model.domain(sorts[1])))
        lines = [rows[start : start + len(columns)] for start in range(0, len(rows), len(columns))]
        return _grid([name, *columns], [[line[0][0], *(row[2] for row in line)] for line in lines])
    lines_ = [f"{name}({', '.join(args)}) = {value}" for *args, value in rows]
    if function.default is not None:
        lines_.append(f"{name}(...) = {plain(function.default)} everywhere else")
    return lines_


def _grid(header: list[str], body: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]

    def line(cells: list[str]) -> str:
        first, *rest = map(str.ljust, cells, widths)
        return f"{first} | {' '.join(rest)}".rstrip()

    rule = f"{'-' * widths[0]}-+{'-' * sum(width + 1 for width in widths[1:])}"
    return [line(header), rule, *map(line, body)]


def _predicate(predicate: Denotation) -> Iterator[str]:
    listed = not predicate.default
    members = (_tuple(args) for *args, value in predicate.rows() if value == listed)
    return _set(plain(predicate.symbol.name), members, "" if listed else "all but ")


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
