"""The kernel's clocks: timers that interrupt work in Python, and the limit on processor time."""

import math
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

_LONGEST_SECONDS = 10**8  # a timer refuses much more


@contextmanager
def polling(check: Callable[[], None], seconds: float) -> Iterator[None]:
    """Call `check` whenever the process has worked for so long."""
    handler = signal.signal(signal.SIGPROF, lambda *_: check())
    timer = signal.setitimer(signal.ITIMER_PROF, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, *timer)
        signal.signal(signal.SIGPROF, handler)


@contextmanager
def alarm(check: Callable[[], None], seconds: float) -> Iterator[None]:
    """Call `check`, which must then raise, after so much wall time.

    A process has only one alarm. If another was set, or SIGALRM is sent, that still has its effect.
    """
    other, interval = signal.getitimer(signal.ITIMER_REAL)
    if seconds > _LONGEST_SECONDS or 0 < other <= seconds:
        yield
        return

    def ring(number: int, frame: FrameType | None) -> None:
        check()
        if callable(handler):
            handler(number, frame)
        elif handler is signal.SIG_DFL:
            signal.signal(number, handler)
            signal.raise_signal(number)

    due = time.monotonic() + other
    handler = signal.getsignal(signal.SIGALRM)
    try:
        signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if other:
            signal.setitimer(signal.ITIMER_REAL, max(due - time.monotonic(), 1e-6), interval)


def cpu_limits(process: int = 0) -> tuple[float, float]:
    """The kernel sends SIGXCPU at the first, the soft limit, and SIGKILL at the hard one."""
    limits = resource.getrlimit(resource.RLIMIT_CPU)
    if process and sys.platform == "linux":
        with suppress(OSError):
            limits = resource.prlimit(process, resource.RLIMIT_CPU)
    soft, hard = (math.inf if each == resource.RLIM_INFINITY else each for each in limits)
    return soft, hard


def charged_seconds(process: int = 0) -> float | None:
    """The time that Linux holds against a process's CPU limit. None on other systems.

    It is sampled at each tick, so on a busy machine it may be a quarter more than rusage says.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            return time.clock_gettime(~process << 3)  # the id of the process's profiling clock
    return None


def is_near(seconds: float, cpu_limit: float) -> bool:
    """Whether so little of the limit is left that it is time to print an answer."""
    return seconds >= cpu_limit - min(cpu_limit / 5, 1)


def is_about_to_be_killed() -> bool:
    """Whether this process has all but used up its processor time."""
    soft, hard = cpu_limits()
    is_soft_fatal = signal.getsignal(signal.SIGXCPU) is signal.SIG_DFL
    return is_near(charged_seconds() or time.process_time(), soft if is_soft_fatal else hard)


def children_seconds() -> float:
    """The processor time of the child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
