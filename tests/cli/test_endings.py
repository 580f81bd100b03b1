"""Signals, closed pipes and full disks end a command cleanly, and leave nothing half done."""

import json
import resource
import signal
import subprocess
import sys

import pytest

from tests.support import ENDLESS, PROBLEMS, eventually, started

MAGMAS = ["enumerate", PROBLEMS / "algebras/magma.in", "--size", "5"]
COMMANDS = {
    "solve": [PROBLEMS / "syllogism.p", "--format", "json"],
    "enumerate": MAGMAS,
    "explain": ["explain", PROBLEMS / "syllogism.p", "--size", "1"],
    "export": ["export", PROBLEMS / "latin_square.p", "--size", "6", "--to", "dimacs"],
    "batch": ["batch", PROBLEMS / "syllogism.p"],
}


def run_with(words, **keywords):
    words = [sys.executable, "-m", "mfinder", *map(str, words)]
    return subprocess.run(words, stderr=subprocess.PIPE, text=True, timeout=120, **keywords)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_no_worker_outlives_a_search(file, ending):
    with started(file(ENDLESS), "--jobs", "2") as process:
        eventually(lambda: len(process.descendants()) == 2)
        assert process.stop(ending) == (-ending if ending == signal.SIGKILL else 128 + ending)


def test_clingo_does_not_outlive_break(file):
    with started("break", file("p(0). p(X + 1) :- p(X).", "endless.lp")) as process:
        eventually(lambda: any("clingo" in child.cmdline() for child in process.descendants()))
        assert process.stop(signal.SIGKILL) == -signal.SIGKILL


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_enumeration_keeps_its_models_and_says_so(ending):
    with started(*MAGMAS, "--format", "json", "--jobs", "2") as process:
        eventually(lambda: process.printed().count("\n") > 3)
        assert process.stop(ending) == 128 + ending
    *models, summary = map(json.loads, process.output.splitlines())
    assert all(model["automorphisms"] for model in models)
    assert (summary["count"], summary["complete"]) == (len(models), False)
    assert "incomplete" in process.errors


@pytest.mark.parametrize("name", COMMANDS)
def test_a_closed_pipe(name):
    with subprocess.Popen(["true"], stdin=subprocess.PIPE) as reader:
        reader.wait()
        ran = run_with(COMMANDS[name], stdout=reader.stdin)
    assert ran.returncode == 141
    assert "Error" not in ran.stderr


def run_into_a_closed_pipe(words):
    """Standard error goes there too."""
    with subprocess.Popen(["true"], stdin=subprocess.PIPE) as reader:
        reader.wait()
        words = [sys.executable, "-m", "mfinder", *map(str, words)]
        return subprocess.run(words, stdout=reader.stdin, stderr=reader.stdin, timeout=120)


@pytest.mark.parametrize(
    ("words", "text"),
    [
        (["solve", PROBLEMS / "syllogism.p"], "conjecture"),
        (["explain", PROBLEMS / "latin_square.p", "--size", 3], "Why there is no model"),
        ([*MAGMAS[:-1], 2], "10 models up to isomorphism; that is all."),
        (MAGMAS, "240 models up to isomorphism; the list is incomplete."),
    ],
)
def test_a_page_is_written_in_spite_of_a_closed_pipe(tmp_path, words, text):
    page = tmp_path / "page.html"
    assert run_into_a_closed_pipe([*words, "--html", page]).returncode == 141
    assert text in page.read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("name", COMMANDS)
def test_a_full_disk(name):
    with open("/dev/full", "w") as full:
        ran = run_with(COMMANDS[name], stdout=full)
    assert ran.returncode == 2
    assert ran.stderr.endswith("error: cannot write the output: No space left on device\n")


def with_room_for(size):
    return {
        "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        "stdout": subprocess.PIPE,
    }


def test_a_page_is_replaced_whole_or_not_at_all(tmp_path):
    (page := tmp_path / "page.html").write_text("the old page")
    ran = run_with([PROBLEMS / "syllogism.p", "--html", page], **with_room_for(1000))
    assert (ran.returncode, page.read_text(), list(tmp_path.iterdir())) == (
        2,
        "the old page",
        [page],
    )
    assert "SZS status" in ran.stdout
    assert "page.html: cannot write the file" in ran.stderr


def test_a_batch_on_a_full_disk_keeps_whole_lines(tmp_path):
    words = ["batch", PROBLEMS / "algebras", "--out", out := tmp_path / "out.jsonl"]
    assert run_with(words, **with_room_for(1500)).returncode == 2
    assert 0 < len(list(map(json.loads, out.read_text().splitlines()))) < 8
    assert "8 problems done" in run_with(words, stdout=subprocess.PIPE).stdout


def test_an_input_is_never_written_over(mfinder, file):
    path = file("fof(a, axiom, p).")
    assert mfinder(path, "--html", path).code == 2
    assert mfinder(path, "--html", path.parent / "no/such.html").code == 2
    assert path.read_text() == "fof(a, axiom, p)."
