"""Running jobs in processes on this machine."""

from collections.abc import Generator, Iterator
from itertools import islice
from multiprocessing.connection import wait

from mfinder.batch.jobs import Job, Line, Running
from mfinder.runtime.limits import enforce_outer_limits

_POLL_SECONDS = 0.2


def run_locally(jobs: Iterator[Job], at_once: int) -> Generator[Line, None, None]:
    """Each line as its job ends."""
    running: list[Running] = []
    try:
        while True:
            running.extend(map(Running, islice(jobs, at_once - len(running))))
            if not running:
                return
            wait([each.worker.connection for each in running], _POLL_SECONDS)
            enforce_outer_limits()
            for each in list(running):
                if (line := each.poll()) is not None:
                    running.remove(each)
                    yield line
    finally:
        for each in running:
            each.worker.stop()
