"""The signals that end a command.

SIGINT, SIGTERM and SIGHUP ask it to stop. SIGXCPU and SIGALRM say that its time is up. The
handler takes a note, which is never cleared, and `Limits.enforce` acts on it. A request to stop
also raises `Stopped` at once, unless the command has called `defer`.

Only the command line calls `listen`. A program that imports mfinder keeps its own handlers.
"""

import os
import resource
import select
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType

TIME_SIGNALS = (signal.SIGXCPU, signal.SIGALRM)
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_WAKE_UP = signal.SIGURG  # which means nothing else to mfinder
_ECHO_SECONDS = 1  # timeout(1) signals a process, and then again with its whole group
_READER_SECONDS = 3
_STDOUT, _STDERR = 1, 2


class Stopped(KeyboardInterrupt):
    """A signal has asked the command to stop. SIGTERM and SIGHUP act just as Ctrl-C does."""

    def __init__(self, number: int) -> None:
        super().__init__(f"Stopped by {signal.Signals(number).name}.")


@dataclass
class _Notes:
    listener: int | None = None
    """The process that the handlers are for. Its forks inherit them."""
    stop: int | None = None
    stopped_at: float = 0
    time_is_up: bool = False
    deferred: bool = False
    check: Callable[[], None] | None = None
    """Called on each signal. It is set only around work that may be cut off at any moment."""
    last_progress: float = 0


_notes = _Notes()


def listen() -> None:
    _notes.listener = os.getpid()
    for number in (*_STOP_SIGNALS, *TIME_SIGNALS):
        if signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, _note)
    signal.signal(_WAKE_UP, lambda *_: None)


def leave_to_parent() -> None:
    """Remove the handlers in a worker. Its engine may never return to Python to run them."""
    global _notes
    _notes = _Notes()
    signal.set_wakeup_fd(-1)  # that of the parent's event loop
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)  # the parent decides, and then kills
    for number in (signal.SIGTERM, *TIME_SIGNALS):
        signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # SIGXCPU would dump the memory to a file


def defer() -> None:
    """From now on, stop only in `Limits.enforce`, so that no answer is cut short."""
    _notes.deferred = True


def stop_signal() -> int | None:
    return _notes.stop


def time_is_up() -> bool:
    return _notes.time_is_up


def raise_if_stopped() -> None:
    if _notes.stop:
        raise Stopped(_notes.stop)


def note_progress() -> None:
    """Note that the program reading our output has taken some, and so is not stuck."""
    _notes.last_progress = time.monotonic()


@contextmanager
def calling(check: Callable[[], None]) -> Iterator[None]:
    """Inside, `check` is called as soon as a signal is noted, even in a read that blocks."""
    earlier, _notes.check = _notes.check, check
    try:
        yield
    finally:
        _notes.check = earlier


def _note(number: int, _frame: FrameType | None) -> None:
    if os.getpid() != _notes.listener:
        return
    is_first = not _notes.stop and not _notes.time_is_up
    must_raise = False
    if number in TIME_SIGNALS:
        _notes.time_is_up = True
    elif not _notes.stop:
        _notes.stopped_at, _notes.stop = time.monotonic(), number
        must_raise = not _notes.deferred
    elif time.monotonic() - _notes.stopped_at > _ECHO_SECONDS:  # the user insists
        _cut(_STDOUT)
        must_raise = True
    else:
        return
    if is_first:
        note_progress()
        threading.Thread(target=_give_up_on_stuck_readers, daemon=True).start()
    if must_raise:
        raise_if_stopped()
    if _notes.check:
        _notes.check()


def _give_up_on_stuck_readers() -> None:
    """Once the command should end, drop any output stream that nobody reads for a while."""
    while True:
        time.sleep(0.1)
        if time.monotonic() - _notes.last_progress < _READER_SECONDS:
            continue
        _, writable, _ = select.select([], [_STDOUT, _STDERR], [], 0)
        for stream in {_STDOUT, _STDERR}.difference(writable):
            _cut(stream)
            # Any signal with a handler makes the blocked write start again, and so fail.
            main = threading.main_thread().ident or 0
            signal.pthread_kill(main, _WAKE_UP)


def _cut(stream: int) -> None:
    """Replace the stream by a closed pipe, so that every write to it fails."""
    reading, writing = os.pipe()
    os.close(reading)
    os.dup2(writing, stream)
    os.close(writing)
