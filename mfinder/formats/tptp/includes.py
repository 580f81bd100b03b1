"""Where included files come from: folders on this machine, or a bundle that was sent along."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol

from mfinder.formats.source import MOST_BYTES, Source
from mfinder.logic.errors import InputError

_GAP = r"(?:\s|%[^\n]*|/\*.*?\*/)*+"
_INCLUDE = re.compile(rf"include{_GAP}\({_GAP}(?:'((?:[^'\\\n]|\\.)+)'|`?(\w+))", re.DOTALL)
_CURE = "give --include-dir or set $TPTP"


class Includes(Protocol):
    """Finds the file that an `include` names. `open` raises `InputError` if it cannot."""

    def open(self, name: str, includer: Source) -> Source: ...


class Library:
    """Looks for an include beside the including file, then in these folders, then under $TPTP."""

    def __init__(self, folders: Sequence[str | Path] | str | Path = ()) -> None:
        self._folders = (
            [Path(folders)] if isinstance(folders, str | Path) else list(map(Path, folders))
        )

    def open(self, name: str, includer: Source) -> Source:
        folders = [includer.path.parent if includer.path else Path(), *self._folders]
        if library := os.environ.get("TPTP"):
            folders.append(Path(library))
        for spelling in (name, name.replace("\\", "/")):
            for folder in folders:
                if os.path.isfile(folder / spelling):
                    source = Source.read(folder / spelling)
                    # One spelling for each file, so that a cycle is seen.
                    path = (folder / spelling).parent.resolve() / Path(spelling).name
                    return replace(source, path=path)
        tried = ", ".join(map(str, folders))
        raise InputError(f"cannot find '{name}' in {tried}; {_CURE}")

    def bundle(self, source: Source) -> "Bundle":
        """All that the source may include. To be quick it does not parse, so it may take more."""
        found: dict[tuple[Path | None, str], Source] = {}
        pending, room = [source], MOST_BYTES
        while pending and room > 0:
            includer = pending.pop()
            for quoted, word in _INCLUDE.findall(includer.text):
                name = word or re.sub(r"\\(.)", r"\1", quoted)
                key = includer.path, name
                if key not in found:
                    with suppress(InputError):
                        found[key] = self.open(name, includer)
                        pending.append(found[key])
                        room -= len(found[key].text)
        return Bundle(found)


@dataclass(frozen=True)
class Bundle:
    """Included files that were read in advance, for a machine that cannot see the folders."""

    sources: Mapping[tuple[Path | None, str], Source]
    """By the including file, and the name that it uses."""

    def open(self, name: str, includer: Source) -> Source:
        if (source := self.sources.get((includer.path, name))) is None:
            raise InputError(f"cannot find or read '{name}'; {_CURE}")
        return source
