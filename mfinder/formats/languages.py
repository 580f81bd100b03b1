"""Choosing a reader: by the user's word, else by the file's extension, else by its content."""

from collections.abc import Sequence
from pathlib import Path

from mfinder.formats.json_model import read_json_model
from mfinder.formats.source import Source
from mfinder.formats.tptp.reader import read_tptp
from mfinder.logic.errors import UsageError
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem, Signature

LANGUAGES = ("tptp",)


def read_problem(
    source: Source, language: str | None = None, include_dirs: Sequence[str | Path] = ()
) -> Problem:
    if language not in (None, *LANGUAGES):
        raise UsageError(f"there is no language {language!r}; choose from {', '.join(LANGUAGES)}")
    return read_tptp(source, include_dirs)


def read_model(source: Source, signature: Signature) -> Model:
    if source.text.lstrip().startswith(("{", "[")):
        return read_json_model(source, signature)
    from mfinder.formats.tptp.model_reader import read_interpretation

    return read_interpretation(source, signature)
