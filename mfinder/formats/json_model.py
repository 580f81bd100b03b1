"""Read a model from JSON: a `model` object, or a whole result that holds one."""

import json
from collections.abc import Sequence
from typing import Any

from mfinder.formats.source import Source
from mfinder.formats.tabulate import complete_table
from mfinder.logic.errors import InputError, ParseError, SortError
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.model import Model, Value
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import Symbol
from mfinder.logic.tables import Cell, DenseTable, Table

FORMAT_VERSION = 1

Domains = dict[Sort, Sequence[Value]]


def read_json_model(source: Source, signature: Signature) -> Model:
    try:
        return model_from_json(json.loads(source.text), signature)
    except json.JSONDecodeError as error:
        raise source.place(ParseError(f"not JSON: {error.msg}"), error.pos) from None
    except (RecursionError, ValueError):
        raise source.place(
            ParseError("the JSON is nested too deeply, or too large"), None
        ) from None
    except InputError as error:
        raise source.place(error, None) from None


def model_from_json(data: Any, signature: Signature) -> Model:
    if isinstance(data, dict) and ("outcome" in data or "model" in data):
        if data.get("version", FORMAT_VERSION) != FORMAT_VERSION:
            raise InputError(
                f"mfinder reads format version {FORMAT_VERSION}, not {json.dumps(data['version'])}"
            )
        if (data := data.get("model")) is None:
            raise InputError("this result holds no model")
    names = {
        sort: _element_names(_member(data, "sorts", sort.name), sort) for sort in signature.sorts
    }
    domains: Domains = {BOOL: (False, True), **names}
    tables = {}
    for symbol in signature.symbols:
        section = "predicates" if symbol.is_predicate else "functions"
        tables[symbol.name] = _table(_member(data, section, symbol.name), symbol, domains)
    sizes = {sort: len(elements) for sort, elements in names.items()}
    return Model(signature, Interpretation(sizes, tables), names)


def _member(data: Any, section: str, name: str) -> Any:
    members = data.get(section, {}) if isinstance(data, dict) else None
    if not isinstance(members, dict):
        raise InputError(f'a model is an object, and so is its "{section}"')
    if name not in members:
        raise InputError(f'the model has no {name} among its "{section}"')
    return members[name]


def _element_names(names: Any, sort: Sort) -> list[str]:
    if not isinstance(names, list) or not names or not all(isinstance(n, str) for n in names):
        raise InputError(f"sort {sort} needs a list of one or more names")
    if len(set(names)) < len(names):
        raise InputError(f"sort {sort} lists an element twice")
    return names


def _table(fields: Any, symbol: Symbol, domains: Domains) -> Table:
    if not isinstance(fields, dict) or ("table" in fields) == ("entries" in fields):
        raise InputError(f'{symbol.name} needs either a "table" or "entries"')
    declared = {"args": [sort.name for sort in symbol.args], "result": symbol.result.name}
    for key, sorts in declared.items():
        if fields.get(key, sorts) != sorts:
            raise SortError(f'{symbol.name} has "{key}" {fields[key]}, but in the problem {sorts}')
    if "table" in fields:
        return _nested_table(fields["table"], symbol, domains)
    return _listed_table(fields, symbol, domains)


def _nested_table(table: Any, symbol: Symbol, domains: Domains) -> Table:
    values = [table]
    for sort in symbol.args:
        size = len(domains[sort])
        if not all(isinstance(row, list) and len(row) == size for row in values):
            raise InputError(f"the table of {symbol.name} needs lists of {size} for sort {sort}")
        values = [value for row in values for value in row]
    size = len(domains[symbol.result])
    for value in values:
        if type(value) is not (bool if symbol.is_predicate else int) or not 0 <= value < size:
            wanted = "true or false" if symbol.is_predicate else f"an index from 0 to {size - 1}"
            raise InputError(f"the table of {symbol.name} holds {json.dumps(value)}, not {wanted}")
    return DenseTable.of([len(domains[sort]) for sort in symbol.args], values)


def _listed_table(fields: dict[str, Any], symbol: Symbol, domains: Domains) -> Table:
    def index(value: Any, sort: Sort) -> int:
        if not isinstance(value, str | bool) or value not in domains[sort]:
            raise InputError(f"{symbol.name}: {json.dumps(value)} is not an element of {sort}")
        return domains[sort].index(value)

    sorts = (*symbol.args, symbol.result)
    rows = fields["entries"]
    entries: dict[Cell, int] = {}
    for row in rows if isinstance(rows, list) else [None]:
        if not isinstance(row, list) or len(row) != len(sorts):
            raise InputError(f"each entry of {symbol.name} is a list of {len(sorts)} values")
        *cell, value = map(index, row, sorts)
        if entries.setdefault(tuple(cell), value) != value:
            raise InputError(f"{symbol.name} has two values at {json.dumps(row[:-1])}")
    default = index(fields["default"], symbol.result) if "default" in fields else None
    return complete_table(symbol.name, [domains[sort] for sort in symbol.args], entries, default)
