"""S-expressions, with their places in the text."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lark import Token

from mfinder.formats.parsing import Grammar
from mfinder.formats.source import Source
from mfinder.logic.errors import InputError, ParseError


class List(list[Any]):
    """The items between two brackets: tokens, and more lists."""

    start_pos = 0


class _Builder:
    def list(self, children: Sequence[Any]) -> List:
        expression = List(children[1:])
        expression.start_pos = children[0].start_pos
        return expression


Expression = Token | List
Warn = Callable[[str, Expression], None]
"""Takes a warning, and its place."""


def _diagnose(text: str, offset: int) -> InputError | None:
    match text[offset : offset + 1]:
        case "|":
            return ParseError("this quoted symbol is never closed, or holds a backslash")
        case '"':
            return ParseError('this string is never closed; expected "')
        case "":
            return ParseError("unexpected end of input; expected ')'")
    return None


_ATOMS = ("SYMBOL", "QUOTED", "KEYWORD", "STRING", "NUMERAL", "DECIMAL", "BITS")
_GRAMMAR = Grammar("smtlib", dict.fromkeys(_ATOMS, "a symbol or a literal"), _diagnose, _Builder())


def read_expressions(source: Source) -> list[Expression]:
    return _GRAMMAR.parse(source)


def is_symbol(expression: Expression) -> bool:
    return isinstance(expression, Token) and expression.type in ("SYMBOL", "QUOTED")


def name_of(expression: Expression) -> str:
    """|cat| is cat."""
    if not isinstance(expression, Token) or not is_symbol(expression):
        raise ParseError(f"expected a symbol, not {spell(expression)[:40]}")
    return expression[1:-1] if expression.type == "QUOTED" else str(expression)


def items_of(expression: Expression, what: str) -> list[Any]:
    if not isinstance(expression, List):
        raise ParseError(f"expected {what} in brackets, not {expression[:40]}")
    return expression


def pairs_of(expression: Expression, what: str) -> list[tuple[str, Any]]:
    """((name x) ...), as in `let` and quantifiers."""
    pairs = items_of(expression, f"a list of {what}")
    if not all(isinstance(pair, List) and len(pair) == 2 for pair in pairs):
        raise ParseError(f"expected a list of {what}")
    return [(name_of(name), value) for name, value in pairs]


def spell(expression: Expression) -> str:
    words: list[str] = []
    stack: list[Expression | str] = [expression]
    while stack:
        item = stack.pop()
        if words and words[-1] != "(" and item != ")":
            words.append(" ")
        if isinstance(item, List):
            stack += [")", *reversed(item)]
        words.append("(" if isinstance(item, List) else item)
    return "".join(words)


@contextmanager
def reading(source: Source, expression: Expression) -> Iterator[None]:
    """An error that has no place yet gets this expression's."""
    try:
        yield
    except InputError as error:
        raise source.place(error, expression.start_pos) from None
