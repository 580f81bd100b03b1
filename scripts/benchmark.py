"""Run a suite of a corpus beside other model finders, and compare.

The corpus is a folder with an expected.tsv; docs/performance.md describes it. Peers that are on
PATH are run in turn with mfinder on each problem. For the others, the recorded times are used.
"""

import csv
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import click
from rich.console import Console
from rich.table import Table

PEERS = {
    "vampire": "vampire -sa fmb -sas cadical -bce on -t 0 {}",
    "mace4": "mace4 -c -t -1 -m 1 -f {}",
    "cvc5": "cvc5 --finite-model-find {}",
}
SAT = ("Satisfiable", "CounterSatisfiable", "sat")
UNSAT = ("Unsatisfiable", "Theorem", "ContradictoryAxioms", "unsat")
NO_FINITE_MODEL = ("FinitelyUnsatisfiable", "FiniteTheorem")
GRACE_SECONDS = 5
RECORDED_STEP = 0.01  # so a recorded time may be 0

Row = dict[str, str]


@dataclass
class Run:
    """One tool's answer to one problem."""

    path: str
    tool: str
    status: str
    seconds: float
    megabytes: float | None = None
    """None if the run is a recorded one."""
    minimal_size: int | None = None

    @property
    def solved(self) -> bool:
        return self.status in SAT + UNSAT


def execute(command: list[str], limit: float, corpus: Path) -> tuple[str, float, float]:
    """A command's output, its wall time, and the peak memory of its largest process."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        start = time.monotonic()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"TPTP": str(corpus / "tptp")},
            start_new_session=True,
        )
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
        timer.cancel()
        output.seek(0)
        return output.read(), seconds, usage.ru_maxrss / 1024


def run_mfinder(row: Row, corpus: Path, timeout: float, options: str, baseline: str = "") -> Run:
    program = [baseline] if baseline else [sys.executable, "-m", "mfinder"]
    command = [*program, str(corpus / row["path"]), "--format", "json"]
    command += ["--jobs", "1", "--timeout", str(timeout), *shlex.split(options)]
    output, seconds, megabytes = execute(command, timeout + GRACE_SECONDS, corpus)
    result: dict[str, Any] = json.loads(output) if output.endswith("}\n") else {"status": "Error"}
    tool = "baseline" if baseline else f"mfinder {options}".strip()
    run = Run(row["path"], tool, result["status"], seconds, megabytes)
    # A Mace4 file says which sizes to try, and its listed size is the first with a model.
    first = result.get("minimal") or (row["path"].endswith(".in") and result.get("model"))
    if first and len(sorts := list(result["model"]["sorts"].values())) == 1:
        run.minimal_size = len(sorts[0])
    return run


def run_peer(row: Row, corpus: Path, timeout: float, peer: str, recorded: bool) -> Run:
    if recorded or not shutil.which(peer):
        in_time = row[peer] not in ("", "-") and float(row[peer]) <= timeout
        seconds = max(float(row[peer]), RECORDED_STEP) if in_time else timeout
        return Run(row["path"], peer, row["status"] if in_time else "Timeout", seconds)
    command = [word.format(corpus / row["path"]) for word in PEERS[peer].split()]
    output, seconds, megabytes = execute(command, timeout, corpus)
    answer = re.search(r"SZS status (\w+)|^(sat|unsat)$", output, re.MULTILINE)
    status = (answer[1] or answer[2]) if answer else "Timeout"
    if not answer and "interpretation(" in output:  # Mace4, on a file in its own language
        status = "Satisfiable"
    return Run(row["path"], peer, status, seconds, megabytes)


def has_finite_model(row: Row) -> bool:
    is_found = any(row[peer] not in ("", "-") for peer in PEERS)
    return row["status"] in SAT and (is_found or bool(row["size"]))


def disagreement(run: Run, row: Row) -> str | None:
    if run.solved and (run.status in SAT) != (row["status"] in SAT):
        return f"says {run.status}, but the status is {row['status']}"
    if run.status in NO_FINITE_MODEL and has_finite_model(row):
        return f"says {run.status}, but a finite model is known"
    if run.minimal_size and row["size"] and run.minimal_size != int(row["size"]):
        return f"says that size {run.minimal_size} is minimal, not {row['size']}"
    may_refuse = row["suite"] in ("syntax", "smtlib-beyond") and run.status == "Inappropriate"
    if run.tool.startswith("mfinder") and re.search("Error|Inapp", run.status) and not may_refuse:
        return f"fails with {run.status}"
    return None


def ratio(ours: list[Run], theirs: list[Run], least_seconds: float) -> str:
    """The geometric mean of our time over theirs, on the problems that the other tool solves.

    Where we ran out of time, the time that we used counts.
    """
    pairs = [(a, b) for a, b in zip(ours, theirs, strict=True) if b.solved]
    ratios = [a.seconds / b.seconds for a, b in pairs if b.seconds >= least_seconds]
    return f"{geometric_mean(ratios):.2f} ({len(ratios)})" if ratios else "-"


def summary(by_tool: dict[str, list[Run]]) -> Table:
    table = Table(
        "tool", "models", "refuted", "not finite", "seconds", "peak MB", "first/this", "where ≥ 1 s"
    )
    first = next(iter(by_tool.values()))
    for tool, runs in by_tool.items():
        peaks = [run.megabytes for run in runs if run.megabytes is not None]
        table.add_row(
            tool if peaks else f"{tool} (recorded)",
            str(sum(run.status in SAT for run in runs)),
            str(sum(run.status in UNSAT for run in runs)),
            str(sum(run.status in NO_FINITE_MODEL for run in runs)),
            f"{sum(run.seconds for run in runs):.0f}",
            f"{max(peaks):.0f}" if peaks else "-",
            ratio(first, runs, 0),
            ratio(first, runs, 1),
        )
    return table


@click.command(help=__doc__)
@click.argument("suites", nargs=-1, required=True)
@click.option("--corpus", type=Path, default=Path("../shared/corpus"), show_default=True)
@click.option("--timeout", default=10.0, show_default=True, help="Seconds per problem.")
@click.option("--options", multiple=True, default=[""], help="For mfinder; repeat to compare.")
@click.option("--peers", default=",".join(PEERS), show_default=True)
@click.option("--baseline", default="", help="Another mfinder command to run beside this one.")
@click.option("--recorded", is_flag=True, help="Use the recorded times even if a peer is on PATH.")
@click.option("--only", default="", help="A regular expression that paths must match.")
@click.option("--parallel", default=1, show_default=True, help="Problems at a time.")
@click.option("--out", type=Path, help="Write every run to this file, as JSON lines.")
def main(
    suites: list[str],
    corpus: Path,
    timeout: float,
    options: list[str],
    peers: str,
    baseline: str,
    recorded: bool,
    only: str,
    parallel: int,
    out: Path | None,
) -> None:
    if not (index := corpus / "expected.tsv").is_file():
        raise click.UsageError(f"there is no {index}; give --corpus")
    rows = list(csv.DictReader(index.read_text().splitlines(), delimiter="\t"))
    rows = [row for row in rows if row["suite"] in suites and re.search(only, row["path"])]
    if not rows:
        raise click.UsageError(f"{index} has no such problems")

    def run_all(row: Row) -> list[Run]:
        runs = [run_mfinder(row, corpus, timeout, choice) for choice in options]
        if baseline:
            runs.append(run_mfinder(row, corpus, timeout, "", baseline))
        runs += [run_peer(row, corpus, timeout, p, recorded) for p in peers.split(",") if p]
        for run in runs:
            if (run.solved or run.status in NO_FINITE_MODEL) and run.seconds > timeout:
                run.status = "Timeout"
        cells = "  ".join(f"{run.status[:8]:8} {run.seconds:5.2f}" for run in runs)
        print(f"{Path(row['path']).name[:30]:30} {cells}", file=sys.stderr)
        return runs

    with ThreadPoolExecutor(parallel) as pool:
        results = list(pool.map(run_all, rows))
    if out:
        out.write_text("".join(json.dumps(asdict(run)) + "\n" for runs in results for run in runs))
    Console(width=130).print(
        summary({runs[0].tool: list(runs) for runs in zip(*results, strict=True)})
    )
    complaints = [
        (run.tool, f"{run.tool} on {run.path}: {complaint}")
        for row, runs in zip(rows, results, strict=True)
        for run in runs
        if (complaint := disagreement(run, row))
    ]
    print("\n".join(line for _, line in complaints) or "No disagreement.")
    sys.exit(any(tool.startswith("mfinder") for tool, _ in complaints))


if __name__ == "__main__":
    main()
