"""Running a Lark grammar: text in, a light syntax tree or a clear error out."""

from __future__ import annotations

import os
import pkgutil
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from mfinder.formats.pasted import pasted
from mfinder.formats.source import Source
from mfinder.logic.errors import InputError, ParseError

MOST_DEPTH = 100_000

_CHUNK = 1 << 18
_STEPS = np.array([(chr(code) in "([") - (chr(code) in ")]") for code in range(128)])
"""What each ASCII letter adds to the depth of brackets."""


class Syntax(NamedTuple):
    """A rule of the grammar, and the tokens and subtrees that matched it."""

    rule: str
    children: list[Any]

    @property
    def offset(self) -> int | None:
        """Where its first token stands."""
        first: Any = self
        while isinstance(first, Syntax):
            if not first.children:
                return None
            first = first.children[0]
        return first.start_pos  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Grammar:
    """The grammar `grammar/NAME.lark`. `parse` gives its trees, or an error with its place."""

    name: str
    descriptions: Mapping[str, str]
    """What to call the terminals that are not spelled one way."""
    diagnose: Callable[[str, int], InputError | None]
    """A better message than "unexpected" for the text at an offset, if there is one."""

    builder: object = None
    """Its methods, named after rules, build those rules' nodes in place of `Syntax`."""
    prefix: str | None = None
    """A pattern for the operators that nest with no brackets."""

    @cached_property
    def _parser(self) -> Lark:
        text = (pkgutil.get_data("mfinder.grammar", f"{self.name}.lark") or b"").decode()
        options = {
            "parser": "lalr",
            "maybe_placeholders": False,
            "tree_class": Syntax,
            "transformer": self.builder,
        }
        try:
            return Lark(text, cache=str(_cache_folder() / f"{self.name}.lark"), **options)
        except (OSError, RuntimeError):
            return Lark(text, **options)

    def parse(self, source: Source) -> list[Any]:
        if (offset := self._too_deep(source.text)) is not None:
            raise source.place(InputError(f"this is nested more than {MOST_DEPTH:,} deep"), offset)
        try:
            return self._parser.parse(source.text).children
        except UnexpectedInput as error:
            raise self._explain(error, source) from None

    def _too_deep(self, text: str) -> int | None:
        """Where the nesting gets too deep, if it does. Asked before parsing, so it costs little."""
        if len(text) <= MOST_DEPTH:
            return None
        depth = 0
        for start in range(0, len(text), _CHUNK):
            letters = np.frombuffer(
                text[start : start + _CHUNK].encode("ascii", "replace"), np.uint8
            )
            depths = depth + _STEPS[letters].cumsum()
            if depths.max() > MOST_DEPTH:
                return start + int((depths > MOST_DEPTH).argmax())
            depth = int(depths[-1])
        if self.prefix:
            for run in re.finditer(rf"(?:(?:{self.prefix})[\s(]*+){{9,}}+", text):
                if len(run[0]) > MOST_DEPTH and len(re.findall(self.prefix, run[0])) > MOST_DEPTH:
                    return run.start()
        return None

    def _explain(self, error: UnexpectedInput, source: Source) -> InputError:
        assert isinstance(error, UnexpectedToken | UnexpectedCharacters)
        offset = error.pos_in_stream or 0
        if isinstance(error, UnexpectedCharacters):
            found = repr(error.char)
        elif error.token.type == "$END":
            found, offset = "end of input", len(source.text.rstrip())
        else:
            found = repr(source.text[offset:].split(maxsplit=1)[0][: min(len(error.token), 30)])
        diagnosis = pasted(source.text, offset, self.name) or self.diagnose(source.text, offset)
        if diagnosis:
            return source.place(diagnosis, offset)
        *others, last = self._expected(error)
        if "'.'" in (*others, last) and (not others or found == "end of input"):
            missing = ParseError("a full stop is missing; every statement ends with one")
            return source.place(missing, self._last_token_end(error))
        expected = f"{', '.join(others)} or {last}" if others else last
        return source.place(ParseError(f"unexpected {found}; expected {expected}"), offset)

    def _expected(self, error: UnexpectedToken | UnexpectedCharacters) -> list[str]:
        """The terminals that would really do: LALR's tables alone offer too many."""
        parser: Any = error.interactive_parser
        names = []
        for terminal in (name for name in parser.choices() if name.isupper()):
            state = parser.parser_state.copy(deepcopy_values=False)
            state.parse_conf.callbacks = {}
            try:
                state.feed_token(Token(terminal, ""), terminal == "$END")
            except UnexpectedToken:
                continue
            names.append(self._describe(terminal))
        return sorted(set(names))

    def _last_token_end(self, error: UnexpectedToken | UnexpectedCharacters) -> int | None:
        parser: Any = error.interactive_parser
        last = parser.lexer_thread.state.last_token
        if isinstance(error, UnexpectedToken) and error.token_history:
            last = error.token_history[0]
        return last.end_pos if last is not None else error.pos_in_stream

    def _describe(self, terminal: str) -> str:
        if terminal == "$END":
            return "the end of input"
        spelling = self._parser.get_terminal(terminal).pattern.value
        return self.descriptions.get(terminal, f"'{spelling}'")


def _cache_folder() -> Path:
    """Building the parse tables takes longer than solving a small problem, so they are kept."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mfinder"
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    return folder
