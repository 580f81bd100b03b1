"""The LALR(1) tables that Lark makes from a grammar, as plain data.

Making them takes longer than solving a small problem, and even importing Lark is a good part of
that. So they are kept in a file.
"""

import json
import os
import pkgutil
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from mfinder.logic.errors import InputError

START, END = "start", "$END"
_LAYOUT = 1
"""Raise it when `Tables` changes, so that the files of other versions are not read."""


class Tables(NamedTuple):
    """States are numbered. Terminals have names in capitals, and rules in small letters."""

    patterns: dict[str, str]
    """The regular expression of each terminal, in the order in which a lexer tries them."""
    spellings: dict[str, str]
    """Each terminal as the grammar writes it."""
    ignored: list[str]
    """The terminals that may stand anywhere: white space and comments."""
    kept: list[str]
    """The terminals that appear in trees. The others are punctuation."""
    first_state: int
    shifts: list[dict[str, int]]
    """For each state, the state that follows a terminal or a rule."""
    reductions: list[dict[str, tuple[str, int]]]
    """For each state, by the next terminal: the rule that is complete, and its length."""


def tables_of(name: str) -> Tables:
    """Of the grammar `grammar/NAME.lark`."""
    grammar = pkgutil.get_data("mfinder.grammar", f"{name}.lark") or b""
    file_name = f"{name}-{_LAYOUT}-{zlib.crc32(grammar):08x}.json"
    with suppress(OSError, RuntimeError, ValueError, TypeError):
        return Tables(*json.loads((_cache_folder() / file_name).read_bytes()))

    from mfinder.formats.files import replace_file

    tables = _generate(grammar.decode())
    with suppress(OSError, RuntimeError, InputError):
        replace_file(_cache_folder() / file_name, [json.dumps(tables)])
    return tables


def _cache_folder() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mfinder"
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    return folder


def _generate(grammar: str) -> Tables:
    from lark import Lark

    lark = Lark(grammar, parser="lalr", maybe_placeholders=False)
    table = lark.parse_interactive("").parser_state.parse_conf.parse_table
    rows = [table.states[state] for state in range(len(table.states))]
    symbols: list[Any] = [symbol for rule in lark.rules for symbol in rule.expansion]
    # As in Lark's own lexer: by priority, and then the one that may be longest.
    terminals = sorted(
        lark.terminals,
        key=lambda t: (-t.priority, -t.pattern.max_width, -len(t.pattern.value), t.name),
    )
    return Tables(
        patterns={terminal.name: terminal.pattern.to_regexp() for terminal in terminals},
        spellings={terminal.name: terminal.pattern.value for terminal in terminals},
        ignored=list(lark.ignore_tokens),
        kept=sorted({s.name for s in symbols if s.is_term and not s.filter_out}),
        first_state=table.start_states[START],
        shifts=[
            {str(symbol): to for symbol, (_, to) in row.items() if isinstance(to, int)}
            for row in rows
        ],
        reductions=[
            {
                terminal: (str(rule.origin.name), len(rule.expansion))
                for terminal, (_, rule) in row.items()
                if not isinstance(rule, int)
            }
            for row in rows
        ],
    )
