"""From a run of symbols to a tree, by operator precedence as in Prolog (Pratt's method)."""

from __future__ import annotations

from collections import deque
from typing import Any, NamedTuple

from lark import Token

from mfinder.formats.parsing import Grammar, Syntax
from mfinder.formats.source import Source
from mfinder.logic.errors import InputError, ParseError
from mfinder.logic.recursion import Recursion, each, run


def _diagnose(text: str, offset: int) -> InputError | None:
    for opening, closing in (('"', '"'), ("%BEGIN", "END%")):
        if text.startswith(opening, offset):
            return ParseError(f"this {opening} is never closed; expected {closing}")
    return None


GRAMMAR = Grammar(
    "mace4",
    dict.fromkeys(["WORD", "SIGNS", "QUOTED"], "a symbol"),
    _diagnose,
    prefix=r"[-']|(?:all|exists)\s+\w+",
)

KINDS = (
    *("infix", "infix_left", "infix_right"),
    *("prefix", "prefix_paren", "postfix", "postfix_paren"),
)
_BUILT_IN = (
    (810, "infix_right", "#"),
    (800, "infix", "<-> -> <-"),
    (790, "infix_right", "| ||"),
    (780, "infix_right", "& &&"),
    (700, "infix", "= != == < <= > >= @< @<= @> @>="),
    (500, "infix", "+ * @ / \\ ^ v"),
    (350, "prefix", "-"),
    (300, "postfix", "'"),
)
_TPTP_SIGNS = {"<=>": "<->", "=>": "->", "~": "-"}
_QUANTIFIER, _LOOSEST = 750, 1000
_MEANINGS = {
    "true": "$T",
    "false": "$F",
    "negation": "-",
    "disjunction": "|",
    "conjunction": "&",
    "implication": "->",
    "backward_implication": "<-",
    "equivalence": "<->",
    "universal_quantification": "all",
    "existential_quantification": "exists",
    "equality": "=",
    "negated_equality": "!=",
    "attribute": "#",
}


class Tree(NamedTuple):
    """A symbol and its arguments. A quantifier's are its variable and its formula."""

    name: str
    args: tuple[Tree, ...]
    offset: int
    meaning: str | None = None
    """What the symbol is declared to be, such as `conjunction`."""


class Operators:
    """The declarations in force, and the parser that follows them."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._table = {
            name: (level, kind) for level, kind, names in _BUILT_IN for name in names.split()
        }
        self._meanings = {name: meaning for meaning, name in _MEANINGS.items()}

    def declare(self, name: str, level: int, kind: str) -> None:
        if kind == "ordinary":
            self._table.pop(name, None)
        else:
            self._table[name] = level, kind

    def redeclare(self, meaning: str, name: str) -> None:
        if meaning not in _MEANINGS:
            raise InputError(f"{meaning} cannot be redeclared; choose from {', '.join(_MEANINGS)}")
        for old in [old for old, its in self._meanings.items() if its == meaning]:
            del self._meanings[old]
            if old in self._table:
                self._table[name] = self._table[old]
        self._meanings[name] = meaning

    def parse(self, sequence: Syntax) -> Tree:
        return run(self._sequence(sequence))

    def _sequence(self, sequence: Syntax) -> Recursion[Tree]:
        items = deque(piece for item in sequence.children for piece in self._split(item))
        tree: Tree = yield self._expression(items, _LOOSEST, sequence.offset or 0)
        if items:
            raise self._leftover(items[0])
        return tree

    def _split(self, item: Any) -> list[Any]:
        """In x'*y, the signs are two operators. The longest that is declared comes first."""
        if not isinstance(item, Token) or item.type != "SIGNS":
            return [item]
        pieces, start, longest = [], 0, max(map(len, [*self._table, *self._meanings]))
        while start < len(item):
            stops = range(min(len(item), start + longest), start, -1)
            known = (
                n for n in stops if item[start:n] in self._table or item[start:n] in self._meanings
            )
            stop = next(known, start + 1)
            pieces.append(Token("SIGNS", item[start:stop], (item.start_pos or 0) + start))
            start = stop
        return pieces

    def _expression(self, items: deque[Any], most: int, after: int) -> Recursion[Tree]:
        """The longest tree at the front whose operators have a precedence of at most `most`."""
        left, held = yield self._operand(items, after)
        while items and isinstance(items[0], Token) and items[0] in self._table:
            level, kind = self._table[items[0]]
            room = level if kind in ("infix_left", "postfix") else level - 1
            if kind.startswith("prefix") or level > most or held > room:
                break
            operator, args = items.popleft(), [left]
            if kind.startswith("infix"):
                room = level if kind == "infix_right" else level - 1
                args.append((yield self._expression(items, room, operator.start_pos)))
            left, held = self._tree(operator, args), level
        return left  # type: ignore[no-any-return]

    def _operand(self, items: deque[Any], after: int) -> Recursion[tuple[Tree, int]]:
        """A tree, and the precedence of its outermost operator."""
        if not items:
            raise self._source.place(ParseError("this operator lacks an argument"), after)
        first = items.popleft()
        if isinstance(first, Syntax):
            return (yield self._bracketed(first)), 0
        following = items[0] if items else None
        is_quantifier = self._meanings.get(first, "").endswith("quantification")
        is_name = isinstance(following, Token) and following.type != "SIGNS"
        if is_quantifier and is_name and len(items) > 1:
            variable = self._tree(items.popleft(), [])
            body = yield self._expression(items, _QUANTIFIER, first.start_pos)
            return self._tree(first, [variable, body]), _QUANTIFIER
        is_group = isinstance(following, Syntax) and following.rule == "group"
        level, kind = self._table.get(first, (0, ""))
        has_several_arguments = is_group and len(items[0].children) > 2  # the first is the bracket
        if kind.startswith("prefix") and items and not has_several_arguments:
            room = level if kind == "prefix" else level - 1
            operand = yield self._expression(items, room, first.start_pos)
            return self._tree(first, [operand]), level
        arguments = items.popleft().children[1:] if is_group else []
        tree = self._tree(first, (yield from each(map(self._sequence, arguments))))
        return tree._replace(meaning=None) if is_quantifier else tree, 0

    def _bracketed(self, syntax: Syntax) -> Recursion[Tree]:
        bracket, *parts = syntax.children
        if syntax.rule == "group":
            if len(parts) > 1:
                error = ParseError("these arguments follow no symbol")
                raise self._source.place(error, bracket.start_pos)
            return (yield self._sequence(parts[0]))  # type: ignore[no-any-return]
        rest = Tree("$nil", (), bracket.start_pos)
        if parts and parts[-1].rule == "tail":
            rest = yield self._sequence(parts.pop().children[0])
        for member in reversed((yield from each(map(self._sequence, parts)))):
            rest = Tree("$cons", (member, rest), bracket.start_pos)
        return rest

    def _tree(self, symbol: Token, args: list[Tree]) -> Tree:
        return Tree(str(symbol), tuple(args), symbol.start_pos or 0, self._meanings.get(symbol))

    def _leftover(self, item: Any) -> InputError:
        token = item.children[0] if isinstance(item, Syntax) else item
        line = self._source.text.rfind("\n", 0, token.start_pos) + 1
        before = self._source.text[line : token.start_pos].rstrip()
        if sign := next(filter(before.endswith, _TPTP_SIGNS), None):
            error = ParseError(f"{sign} is not an operator of Mace4's; write {_TPTP_SIGNS[sign]}")
            return self._source.place(error, line + len(before) - len(sign))
        if token in self._table and self._table[token][1].startswith("infix"):
            message = f"{token} needs brackets here, to say what it applies to"
        elif not before:
            message = f"unexpected {token[:30]}; is a full stop missing before this line?"
        elif token == "-":
            message = "there is no subtraction; write x + -y, or declare - with op(...)"
        else:
            message = f"unexpected {token[:30]}; expected an operator or a full stop"
        return self._source.place(ParseError(message), token.start_pos)


def members(tree: Tree) -> list[Tree]:
    """The items of [a, b, ...]."""
    items = []
    while tree.name == "$cons" and len(tree.args) == 2:
        item, tree = tree.args
        items.append(item)
    if tree.name != "$nil":
        raise ParseError("expected a list, such as [a, b]")
    return items
