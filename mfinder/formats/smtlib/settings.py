"""What set-logic, set-option and set-info say."""

import re

from mfinder.formats.parsing.trees import Token
from mfinder.formats.smtlib.attributes import (
    HARMLESS_INFO,
    HARMLESS_OPTIONS,
    REFUSED_OPTIONS,
    attributes_of,
)
from mfinder.formats.smtlib.expressions import Expression, Warn, name_of, spell
from mfinder.logic.errors import Inappropriate, InputError, ParseError

_SCOPE = r"\s*\(\s*(\|[^|]*\||[^\s()|]+)\s+([1-9][0-9]{0,8})\s*\)\s*"
_REAL_NUMERALS = r"[LN]RA|RDL"


class Settings:
    """The effect of the commands that leave the assertions, and so the model, as they are."""

    def __init__(self, warn: Warn) -> None:
        self._warn = warn
        self.prints_success = False
        self.scopes: dict[str, range] = {}
        self._unused_scopes: dict[str, range] = {}

    def obey(self, command: Expression) -> bool:
        """Carry out the command if it is a setting. Returns whether it was."""
        match command:
            case ["set-logic", Token() as logic]:
                if re.search(_REAL_NUMERALS, name_of(logic)):
                    raise Inappropriate.feature(f"real arithmetic (the logic {logic})")
            case ["set-option", Token(type="KEYWORD"), *_]:
                for keyword, value in attributes_of(command[1:]):
                    self._option(keyword, value)
            case ["set-info", Token(type="KEYWORD"), *_]:
                for keyword, value in attributes_of(command[1:]):
                    self._info(keyword, value)
            case _:
                return False
        return True

    def note_check(self) -> None:
        """A scope that has been searched may be replaced. Before that, another is a conflict."""
        self._unused_scopes.clear()

    def _option(self, keyword: Token, value: Expression | None) -> None:
        if keyword == ":print-success":
            self.prints_success = _truth(keyword, value)
        elif keyword in REFUSED_OPTIONS:
            if _truth(keyword, value):
                raise Inappropriate.feature(f"the option {keyword}")
        elif keyword not in HARMLESS_OPTIONS:
            self._warn(f"ignoring the option {keyword}", keyword)

    def _info(self, keyword: Token, value: Expression | None) -> None:
        if keyword in (":exact-scope", ":nonexact-scope"):
            self._scope(keyword, value)
        elif keyword not in HARMLESS_INFO:
            self._warn(f"ignoring the information {keyword}", keyword)

    def _scope(self, kind: Token, value: Expression | None) -> None:
        text = None if value is None else spell(value).strip('"')
        if text is None or re.sub(_SCOPE, "", text).strip():
            raise ParseError(f'{kind} needs sizes from 1 up, such as "(A 2)(B 3)"')
        for spelled, size in re.findall(_SCOPE, text):
            name = spelled.strip("|")
            sizes = range(int(size) if kind == ":exact-scope" else 1, int(size) + 1)
            if self._unused_scopes.setdefault(name, sizes) != sizes:
                raise InputError(f"the sort {spelled} has another scope already")
            self.scopes[name] = sizes


def _truth(keyword: Token, value: Expression | None) -> bool:
    if value not in ("true", "false"):
        raise ParseError(f"{keyword} is true or false")
    return value == "true"
