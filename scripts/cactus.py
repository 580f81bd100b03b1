"""Draw a cactus plot of what `benchmark.py --out` wrote: cactus.py RUNS.jsonl PICTURE.png"""

import json
import sys
from collections import defaultdict
from pathlib import Path

from benchmark import Run
from matplotlib.figure import Figure


def main(runs: Path, picture: Path) -> None:
    times = defaultdict(list)
    for line in runs.read_text().splitlines():
        if (run := Run(**json.loads(line))).solved:
            times[run.tool + (" (recorded)" if run.megabytes is None else "")].append(run.seconds)
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for tool, seconds in times.items():
        axes.plot(
            range(1, len(seconds) + 1), sorted(seconds), ".-", label=f"{tool}: {len(seconds)}"
        )
    axes.set(xlabel="problems solved", ylabel="seconds allowed for each", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
