"""The results file: one JSON line for each problem, written as it ends.

While a batch runs, lines are only added, so a kill can spoil at most the last one. A new line for a
problem replaces the old one, which is removed only when the journal closes.
"""

import fcntl
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from mfinder.batch.jobs import Line
from mfinder.formats.files import replace_file, writing
from mfinder.formats.json_model import FORMAT_VERSION
from mfinder.logic.errors import InputError, UsageError
from mfinder.results.result import Outcome, Status

_SUMMARY = ("path", "fingerprint", "outcome", "status")


class _Place(NamedTuple):
    offset: int
    summary: Line


class Journal:
    """A results file, opened by `with`. `earlier` looks a job up, and `add` writes its result.

    Opening raises `InputError` if the file holds anything else, or another batch is writing it.
    """

    def __init__(self, path: Path) -> None:
        self._path, self._places = path, dict[str, _Place]()
        self._lines = 0
        self._done: dict[tuple[str, str], str] = {}  # from a path and a fingerprint to the file
        self.rescued = 0
        """How many answers were outdated by an error, and so copied to the `backup`."""

    @property
    def backup(self) -> Path:
        return self._path.with_name(f"{self._path.name}.old")

    def __enter__(self) -> "Journal":
        with writing(self._path):
            self._descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        try:
            if self._path.is_file():
                self._lock()
                self._load()
        except BaseException:
            os.close(self._descriptor)
            raise
        return self

    def __exit__(self, *_: object) -> None:
        try:
            if self._lines > len(self._places) and self._path.is_file():
                replace_file(self._path, self._current())
        finally:
            os.close(self._descriptor)

    def earlier(self, path: str, fingerprint: str) -> Line | None:
        """The main fields of this job's earlier result, or None if the job must be run.

        It is found even if the path is spelt differently, or the results file has moved. A job
        that ended in a fault is run again, since the fault may have been the machine's.
        """
        for file in (self._file(path), self._done.get((path, fingerprint), "")):
            if (place := self._places.get(file)) and place.summary["fingerprint"] == fingerprint:
                return None if place.summary["status"] == Status.ERROR else place.summary
        return None

    def add(self, line: Line) -> None:
        line = line | {"file": self._file(line["path"])}
        old = self._places.get(line["file"])
        if old and line["outcome"] == Outcome.ERROR and old.summary["outcome"] != Outcome.ERROR:
            self._rescue(old)
        offset = os.fstat(self._descriptor).st_size
        text = memoryview(f"{json.dumps(line)}\n".encode())
        with writing(self._path):
            try:
                while text:
                    text = text[os.write(self._descriptor, text) :]
            except BaseException:
                if self._path.is_file():
                    os.ftruncate(self._descriptor, offset)
                raise
        self._note(offset, line)

    def _file(self, path: str) -> str:
        return os.path.relpath(os.path.realpath(path), self._path.resolve().parent)

    def _rescue(self, place: _Place) -> None:
        """Back up an answer that an error replaces. The error may be a slip in the options."""
        if self._path.is_file():
            with writing(self.backup), self.backup.open("a", encoding="utf-8") as file:
                file.write(self._text(place.offset))
            self.rescued += 1

    def _lock(self) -> None:
        try:
            fcntl.lockf(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise UsageError(f"another batch is writing {self._path}") from None
        except OSError:
            pass  # some network file systems have no locks

    def _load(self) -> None:
        offset, text = 0, b"\n"
        with open(self._descriptor, "rb", closefd=False) as file:
            for number, text in enumerate(file, 1):
                if (line := self._parsed(text, number)) is not None:
                    self._note(offset, line)
                else:
                    self._lines += 1
                offset += len(text)
        if not text.endswith(b"\n"):
            with writing(self._path):
                os.write(self._descriptor, b"\n")

    def _parsed(self, text: bytes, number: int) -> Line | None:
        """None for a line that was cut short. Raises `InputError` for a line that is no result."""
        try:
            line = json.loads(text)
        except (ValueError, RecursionError):
            begun, ours = text.strip(b"\0\r\n\t "), b'{"path"'
            if begun.startswith(ours) or ours.startswith(begun):
                return None
            line = None
        is_result = isinstance(line, dict) and all(
            isinstance(line.get(key), str) for key in _SUMMARY
        )
        if is_result and line.get("version") == FORMAT_VERSION:
            return line  # type: ignore[no-any-return]
        what = "a result of another version" if is_result else "not a result of mfinder batch"
        raise InputError(f"line {number} is {what}; choose another --out").at(str(self._path))

    def _note(self, offset: int, line: Line) -> None:
        self._lines += 1
        file = str(line.get("file") or self._file(line["path"].replace("\0", "")))
        self._done[line["path"], line["fingerprint"]] = file
        self._places[file] = _Place(offset, {key: line[key] for key in _SUMMARY})

    def _current(self) -> Iterator[str]:
        return map(self._text, sorted(place.offset for place in self._places.values()))

    def _text(self, offset: int) -> str:
        with open(self._descriptor, "rb", closefd=False) as file:
            file.seek(offset)
            return f"{file.readline().decode('utf-8-sig').rstrip()}\n"
