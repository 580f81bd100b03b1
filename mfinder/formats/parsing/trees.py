"""Tokens, and the syntax trees that are made of them."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

from mfinder.formats.source import NOWHERE

remembered = lru_cache(maxsize=1 << 10)
"""For a function from a spelling to its token or tree. A text repeats few of them, and often."""


class Token(str):
    """A piece of the text, and the terminal that it matched."""

    __slots__ = ("start_pos", "type")
    type: str
    start_pos: int
    """Its offset in the text, or `NOWHERE` if the text was parsed without places."""


def token(terminal: str, spelling: str, offset: int = NOWHERE) -> Token:
    made = Token(spelling)
    made.type, made.start_pos = terminal, offset
    return made


def tokens_of(terminal: str) -> Callable[[str], Token]:
    """Makes the tokens of one terminal that have no place, and can thus be shared."""
    return remembered(partial(token, terminal))


class Syntax(NamedTuple):
    """A rule of the grammar, and the tokens and subtrees that matched it.

    Trees may share their subtrees, so none may be changed.
    """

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


def syntax(rule: str, children: list[Any]) -> Syntax:
    """`Syntax(rule, children)`, in half the time."""
    return tuple.__new__(Syntax, (rule, children))
