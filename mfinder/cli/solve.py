"""mfinder solve"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from mfinder.api import load
from mfinder.cli.options import input_options, search_options
from mfinder.cli.progress import progress
from mfinder.cli.reporting import FORMATS, report, report_failure, warn
from mfinder.search.limits import LimitReached, Limits
from mfinder.search.options import Options
from mfinder.search.supervisor import supervise


@click.command()
@click.argument("file")
@click.option("--format", type=click.Choice(FORMATS), default="text", show_default=True)
@search_options()
@input_options
def solve(
    file: str, format: str, language: str | None, include_dirs: list[str], **given: Any
) -> int:
    """Find a model of FILE, or a countermodel if it has a conjecture. FILE may be `-`."""
    try:
        options = Options(**given)
        limits = Limits(options.timeout, options.memory)
        with limits.watching_this_process():
            problem = load(file, language=language, include_dirs=include_dirs)
        warn(problem.warnings)
        with progress(limits) as observer:
            result = supervise(problem, replace(options, observer=observer), limits)
    except (Exception, LimitReached) as error:
        return report_failure(error, format, "stdin" if file == "-" else Path(file).stem)
    return report(result, format)
