"""mfinder export"""

import sys
from typing import Any

import click

from mfinder.api import load
from mfinder.cli.options import input_options, search_options
from mfinder.cli.reporting import warn
from mfinder.search import export as exporting
from mfinder.search.limits import Limits
from mfinder.search.options import Options


@click.command()
@click.argument("file")
@click.option(
    "--to",
    "target",
    type=click.Choice(exporting.TARGETS),
    required=True,
    help="The ground SAT or EUF problem, or the sorted clauses with their symmetry formulas.",
)
@search_options("size", "symmetry", "infer_sorts", "disable", "timeout", "memory")
@input_options
def export(
    file: str, target: str, language: str | None, include_dirs: list[str], **given: Any
) -> int:
    """Write FILE at one choice of sizes, for another tool to solve."""
    options = Options(**given)
    with Limits(options.timeout, options.memory).watching_this_process():
        problem = load(file, language=language, include_dirs=include_dirs)
        warn(problem.warnings)
        sys.stdout.writelines(exporting.export(problem, options, target))
    return 0
