"""Telling an exception in the user's own code from a fault in mfinder."""

import traceback
from collections.abc import Callable
from typing import TypeVar

from mfinder.logic.errors import InputError

T = TypeVar("T")

_REPORT = "_mfinder_traceback"


def run_users_code(code: Callable[[], T], culprit: str) -> T:
    """An exception keeps its type, and gains a note that names the culprit."""
    try:
        return code()
    except (Exception, SystemExit) as error:
        frames = traceback.TracebackException.from_exception(error)
        while frames.stack and frames.stack[0].filename in (__file__, code.__code__.co_filename):
            del frames.stack[0]
        report = f"{culprit} raised an exception:\n{''.join(frames.format()).rstrip()}"
        vars(error)[_REPORT] = report
        # An InputError is sent on from a worker as it is, which keeps notes but no traceback.
        error.add_note(report if isinstance(error, InputError) else f"raised by {culprit}")
        raise


def users_traceback(error: BaseException) -> str | None:
    """The culprit and the traceback, if the exception came from the user's code."""
    report: str | None = vars(error).get(_REPORT)
    return report
