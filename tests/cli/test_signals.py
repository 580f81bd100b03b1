"""However a command is ended, what it says last is true."""

import fcntl
import json
import os
import resource
import signal
import subprocess
import sys
import termios
from contextlib import contextmanager

import psutil
import pytest

from tests.support import ENDLESS, default_signals, eventually, started

MFINDER = [sys.executable, "-m", "mfinder"]
ENDINGS = [
    (signal.SIGTERM, "User", 143),
    (signal.SIGINT, "User", 130),
    (signal.SIGHUP, "User", 129),
    (signal.SIGXCPU, "Timeout", 3),
    (signal.SIGALRM, "Timeout", 3),
]
SCRIPT = """(declare-sort U 0) (declare-fun less (U U) Bool) (declare-fun next (U) U)
(assert (forall ((x U)) (not (less x x))))
(check-sat)
(assert (forall ((x U) (y U) (z U)) (=> (and (less x y) (less y z)) (less x z))))
(assert (forall ((x U)) (less x (next x))))
(check-sat) (check-sat)"""
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="looks into pipes and processes")


@contextmanager
def piped(*words, before=default_signals):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*MFINDER, *map(str, words)], preexec_fn=before, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def unread(pipe):
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)


def cpu_limit(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_CPU, (soft, hard))


@pytest.mark.parametrize(("ending", "status", "code"), ENDINGS)
def test_a_search_prints_one_status(file, ending, status, code):
    with started(file(ENDLESS), "--timeout", 0) as process:
        eventually(process.descendants)
        assert process.stop(ending) == code
    assert process.output.startswith(f"% SZS status {status} for input\n")
    assert process.output.count("SZS") == 1


@pytest.mark.parametrize(("ending", "status", "code"), [ENDINGS[0], *ENDINGS[3:]])
@pytest.mark.parametrize("name", ["solve", "enumerate", "explain", "symmetries"])
def test_a_signal_while_reading_gives_an_object(tmp_path, name, ending, status, code):
    os.mkfifo(path := tmp_path / "slow.p")
    with started(name, path, "--format", "json") as process, path.open("w"):
        assert process.stop(ending) == code
    result = json.loads(process.output)
    assert (result["status"], result["outcome"]) == (status, "unknown")


@pytest.mark.parametrize(
    ("ending", "answers"),
    [(signal.SIGTERM, "sat unknown"), (signal.SIGALRM, "sat unknown unknown")],
)
def test_a_script_keeps_its_earlier_answers(file, ending, answers):
    with started(file(SCRIPT, "script.smt2"), "--format", "smtlib", "--timeout", 0) as process:
        eventually(process.printed)
        process.stop(ending)
    assert process.output.split() == answers.split()


def test_a_signal_to_the_whole_group_is_no_fault(file):
    with piped(file(ENDLESS), "--format", "json", before=os.setsid) as process:
        eventually(psutil.Process(process.pid).children)
        os.killpg(process.pid, signal.SIGTERM)
        assert (json.loads(process.stdout.read())["status"], process.wait()) == ("User", 143)


@pytest.mark.parametrize("hard", [2, resource.RLIM_INFINITY])
def test_a_cpu_limit_in_a_worker_is_a_timeout(file, hard):
    with piped(file(ENDLESS), "--jobs", 1, "--timeout", 0, before=cpu_limit(2, hard)) as process:
        assert process.stdout.readline() == b"% SZS status Timeout for input\n"
        assert process.wait() == 3


@pytest.mark.parametrize("hard", [2, resource.RLIM_INFINITY])
def test_a_cpu_limit_while_reading_is_a_timeout(file, hard):
    path = file("".join(f"fof(a{n}, axiom, p(c{n}) | q(f(c{n}))).\n" for n in range(300_000)))
    with piped(path, "--timeout", 0, before=cpu_limit(2, hard)) as process:
        assert process.stdout.readline() == b"% SZS status Timeout for input\n"
        assert process.wait() == 3


@pytest.mark.parametrize("hard", [2, resource.RLIM_INFINITY])
def test_a_cpu_limit_in_clingo_is_a_timeout(file, hard):
    path = file("p(0). p(X + 1) :- p(X).", "endless.lp")
    with piped("break", path, "--timeout", 0, before=cpu_limit(2, hard)) as process:
        assert (process.stderr.read(), process.wait()) == (b"error: Out of time.\n", 3)


@pytest.mark.parametrize(
    ("ending", "status"), [(signal.SIGKILL, "MemoryOut"), (signal.SIGXCPU, "Timeout")]
)
def test_a_worker_that_is_killed_far_below_the_cpu_limit(file, ending, status):
    words = [file(ENDLESS), "--jobs", 1, "--format", "json"]
    with piped(*words, before=cpu_limit(1000, 1000)) as process:
        (worker,) = eventually(psutil.Process(process.pid).children)
        eventually(lambda: worker.cpu_times().user > 0.05)
        worker.send_signal(ending)
        assert json.loads(process.stdout.read())["status"] == status


@pytest.mark.parametrize(("ending", "code"), [(signal.SIGTERM, 143), (signal.SIGALRM, 3)])
def test_the_end_of_a_batch_is_not_the_result_of_its_problems(file, tmp_path, ending, code):
    out = tmp_path / "out.jsonl"
    with started("batch", file(ENDLESS), "--timeout", 0, "--out", out) as process:
        eventually(process.descendants)
        assert process.stop(ending) == code
    assert (out.read_text(), process.output.splitlines()[0]) == ("", "0 of 1 problem done.")


@pytest.fixture
def large_models(file):
    """Each is more than a pipe holds."""
    name = "p" * 100_000
    path = file(f"fof(a, axiom, ![X, Y]: ({name}(X, Y) => {name}(Y, X))).")
    return ["enumerate", path, "--size", 6, "--format", "json", "--timeout", 0]


@linux_only
@pytest.mark.parametrize(("ending", "code"), [(signal.SIGINT, 130), (signal.SIGXCPU, 3)])
def test_a_signal_in_the_middle_of_a_model_does_not_split_it(large_models, ending, code):
    with piped(*large_models) as process:
        eventually(lambda: unread(process.stdout))
        process.send_signal(ending)
        model, summary = map(json.loads, process.stdout)
        assert process.wait() == code
    assert (len(model["predicates"]), summary["count"], summary["complete"]) == (1, 1, False)


@linux_only
@pytest.mark.parametrize(("ending", "code"), [(signal.SIGINT, 130), (signal.SIGALRM, 3)])
def test_a_reader_that_never_reads_is_given_up(large_models, ending, code):
    with piped(*large_models) as process:
        eventually(lambda: unread(process.stdout))
        process.send_signal(ending)
        assert process.wait(120) == code
        assert b"Traceback" not in process.stderr.read()
