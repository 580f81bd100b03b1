"""DIMACS CNF: a header, then clauses as lists of literals that each end in 0.

Model counters give some comments a meaning, such as `c p show 1 2 0`. Here they are *directives*.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from mfinder.formats.pasted import pasted
from mfinder.formats.source import Source
from mfinder.logic.errors import Inappropriate, ParseError

MOST_VARIABLES = 2**31 - 1

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,10})\s+([0-9]{1,10})\s*", re.IGNORECASE)
_NOT_A_LITERAL = re.compile(r"(?<!\S)(?![-+]?[0-9]{1,10}(?!\S))\S+")

# `c p ...` and `c t ...` are the Model Counting Competition's, and the others single counters'.
# Those others could begin a sentence too, so they count only when numbers follow.
_PROJECTION = re.compile(
    r"c\s*p\s+(opt)?show\b|c\s*ind(?=\s+[-+]?\d)|(cr|c\s*max)(?=(\s+\d+)*\s+0\s*$)",
    re.IGNORECASE,
)
_WEIGHT = re.compile(r"c\s*(?:p\s+weight|w(?=\s+-?\d+\s+[\d.]))\s+(\S+)", re.IGNORECASE)
_COUNT = re.compile(r"c\s*(t\s+[a-z]{0,2}mc\b|weights\s+[\d.])", re.IGNORECASE)
_OTHER_DIRECTIVE = re.compile(r"c\s+p\s+(?!\w*cnf)([a-z][-\w]*)(\s+-?\d+)+\s+0\s*$")


@dataclass(frozen=True)
class Cnf:
    """A DIMACS file as it was read. `lines` writes it back, with its comments and directives."""

    variables: int
    clauses: Sequence[Sequence[int]]
    comments: Sequence[str] = ()
    warnings: Sequence[str] = ()
    directives: Sequence[str] = ()
    """Those that follow the header. Any before it are among the comments."""
    fixed: Collection[int] = ()
    """The variables whose values the directives ask about."""

    def lines(self) -> Iterator[str]:
        yield from self.comments
        yield f"p cnf {self.variables} {len(self.clauses)}"
        yield from self.directives
        yield from (" ".join(map(str, (*clause, 0))) for clause in self.clauses)


@dataclass
class _Directives:
    """What the comments ask for."""

    variables: set[int] = field(default_factory=set)
    projects: bool = False
    counts: bool = False

    def read(self, line: str, source: Source, offset: int) -> bool:
        """Returns whether the comment is a directive."""
        if found := _PROJECTION.match(line):
            self.projects = True
            literals = _literals(line[found.end() :], source, offset + found.end())
            self.variables.update(abs(literal) for literal in literals if literal)
        elif found := _WEIGHT.match(line):
            self.counts = True
            literals = _literals(found[1], source, offset + found.start(1))
            self.variables.update(abs(literal) for literal in literals if literal)
        elif _COUNT.match(line):
            self.counts = True
        elif found := _OTHER_DIRECTIVE.match(line):
            raise source.place(Inappropriate.feature(f"the directive c p {found[1][:20]}"), offset)
        else:
            return False
        return True


def read_dimacs(source: Source) -> Cnf:
    header: re.Match[str] | None = None
    comments, directives, clauses, clause = [], [], [], list[int]()
    asked, has_ended = _Directives(), False
    for offset, line in source.lines():
        if line[0] == "%":  # SATLIB's files end with this line and a 0
            has_ended = True
        elif line[0] in "cC":
            if asked.read(line, source, offset) and header is not None:
                directives.append(f"c{line[1:]}")
            else:
                comments.append(f"c{line[1:]}")
        elif has_ended:
            if line.strip() != "0":
                late = "this follows a line with %, which ends the file; a comment begins with c"
                raise source.place(ParseError(late), offset)
        elif header is None:
            header = _header(line, source, offset)
        else:
            for literal in _literals(line, source, offset):
                if literal:
                    clause.append(literal)
                else:
                    clauses.append(clause)
                    clause = []
    if header is None:
        raise source.place(ParseError("there is no line `p cnf VARIABLES CLAUSES`"), None)
    variable_count, clause_count = int(header[1]), int(header[2])
    if clause and len(clauses) + 1 == clause_count:  # only the last 0 is missing
        clauses, clause = [*clauses, clause], []
    if clause or len(clauses) < clause_count:
        cut = f"the file ends after {len(clauses):,} clauses, but its header says {clause_count:,}"
        raise source.place(ParseError(cut), len(source.text.rstrip()))
    used = {abs(literal) for clause in clauses for literal in clause}
    variables = max([variable_count, *used, *asked.variables])
    if variables > MOST_VARIABLES:
        raise source.place(ParseError(f"a variable may be at most {MOST_VARIABLES:,}"), None)
    warnings, fixed = list(source.warnings), asked.variables
    if (variables, len(clauses)) != (variable_count, clause_count):
        warnings.append(f"{source.label}: there are more variables or clauses than the header says")
    if asked.counts and not asked.projects:
        fixed = used
        warnings.append(
            f"{source.label}: its comments ask for a count over all variables, so all stay fixed"
        )
    return Cnf(variables, clauses, comments, warnings, directives, fixed)


def _header(line: str, source: Source, offset: int) -> re.Match[str]:
    if (header := _HEADER.fullmatch(line)) is not None:
        return header
    if kind := re.match(r"p\s+(?!cnf)([a-z]+)", line):
        raise source.place(
            Inappropriate.feature(f"DIMACS files of the kind {kind[1][:20]}"), offset
        )
    error = ParseError("expected `p cnf VARIABLES CLAUSES`")
    raise source.place(pasted(source.text, offset, "dimacs") or error, offset)


def _literals(line: str, source: Source, offset: int) -> Iterator[int]:
    if (word := _NOT_A_LITERAL.search(line)) is not None:
        error = ParseError(f"unexpected {word[0][:20]!r}; expected a literal such as 3 or -3")
        start = offset + word.start()
        raise source.place(pasted(source.text, start, "dimacs") or error, start)
    return map(int, line.split())
