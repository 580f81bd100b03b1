"""The functions that programs call. They print nothing and keep no state."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Concatenate, ParamSpec

from mfinder.formats.json_model import model_from_json
from mfinder.formats.languages import read_model, read_script
from mfinder.formats.source import Source
from mfinder.logic.checking import find_violation, outside_scopes
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem
from mfinder.search.limits import Limits
from mfinder.search.options import Options
from mfinder.search.result import Result
from mfinder.search.supervisor import supervise, validate

P = ParamSpec("P")


def load(
    file: str | Path, *, language: str | None = None, include_dirs: Sequence[str | Path] = ()
) -> Problem:
    """Read a file's problem; of a script, the last. Bad input raises `InputError`."""
    return read_script(Source.read(file), language, include_dirs).problems[-1]


def parse(
    text: str, language: str | None = None, *, include_dirs: Sequence[str | Path] = ()
) -> Problem:
    """Read a problem from text. Bad input raises `InputError`."""
    return read_script(Source.of(text), language, include_dirs).problems[-1]


def _with_keywords_of(
    table: Callable[P, Options],
) -> Callable[[Callable[..., Result]], Callable[Concatenate[Problem, P], Result]]:
    """Tells type checkers that a function's keywords are the fields of the options table."""
    return lambda function: function


@_with_keywords_of(Options)
def solve(problem: Problem, **options: Any) -> Result:
    """Search for a model. The options are those of the command line, with `_` for `-`."""
    chosen = Options(**options)
    validate(problem, chosen)
    return supervise(problem, chosen, Limits(chosen.timeout, chosen.memory))


def check(problem: Problem, model: Model | dict[str, Any] | str) -> str | None:
    """None if the model satisfies the problem; else which formula is false, and for what values.

    The model may also be a JSON object, or text in any format that `mfinder check` reads.
    """
    if isinstance(model, str):
        model = read_model(Source.of(model), problem.signature)
    else:
        data = model.to_json() if isinstance(model, Model) else model
        model = model_from_json(data, problem.signature)
    if complaint := outside_scopes(problem, model):
        return complaint
    violation = find_violation(problem, model.interpretation)
    return violation.describe(model) if violation else None
