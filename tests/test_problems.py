"""Each file in problems/ gets the answer in its header; so do the public cases, where present."""

import re

import pytest

import mfinder
from tests.support import PROBLEMS, SHARED, header_options

CASES = sorted((SHARED / "cases").glob("*.*"))
EXAMPLES = SHARED / "corpus/spec/InterpretationFormat/Examples"
WORDS = {"sat": "Satisfiable", "unsat": "Unsatisfiable", "truly": "GaveUp"}


def check_header(path, backend):
    line = re.search(r"Answer: (.*)", path.read_text())[1]
    word = re.match(r"\w+", line)[0]
    status = WORDS.get(word, word)
    options = header_options(path) or {"max_size": 6 if status == "GaveUp" else None}
    smallest = "by a guess" not in line
    result = mfinder.solve(mfinder.load(path), backend=backend, smallest=smallest, **options)
    assert result.status == status
    if stated := re.search(r"smallest sizes? (.*)", line):
        assert result.minimal
        assert list(result.model.sizes.values()) == list(
            map(int, re.findall(r"\b\d+\b", stated[1]))
        )


@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.*")), ids=lambda path: path.name)
def test_our_problems(path):
    check_header(path, "auto")


@pytest.mark.parametrize("backend", ["auto", "z3-sat", "z3-euf"])
@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_the_public_cases(path, backend):
    check_header(path, backend)


@pytest.mark.parametrize(
    "path",
    [*sorted(EXAMPLES.glob("TFF*.s")), *EXAMPLES.glob("FOF_Finite.s")],
    ids=lambda path: path.name,
)
def test_tptps_own_interpretations(path):
    assert (
        mfinder.check(mfinder.load(EXAMPLES / f"{path.name[:3]}_Finite.p"), path.read_text())
        is None
    )
