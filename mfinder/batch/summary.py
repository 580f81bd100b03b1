"""What a batch came to, and whether any answer goes against a stated status."""

from collections import Counter
from collections.abc import Iterator

from mfinder.batch.jobs import Line
from mfinder.formats.text import plain, table
from mfinder.results.result import Outcome, Status
from mfinder.results.wording import counted

_LISTED = 10
_NO_MODEL = ("unsatisfiable", "theorem", "contradictoryaxioms", "unsat")
_NO_FINITE_MODEL = ("finitelyunsatisfiable", "finitetheorem")
_FINITE_MODEL = ("finitelysatisfiable", "finitelycountersatisfiable")
_SOME_MODEL = ("satisfiable", "countersatisfiable", "sat", *_FINITE_MODEL)


def _excluded_by(line: Line) -> tuple[str, ...]:
    """The statuses that the answer goes against. A satisfiable problem may have no finite model."""
    if line["outcome"] == Outcome.MODEL:
        return (*_NO_MODEL, *_NO_FINITE_MODEL)
    if line["outcome"] == Outcome.NO_MODEL:
        return _SOME_MODEL
    return _FINITE_MODEL if line["status"].lower() in _NO_FINITE_MODEL else ()


class Summary:
    """Counts each result that is given to `note`. `lines` is the report, at any time."""

    def __init__(self, total: int) -> None:
        self._total = total
        self.statuses: Counter[str] = Counter()
        self.resumed = 0
        self.contradictions: list[str] = []
        self.faults: list[str] = []
        self._refused: list[str] = []
        self._compared = 0

    def note(self, line: Line) -> None:
        self.statuses[line["status"]] += 1
        stated, excluded = (line["stated"] or "").lower(), _excluded_by(line)
        if excluded and stated in (*_NO_MODEL, *_NO_FINITE_MODEL, *_SOME_MODEL):
            self._compared += 1
        if stated in excluded:
            self.contradictions.append(
                f"{line['path']}: {line['status']}, but stated {line['stated']}"
            )
        if line["status"] == Status.ERROR:
            self.faults.append(line["path"])
        elif line["outcome"] == Outcome.ERROR and line["status"] != Status.INAPPROPRIATE:
            self._refused.append(line["path"])

    def lines(self) -> Iterator[str]:
        done = self.statuses.total()
        share = "" if done == self._total else f"{done:,} of "
        resumed = f", {self.resumed:,} of them from an earlier run" if self.resumed else ""
        yield f"{share}{counted(self._total, 'problem')} done{resumed}."
        if done:
            counts = sorted(self.statuses.items(), key=lambda each: (-each[1], each[0]))
            yield from table(["status", "problems"], [[s, str(n)] for s, n in counts])
        yield from (f"could not read {plain(path)}" for path in self._refused[:_LISTED])
        if others := self._refused[_LISTED:]:
            yield f"could not read {counted(len(others), 'other')}"
        yield from (f"mfinder failed on {plain(path)}" for path in self.faults)
        yield from (f"CONTRADICTION {plain(text)}" for text in self.contradictions)
        if not self.contradictions:
            yield f"No answer goes against a stated status; {self._compared:,} could be compared."
