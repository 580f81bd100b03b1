"""Ground answer set programs in aspif, clingo's intermediate format (Kaminski, Romero, Schaub and
Wanko, *How to Build Your Own ASP-based System?!*).

Each line is a statement, and all but names are numbers. A negative literal is a default negation.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mfinder.formats.source import Source
from mfinder.logic.errors import Inappropriate, InputError, ParseError

_MOST = 2**31 - 1
_THEORY, _COMMENT = "9", "10"


class AspRule(NamedTuple):
    """A ground rule. Its head is a choice among atoms, or else their disjunction."""

    is_choice: bool
    head: frozenset[int]
    bound: int | None
    """The weight that the body's true literals must reach; None if they must all be true."""
    body: frozenset[tuple[int, int]]
    """Literals, each with its weight."""


@dataclass
class Program:
    """A ground program: its text, to be written back, and the parts that a symmetry must keep."""

    statements: list[str] = field(default_factory=list)
    """As they were written, with the header and without the end."""
    rules: dict[AspRule, None] = field(default_factory=dict)
    costs: defaultdict[int, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    """At each priority, the weight of each literal."""
    shown: defaultdict[str, set[frozenset[int]]] = field(default_factory=lambda: defaultdict(set))
    """For each name, its conditions. It is shown if all the literals of one of them are true."""
    fixed: set[int] = field(default_factory=set)
    """The literals that other statements, such as externals, use. No symmetry may move them."""
    largest_atom: int = 0

    def lines(self, added: Iterable[tuple[int | None, list[int]]]) -> Iterator[str]:
        """The program's text, with these normal rules added. Each is a head or None, and a body."""
        yield from self.statements
        for head, body in added:
            heads = [head] if head else []
            # A rule (1) that is no choice (0), and whose body has no weights (0).
            yield " ".join(map(str, (1, 0, len(heads), *heads, 0, len(body), *body)))
        yield "0"


class _Numbers:
    """The numbers of one statement, taken from the front."""

    def __init__(self, text: str, program: Program) -> None:
        if not re.fullmatch(r"\s*(-?[0-9]{1,10}(\s+|$))*+", text):
            raise ParseError("expected only whole numbers in this statement")
        self._numbers, self._program = [*map(int, reversed(text.split()))], program

    def next(self, allowed: range = range(-_MOST, _MOST + 1)) -> int:
        if not self._numbers:
            raise ParseError("this statement is cut short")
        if (number := self._numbers.pop()) not in allowed:
            raise ParseError(
                f"expected a number from {allowed.start} to {allowed[-1]}, not {number}"
            )
        return number

    def skip(self, count: int) -> None:
        for _ in range(count):
            self.next()

    def literal(self, least: int = -_MOST) -> int:
        if not (literal := self.next(range(least, _MOST + 1))):
            raise ParseError("there is no atom 0")
        self._program.largest_atom = max(self._program.largest_atom, abs(literal))
        return literal

    def literals(self, least: int = -_MOST) -> list[int]:
        return [self.literal(least) for _ in range(self.next(range(_MOST)))]

    def weighted(self) -> Counter[int]:
        weights: Counter[int] = Counter()
        for _ in range(self.next(range(_MOST))):
            literal = self.literal()
            weights[literal] += self.next()
        return weights

    def finish(self) -> None:
        if self._numbers:
            raise ParseError("this statement has numbers left over")


def read_aspif(source: Source) -> Program:
    program, lines = Program(), source.lines()
    offset, header = next(lines, (0, ""))
    match header.split():
        # clingo calls even a program of one step "incremental".
        case ["asp", "1", _, _] | ["asp", "1", _, _, "incremental"]:
            program.statements.append(" ".join(header.split()[:4]))
        case ["asp", *version]:
            raise source.place(Inappropriate.feature(f"aspif {' '.join(version)[:40]}"), offset)
        case _:
            raise source.place(ParseError("expected `asp 1 0 0`"), offset)
    for offset, line in lines:
        if line.strip() == "0":
            if (more := next(lines, None)) is not None:
                raise source.place(Inappropriate.feature("programs of several steps"), more[0])
            return program
        try:
            program.statements.append(_read_statement(line, program))
        except InputError as error:
            raise source.place(error, offset) from None
    raise source.place(
        ParseError("the program is cut short; expected a last line 0"), len(source.text.rstrip())
    )


def _read_statement(line: str, program: Program) -> str:
    """Add a statement's meaning to the program. Returns its text, spaced as clingo wants it."""
    first_word = line.split(maxsplit=1)[0]
    if first_word == _COMMENT:
        return line
    if first_word == _THEORY:
        raise Inappropriate.feature("theory atoms")
    if named := re.match(r"4\s+([0-9]{1,9})\s", line):  # a name may hold any letter
        text, length = line[named.end() :].encode(), int(named[1])
        name, rest = (part.decode(errors="replace") for part in (text[:length], text[length:]))
        numbers = _Numbers(rest, program)
        program.shown[name].add(frozenset(numbers.literals()))
        numbers.finish()
        return " ".join([f"4 {length} {name}", *rest.split()])
    numbers = _Numbers(line, program)
    match numbers.next():
        case 1:
            program.rules[_rule(numbers)] = None
        case 2:
            program.costs[numbers.next()].update(numbers.weighted())
        case 3 | 6:  # projection, assumption
            program.fixed.update(numbers.literals())
        case 4:
            raise ParseError("expected the length of a name, and then the name")
        case 5:  # external
            program.fixed.add(numbers.literal(1))
            numbers.next(range(4))
        case 7:  # heuristic
            numbers.next(range(6))
            program.fixed.add(numbers.literal(1))
            numbers.skip(2)  # its bias and priority
            program.fixed.update(numbers.literals())
        case 8:  # edge
            numbers.skip(2)  # its ends
            program.fixed.update(numbers.literals())
        case kind:
            raise Inappropriate.feature(f"aspif statements of type {kind}")
    numbers.finish()
    return " ".join(line.split())


def _rule(numbers: _Numbers) -> AspRule:
    is_choice, head = bool(numbers.next(range(2))), frozenset(numbers.literals(1))
    if numbers.next(range(2)):
        return AspRule(is_choice, head, numbers.next(), frozenset(numbers.weighted().items()))
    return AspRule(is_choice, head, None, frozenset((literal, 1) for literal in numbers.literals()))
