"""The line that a terminal shows while a long search runs."""

import os
import pty
import re
import subprocess
import sys
from contextlib import contextmanager

from tests.support import PROBLEMS


@contextmanager
def on_a_terminal(*words):
    """Gives a function that waits until standard error shows a pattern, and returns the match."""
    ours, theirs = pty.openpty()
    seen = b""

    def wait_for(pattern):
        nonlocal seen
        while not (match := re.search(pattern, seen)):
            more = os.read(ours, 1000)
            assert more, seen
            seen += more
        seen = seen[match.end() :]
        return match

    command = [sys.executable, "-m", "mfinder", *words]
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        try:
            yield wait_for
        finally:
            process.kill()
    os.close(ours)


def test_a_search_shows_its_clauses_and_size():
    with on_a_terminal(PROBLEMS / "skew_field.p") as wait_for:
        assert wait_for(rb"\d s   [\d,]+ clauses   size \d")


def test_an_enumeration_shows_a_growing_count():
    semigroups = PROBLEMS / "algebras/semigroup.in"
    with on_a_terminal("enumerate", semigroups, "--size", "8", "--count") as wait_for:
        counts = []
        while len(set(counts)) < 3:
            shown = wait_for(rb"\d s   ([\d,]+) models?   size 8")[1]
            counts.append(int(shown.replace(b",", b"")))
    assert counts == sorted(counts)
