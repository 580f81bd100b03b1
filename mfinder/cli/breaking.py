"""mfinder break"""

import io
import re
import sys
from typing import Any

import click

from mfinder.asp.grounding import ground_with_clingo
from mfinder.cli.options import search_options
from mfinder.cli.reporting import warn
from mfinder.formats.aspif import read_aspif
from mfinder.formats.dimacs import read_dimacs
from mfinder.formats.source import Source
from mfinder.request.options import Options
from mfinder.results.wording import counted
from mfinder.runtime.limits import Limits
from mfinder.runtime.worker import die_with_parent
from mfinder.symmetry.cycles import cycles, magnitude
from mfinder.symmetry.detection.ground import LENGTH
from mfinder.tasks.breaking import Broken, break_cnf, break_program

_EXTENSIONS = {".cnf": "dimacs", ".dimacs": "dimacs", ".aspif": "aspif"}
_LETTERS, _LINES = 200, 20


@click.command("break")
@click.argument("file")
@click.option(
    "--length",
    type=click.IntRange(1),
    default=LENGTH,
    show_default=True,
    metavar="N",
    help="The most atoms to compare in the constraint for one symmetry.",
)
@click.option(
    "--language",
    type=click.Choice(["dimacs", "aspif", "asp"]),
    help="By default the file's extension decides, or else its content.",
)
@search_options("timeout", "memory")
def break_file(file: str, length: int, language: str | None, **given: Any) -> int:
    """Add symmetry breaking to a DIMACS file or an answer set program, and print the result."""
    options = Options(**given)
    with Limits(options.timeout, options.memory).watching_this_process():
        source = Source.read(file)
        language = language or _language_of(source)
        if language == "dimacs":
            cnf = read_dimacs(source)
            warn(cnf.warnings)
            broken = break_cnf(cnf, length)
        else:
            warn(source.warnings)
            if language == "asp":
                source = ground_with_clingo(source, die_with_parent)
                warn(source.warnings)
            broken = break_program(read_aspif(source), length)
    _report(broken, "clause" if language == "dimacs" else "rule")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # aspif gives a name's length in UTF-8 bytes
    sys.stdout.writelines(f"{line}\n" for line in broken.lines)
    return 0


def _language_of(source: Source) -> str:
    suffix = source.path.suffix.lower() if source.path else ""
    if re.match(r"\s*asp\s+\d", source.text):
        return "aspif"
    is_dimacs = re.search(r"^\s*p\s+[a-z]+\s+\d", source.text, re.MULTILINE | re.IGNORECASE)
    is_program = suffix in (".lp", ".asp") or (
        not is_dimacs and re.search(r"(?m)^[^c].*\.\s*$|:-", source.text)
    )
    return _EXTENSIONS.get(suffix, "asp" if is_program else "dimacs")


def _report(broken: Broken, noun: str) -> None:
    if (found := broken.symmetries) is None:
        print("The search for symmetries gave up, so nothing is added.", file=sys.stderr)
        return
    lines = [f"{counted(len(found.generators), 'generator')}, group order {magnitude(found.order)}"]
    for generator in found.generators[:_LINES]:
        text = cycles(
            range(1, len(found.atoms) + 1), generator.item, lambda n: str(found.literal(n))
        )
        lines.append(f"  {text[:_LETTERS]}…" if len(text) > _LETTERS else f"  {text}")
    if len(found.generators) > _LINES:
        lines.append("  …")
    print(*lines, f"{counted(broken.added, noun)} added", sep="\n", file=sys.stderr)
