"""mfinder batch"""

import json
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click

from mfinder.batch.jobs import Job, job_for
from mfinder.batch.journal import Journal
from mfinder.batch.local import run_locally
from mfinder.batch.selection import EXTENSIONS, entries
from mfinder.batch.summary import Summary
from mfinder.cli.options import chosen_options, input_options, scheduler_option, search_options
from mfinder.cli.progress import progress_bar
from mfinder.cli.reading import open_cluster
from mfinder.cli.reporting import warn
from mfinder.formats.files import require_writable
from mfinder.formats.tptp.includes import Library
from mfinder.logic.errors import UsageError
from mfinder.request.options import Options
from mfinder.request.problem import require_usable
from mfinder.results.wording import counted
from mfinder.runtime import signals
from mfinder.runtime.limits import Limits
from mfinder.search.supervisor import cpu_count


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="RESULTS.jsonl",
    help="Where results go. If it exists, the batch resumes.",
)
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    help="Problems at a time. Default: one for each CPU.",
)
@scheduler_option
@search_options(without=("jobs",))
@input_options
def batch(
    paths: list[str], out: Path | None, jobs: int | None, scheduler: str | None, **given: Any
) -> int:
    """Solve every problem in these files, folders and lists. Limits hold for each problem."""
    language, include_dirs, options = chosen_options(given)
    require_usable(Options(**options))
    limits = Limits(None, None)  # the batch has none of its own, but signals end it
    with limits.watching_this_process():
        problems = entries(paths)
    if not problems:
        raise UsageError(f"found no problem; in a folder, those end in {', '.join(EXTENSIONS)}")
    require_writable(out, *paths, *(entry.path for entry in problems))
    library, summary = Library(include_dirs), Summary(len(problems))
    with ExitStack() as stack:
        journal = stack.enter_context(Journal(out)) if out and str(out) != "-" else None
        cluster = stack.enter_context(open_cluster(scheduler)) if scheduler else None
        signals.defer()  # so that the summary counts just the lines that were written
        report = sys.stdout if journal else sys.stderr
        stack.callback(lambda: print(*summary.lines(), sep="\n", file=report))
        advance = stack.enter_context(progress_bar(len(problems), bool(journal)))

        def to_do() -> Iterator[Job]:
            for entry in problems:
                with limits.watching_this_process():
                    job = job_for(entry, library, language, options)
                if journal and (earlier := journal.earlier(job.path, job.fingerprint)):
                    summary.note(earlier | {"stated": job.stated})
                    summary.resumed += 1
                    advance()
                else:
                    yield job

        lines = cluster.run_jobs(to_do()) if cluster else run_locally(to_do(), jobs or cpu_count())
        for line in stack.enter_context(closing(lines)):
            if journal:
                journal.add(line)
            else:
                print(json.dumps(line), flush=True)
            summary.note(line)
            advance()
    if journal and journal.rescued:
        replaced = counted(journal.rescued, "result")
        warn([f"errors took the place of {replaced}; see {journal.backup}"])
    return 1 if summary.contradictions else 0
