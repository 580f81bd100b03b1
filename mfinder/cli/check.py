"""mfinder check"""

from typing import Any

import click

from mfinder.api import load
from mfinder.cli.options import input_options, search_options
from mfinder.cli.reporting import warn
from mfinder.formats.languages import read_model
from mfinder.formats.source import Source
from mfinder.formats.text import plain
from mfinder.logic.checking import find_violation, outside_scopes
from mfinder.search.limits import Limits
from mfinder.search.options import Options


@click.command()
@click.argument("file")
@click.argument("model_file", metavar="MODEL")
@search_options("timeout", "memory")
@input_options
def check(
    file: str, model_file: str, language: str | None, include_dirs: list[str], **given: Any
) -> int:
    """Say whether MODEL (JSON, TPTP or SMT-LIB) satisfies FILE, and falsifies any conjecture."""
    options = Options(**given)
    with Limits(options.timeout, options.memory).watching_this_process():
        problem = load(file, language=language, include_dirs=include_dirs)
        source = Source.read(model_file)
        warn([*problem.warnings, *source.warnings])
        model = read_model(source, problem.signature)
        if complaint := outside_scopes(problem, model):
            print(f"No: {plain(complaint)}.")
            return 1
        violation = find_violation(problem, model.interpretation)
    if violation is None:
        kind = "a countermodel" if problem.has_conjecture else "a model"
        print(f"Yes: this is {kind} of {plain(problem.name)}.")
        return 0
    print(f"No: {plain(violation.describe(model))}.")
    print(f"  {plain(violation.assertion.formula.brief(400))}")
    return 1
