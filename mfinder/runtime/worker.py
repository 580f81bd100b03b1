"""Work in a child process, where it can be stopped at any moment.

SAT engines cannot all be interrupted, nor kept within a memory limit, but a process can be
killed. The child is forked, so it needs no `__main__` guard and nothing is sent to it.
"""

import ctypes
import gc
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import Pipe
from threading import Lock
from typing import Any, NoReturn, TypeVar

from mfinder.logic.users_code import users_traceback
from mfinder.results.result import Status
from mfinder.runtime import signals, timers
from mfinder.runtime.limits import LimitReached, enforce_outer_limits

_PR_SET_PDEATHSIG = 1
_forking = Lock()  # else another thread's child could hold a pipe open, and hide a crash

T = TypeVar("T")
Send = Callable[[Any], None]


@dataclass(frozen=True)
class Crashed:
    """A worker's last message, if its job raised an exception or its process died."""

    out_of_memory: bool
    report: str
    is_users: bool = False
    """Whether the user's own code raised the exception."""

    def as_error(self) -> Exception:
        return MemoryError(self.report) if self.out_of_memory else RuntimeError(self.report)


class Worker:
    """A forked process that runs `job(send)`. What the job returns is its last message.

    It starts as it is made. Its owner must call `stop`, even after the last message.
    """

    def __init__(self, job: Callable[[Send], Any]) -> None:
        parent = os.getpid()
        with _forking:
            self.connection, theirs = Pipe(duplex=False)
            self.pid = os.fork()
            if self.pid:
                theirs.close()
        if self.pid == 0:
            _serve(job, theirs.send, parent)
        self._running = True

    def receive(self) -> Any:
        """Its next message, or `Crashed`. Raises `LimitReached` if it ran out of processor time."""
        try:
            message = self.connection.recv()
        except (EOFError, OSError):
            message = self._cause_of_death()
        if isinstance(message, Crashed):
            enforce_outer_limits()  # a signal to the whole process group is no fault of the worker
        return message

    def stop(self) -> tuple[int, float]:
        """End the process, if it has not ended. Returns its exit code and its processor time."""
        if self._running:
            self._running = False
            self.connection.close()
            with suppress(ChildProcessError, ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
                _, status, usage = os.wait4(self.pid, 0)
                return os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime
        return 0, 0

    def _cause_of_death(self) -> Crashed:
        _, hard_limit = timers.cpu_limits(self.pid)
        charged = timers.charged_seconds(self.pid)
        code, used = self.stop()
        # The kernel sends SIGKILL at the hard CPU limit, and when the machine's memory runs out.
        was_killed = code == -signal.SIGKILL
        has_met_limit = timers.is_near(charged or used, hard_limit)
        if -code in signals.TIME_SIGNALS or (was_killed and has_met_limit):
            raise LimitReached(Status.TIMEOUT)
        return Crashed(was_killed, f"the worker process died with code {code}")


def within_processor_time(seconds: float, job: Callable[[], T]) -> T | None:
    """The job's result, or None if it fails or needs more time. It runs in a `Worker`."""

    def limited(_: Send) -> T:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
        return job()

    worker = Worker(limited)
    try:
        result: T | Crashed = worker.receive()
    finally:
        worker.stop()
    return None if isinstance(result, Crashed) else result


def die_with_parent() -> None:
    """Have the kernel kill this process when its parent ends, however that ends. Linux only."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def skip_plotting() -> None:
    """igraph imports matplotlib if it can, which takes longer than most searches."""
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]


def _serve(job: Callable[[Send], Any], send: Send, parent: int) -> NoReturn:
    try:
        signals.leave_to_parent()
        die_with_parent()
        # Terms hold no cycles, and collecting would only walk them again and again.
        gc.disable()
        skip_plotting()
        if os.getppid() == parent:
            send(job(send))
    except MemoryError:
        send(Crashed(True, "out of memory"))
    except (Exception, SystemExit) as error:
        if blame := users_traceback(error):
            send(Crashed(False, blame, is_users=True))
        else:
            place = traceback.extract_tb(error.__traceback__)[-1]
            send(Crashed(False, f"{error!r} in {place.name}, line {place.lineno}"))
    finally:
        os._exit(0)
