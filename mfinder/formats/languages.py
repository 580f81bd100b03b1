"""Choosing a reader: by the user's word, else by the file's extension, else by its content.

Each reader is imported only when it is needed, which keeps start-up short.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from mfinder.formats.script import CheckSat, Script
from mfinder.formats.source import Source
from mfinder.logic.errors import InputError, UsageError
from mfinder.logic.model import Model
from mfinder.logic.problem import Signature

LANGUAGES = ("tptp", "smtlib")
_EXTENSIONS = {".p": "tptp", ".ax": "tptp", ".tptp": "tptp", ".smt2": "smtlib", ".smt": "smtlib"}


def read_script(
    source: Source, language: str | None = None, include_dirs: Sequence[str | Path] = ()
) -> Script:
    if language not in (None, *LANGUAGES):
        raise UsageError(f"there is no language {language!r}; choose from {', '.join(LANGUAGES)}")
    language = language or _EXTENSIONS.get(source.path.suffix.lower() if source.path else "")
    if language == "smtlib" or (language is None and re.match(r"\s*[(;]", source.text)):
        from mfinder.formats.smtlib.reader import read_smtlib

        return read_smtlib(source)
    from mfinder.formats.tptp.reader import read_tptp

    folders = [include_dirs] if isinstance(include_dirs, str | Path) else include_dirs
    return Script((CheckSat(read_tptp(source, folders)),))


def read_model(source: Source, signature: Signature) -> Model:
    if not source.text.strip():
        raise source.place(InputError("the model's file is empty"), None)
    if re.match(r"% SZS status .*\n[A-Z]", source.text):
        hint = "this is the text format; print the model with --format json, tptp or smtlib"
        raise source.place(InputError(hint), None)
    if re.match(r"\s*[{\[]", source.text):
        from mfinder.formats.json_model import read_json_model

        return read_json_model(source, signature)
    if re.match(r'\s*([(;"]|(sat|unsat|unknown|success)\b)', source.text):
        from mfinder.formats.smtlib.model_reader import read_smtlib_model

        return read_smtlib_model(source, signature)
    from mfinder.formats.tptp.model_reader import read_interpretation

    return read_interpretation(source, signature)
