"""What users stored with release 0.1.0 still opens. That release wrote the JSON files here.

They must never be written again by a later version.
"""

import json
import shutil
from pathlib import Path
from unittest.mock import patch

import pytest

import mfinder
from mfinder.batch import local
from mfinder.cli.main import run
from mfinder.formats.json_model import model_from_json


@pytest.fixture(autouse=True)
def _in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).parent, tmp_path / "copy"))


def stored(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize("name", ["doors.p", "clock.smt2"])
def test_a_result_opens_whole(name):
    path, result = f"problems/{name}", f"{Path(name).stem}.result.json"
    assert run(["check", path, result]) == 0
    model = stored(result)["model"]
    assert model_from_json(model, mfinder.load(path).signature).to_json() == model


def test_every_model_of_a_list_opens(capsys):
    assert run(["check", "problems/semigroup.in", "semigroups.jsonl"]) == 0
    assert capsys.readouterr().out == "Yes: all 5 are models of semigroup.\n"


def test_a_structure_keeps_every_element_and_cell():
    result = mfinder.solve(mfinder.load("problems/doors.p"), structure="doors.structure.json")
    assert result.model.to_json() == stored("doors.structure.json")


@pytest.mark.parametrize(
    ("results", "words", "count"),
    [
        ("batch.jsonl", "problems --timeout 30", 4),
        (
            "batch_with_options.jsonl",
            "problems/doors.p --structure doors.structure.json --symmetry none",
            1,
        ),
    ],
)
def test_a_batch_resumes_and_runs_nothing(capsys, results, words, count):
    before = Path(results).read_bytes()
    with patch.object(local, "Running", side_effect=AssertionError("a problem was run again")):
        assert run(["batch", *words.split(), "--out", results]) == 0
    assert f"done, {count} of them from an earlier run." in capsys.readouterr().out
    assert Path(results).read_bytes() == before
