"""What can be wrong with a problem. Each `InputError` carries the SZS status that reports it."""

from typing import ClassVar, Self

_EXCERPT_WIDTH = 100


class InputError(Exception):
    """Bad input, with its place where that is known. Lines and columns count from 1."""

    status: ClassVar[str] = "InputError"

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message
        self.file: str | None = None
        self.line: int | None = None
        self.column: int | None = None
        self.source_line = ""

    def at(self, file: str, text: str = "", offset: int | None = None) -> Self:
        """Place the error in a file's text, unless it has a place already."""
        if self.file is None:
            self.file = file
            if offset is not None:
                start = text.rfind("\n", 0, offset) + 1
                self.line = text.count("\n", 0, offset) + 1
                self.column = offset - start + 1
                self.source_line = text[start:].partition("\n")[0]
        return self

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.message}" if place else self.message

    def excerpt(self) -> str:
        """The source line around the place, with a caret under it."""
        if self.column is None:
            return ""
        start = max(0, self.column - 1 - _EXCERPT_WIDTH * 2 // 3)
        window = self.source_line[start : start + _EXCERPT_WIDTH]
        shown = "".join(letter if letter.isprintable() else " " for letter in window)
        return f"  {shown}\n  {' ' * (self.column - 1 - start)}^"


class ParseError(InputError):
    """The text does not follow the grammar."""

    status = "SyntaxError"


class SortError(InputError):
    """A term has the wrong sort, or a symbol the wrong number of arguments."""

    status = "TypeError"

    @classmethod
    def wrong_sort(cls, term: str, sort: object, needed: object = "a formula") -> Self:
        return cls(f"{term} has sort {sort}, but {needed} is needed")

    @classmethod
    def wrong_arity(cls, name: str, wanted: int | str, given: int) -> Self:
        return cls(f"{name} takes {wanted} argument(s), not {given}")

    @classmethod
    def two_arities(cls, name: str, here: int, before: int) -> Self:
        cure = "give one of the two another name"
        return cls(f"{name} has {here} argument(s) here, but {before} before; {cure}")


class UsageError(InputError):
    """An option is wrong."""

    status = "UsageError"


class Inappropriate(InputError):
    """The input may be valid, but uses a feature that mfinder does not support."""

    status = "Inappropriate"

    @classmethod
    def feature(cls, name: str) -> Self:
        return cls(f"not supported: {name}")


class TooLarge(Exception):
    """The problem is valid, but cannot be laid out at these sizes. The argument says why."""
