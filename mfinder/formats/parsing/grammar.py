"""Running a Lark grammar: text in, a light syntax tree or a clear error out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from mfinder.formats.parsing.automaton import NO_TOKEN, Automaton, Shortcuts, Stuck
from mfinder.formats.parsing.tables import END, Tables, tables_of
from mfinder.formats.parsing.trees import syntax
from mfinder.formats.pasted import pasted
from mfinder.formats.source import Source
from mfinder.logic.errors import InputError, ParseError

MOST_DEPTH = 100_000

_CHUNK = 1 << 15
_STEPS = np.array([(chr(code) in "([") - (chr(code) in ")]") for code in range(128)])
"""What each ASCII letter adds to the depth of brackets."""


@dataclass(frozen=True)
class Grammar:
    """The grammar `grammar/NAME.lark`. `parse` gives its trees, or an error with its place."""

    name: str
    descriptions: Mapping[str, str]
    """What to call the terminals that are not spelled one way."""
    diagnose: Callable[[str, int], InputError | None]
    """A better message than "unexpected" for the text at an offset, if there is one."""

    shortcuts: Shortcuts = field(default_factory=dict)
    """They change no tree: the grammar reads the same phrases without them, token by token."""
    node: Callable[[str, list[Any]], Any] = syntax
    """Builds a tree from a rule's name and its children."""
    prefix: str | None = None
    """A pattern for the operators that nest with no brackets."""

    @cached_property
    def _tables(self) -> Tables:
        return tables_of(self.name)

    @cached_property
    def _careful(self) -> Automaton:
        return Automaton(self._tables, self.node, self.shortcuts, with_places=True)

    @cached_property
    def _quick(self) -> Automaton:
        return Automaton(self._tables, self.node, self.shortcuts, with_places=False)

    def parse(self, source: Source, with_places: bool = True) -> Iterable[Any]:
        """The tree of each statement.

        With places, the whole text is parsed first, so a syntax error is reported before any other.
        Without, trees come one at a time and much faster, but no message about them can be shown.
        """
        if (offset := self._too_deep(source.text)) is not None:
            raise source.place(InputError(f"this is nested more than {MOST_DEPTH:,} deep"), offset)
        if with_places:
            return list(self._trees(self._careful, source))
        return self._trees(self._quick, source)

    def _trees(self, automaton: Automaton, source: Source) -> Iterator[Any]:
        try:
            yield from automaton.run(source.text)
        except Stuck as stuck:
            raise self._explain(stuck, source) from None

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

    def _explain(self, stuck: Stuck, source: Source) -> InputError:
        offset, end = stuck.found.span(stuck.found.lastindex or 0)
        if stuck.terminal == END:
            found, offset = "end of input", len(source.text.rstrip())
        else:
            length = end - offset or self._token_length(source.text, offset)
            word = source.text[offset:].split(maxsplit=1)[0]
            found = repr(word[: min(length, 30)])
        diagnosis = pasted(source.text, offset, self.name) or self.diagnose(source.text, offset)
        if diagnosis:
            return source.place(diagnosis, offset)
        *others, last = self._expected(stuck)
        if "'.'" in (*others, last) and (not others or stuck.terminal == END):
            missing = ParseError("a full stop is missing; every statement ends with one")
            last_token_end = stuck.found.start() if stuck.terminal in (END, NO_TOKEN) else end
            return source.place(missing, last_token_end)
        expected = f"{', '.join(others)} or {last}" if others else last
        return source.place(ParseError(f"unexpected {found}; expected {expected}"), offset)

    def _token_length(self, text: str, offset: int) -> int:
        """Of a token that is out of place. A letter that begins no token stands alone."""
        for terminal in self._careful.terminals:
            if found := re.compile(self._tables.patterns[terminal]).match(text, offset):
                return len(found[0])
        return 1

    def _expected(self, stuck: Stuck) -> list[str]:
        terminals = [*self._careful.terminals, END]
        return sorted(
            {self._describe(t) for t in terminals if self._careful.accepts(stuck.stack, t)}
        )

    def _describe(self, terminal: str) -> str:
        if terminal == END:
            return "the end of input"
        return self.descriptions.get(terminal, f"'{self._tables.spellings[terminal]}'")
