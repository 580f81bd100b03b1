"""Output files. Each is replaced whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mfinder.logic.errors import InputError, UsageError


def require_writable(path: Path | None, *inputs: object) -> None:
    """Call it before the work, so that no result is lost to a path that cannot be written."""
    if path is None:
        return
    if path.is_dir():
        raise UsageError(f"cannot write {path}: it is a folder")
    if not path.resolve().parent.is_dir():
        raise UsageError(f"cannot write {path}: there is no such folder")
    for other in inputs:
        with suppress(OSError):
            if isinstance(other, str | Path) and path.is_file() and path.samefile(other):
                raise UsageError(f"will not write over {path}, which is an input")


def require_page(path: Path | None, *inputs: object) -> None:
    """Write over nothing but a web page: `--html a.p b.p` forgets the page, and would lose a.p."""
    require_writable(path, *inputs)
    if path and path.is_file() and path.suffix.lower() not in (".html", ".htm"):
        with writing(path), path.open("rb") as file:
            beginning = file.read(100).strip()
            if beginning and not beginning.startswith(b"<"):
                raise UsageError(f"will not write over {path}, which is not a web page")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}").at(str(path)) from None


def replace_file(path: Path, pieces: Iterable[str]) -> None:
    with writing(path):
        if path.exists() and not path.is_file():  # a pipe or a device
            _write(path, pieces)
            return
        target = path.resolve()
        draft = target.with_name(f".mfinder-{secrets.token_hex(4)}.tmp")
        try:
            _write(draft, pieces)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _write(path: Path, pieces: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace") as file:
        file.writelines(pieces)
        file.flush()
        if path.is_file():
            os.fsync(file.fileno())
