"""Printing to a reader that is slow, or gone."""

import select
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from mfinder.runtime import signals


def print_lines(lines: Iterable[str]) -> None:
    """In small pieces, so that after a signal a slow reader can be told from a stuck one."""
    text = "".join(f"{line}\n" for line in lines)
    for start in range(0, len(text), select.PIPE_BUF):
        print(text[start : start + select.PIPE_BUF], end="", flush=True)
        signals.note_progress()


class _Forgiving:
    """A stream that keeps its first error, and drops all text from then on."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.error: OSError | None = None

    def write(self, text: str) -> int:
        if not self.error:
            with self._keeping_the_error():
                self._stream.write(text)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        if not self.error:
            with self._keeping_the_error():
                self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _keeping_the_error(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.error = error


@contextmanager
def postponing_print_errors() -> Iterator[None]:
    """A closed pipe or a full disk is raised only at the end, so that files still get written."""
    out, err = _Forgiving(sys.stdout), _Forgiving(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err):
        yield
    if error := out.error or err.error:
        raise error


def is_output_lost() -> bool:
    """Whether an error of standard output has been postponed."""
    stream: object = sys.stdout
    return isinstance(stream, _Forgiving) and stream.error is not None
