"""From whatever went wrong to a result."""

import errno

from mfinder.logic.errors import InputError, TooLarge
from mfinder.results.result import Result, Status
from mfinder.results.wording import OUT_OF_MEMORY, describe_own_fault, describe_too_large
from mfinder.runtime.limits import LimitReached

_UNWRITABLE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


def failure(error: BaseException, name: str) -> Result:
    """The result that reports the error, for the problem of this name."""
    match error:
        case InputError():
            return Result(name, Status(error.status), str(error))
        case LimitReached():
            return Result(name, error.status, str(error))
        case KeyboardInterrupt():
            return Result(name, Status.USER, str(error) or "Interrupted.")
        case TooLarge():
            return Result(name, Status.MEMORY_OUT, describe_too_large(error))
        case MemoryError():
            return Result(name, Status.MEMORY_OUT, OUT_OF_MEMORY)
        case OSError() if error.errno in _UNWRITABLE:
            return Result(name, Status.INPUT_ERROR, f"cannot write the output: {error.strerror}")
        case OSError():
            return Result(name, Status.ERROR, str(error.strerror or error))
    return Result(name, Status.ERROR, describe_own_fault(repr(error)))
