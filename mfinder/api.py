"""The functions that programs call. They print nothing and keep no state."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Concatenate, ParamSpec

from mfinder.formats.languages import read_problem
from mfinder.formats.source import Source
from mfinder.logic.problem import Problem
from mfinder.search.limits import Limits
from mfinder.search.options import Options
from mfinder.search.result import Result
from mfinder.search.supervisor import supervise

P = ParamSpec("P")


def load(
    file: str | Path, *, language: str | None = None, include_dirs: Sequence[str | Path] = ()
) -> Problem:
    """Read a problem from a file. Bad input raises `InputError`."""
    return read_problem(Source.read(file), language, include_dirs)


def parse(
    text: str, language: str | None = None, *, include_dirs: Sequence[str | Path] = ()
) -> Problem:
    """Read a problem from text. Bad input raises `InputError`."""
    return read_problem(Source.of(text), language, include_dirs)


def _with_keywords_of(
    table: Callable[P, Options],
) -> Callable[[Callable[..., Result]], Callable[Concatenate[Problem, P], Result]]:
    """Tells type checkers that a function's keywords are the fields of the options table."""
    return lambda function: function


@_with_keywords_of(Options)
def solve(problem: Problem, **options: Any) -> Result:
    """Search for a model. The options are those of the command line, with `_` for `-`."""
    chosen = Options(**options)
    return supervise(problem, chosen, Limits(chosen.timeout, chosen.memory))
