"""Limits hold, and faults are never answers."""

import os
import signal
import time
from unittest.mock import patch

import psutil
import pytest

import mfinder
from mfinder.ground.candidate import Candidate
from mfinder.logic.tables import table_of
from mfinder.runtime.limits import Limits
from mfinder.runtime.worker import within_processor_time
from mfinder.search import strategy
from mfinder.techniques import THRESHOLDS
from tests.support import PROBLEMS, fof

ENDLESS = PROBLEMS / "skew_field.p"


@pytest.mark.parametrize("backend", ["auto", "kissat", "z3-euf"])
def test_a_timeout_says_which_sizes_were_refuted(backend):
    result = mfinder.solve(mfinder.load(ENDLESS), timeout=2, backend=backend)
    assert (result.outcome, result.status) == ("unknown", "Timeout")
    assert result.message.startswith("Out of time. No ")
    assert not psutil.Process().children()


def test_the_memory_limit_holds():
    def hog(*_):
        return [bytes([n % 256]) * (1 << 20) for n in range(2000)], time.sleep(60)

    with patch.object(strategy, "portfolio", hog):
        assert mfinder.solve(mfinder.load(ENDLESS), memory=500).status == "MemoryOut"


def test_a_wrong_model_is_a_fault():
    decode = Candidate.interpretation

    def corrupt(candidate):
        model = decode(candidate)
        return model.updated({"f": table_of(model.tables["f"].shape, {}, 0)})

    with patch.object(Candidate, "interpretation", corrupt):
        result = mfinder.solve(fof("![X]: f(X) != X"))
    assert (result.status, result.model) == ("Error", None)
    assert "falsifies a1" in result.message


def test_a_job_that_overruns_its_processor_time_is_ended():
    assert within_processor_time(60, lambda: 7) == 7
    assert within_processor_time(0.05, lambda: sum(range(10**15))) is None
    assert not psutil.Process().children()


def test_a_crash_is_a_fault():
    with patch.object(strategy, "portfolio", lambda *_: os._exit(7)):
        result = mfinder.solve(mfinder.load(ENDLESS))
    assert (result.status, result.outcome) == ("Error", "error")


@pytest.mark.parametrize("name", ["fano_plane.p", "pigeons.p"])
def test_racing_workers_agree_with_one(name):
    problem = mfinder.load(PROBLEMS / name)
    alone, raced = (mfinder.solve(problem, jobs=jobs, smallest=True) for jobs in (1, 4))
    assert (raced.status, raced.message) == (alone.status, alone.message)
    assert not psutil.Process().children()


def test_a_quantifier_free_problem_keeps_its_model_when_shrinking_runs_out_of_time():
    def endless(*_):
        time.sleep(60)
        yield

    with patch.object(strategy, "portfolio", endless), patch.dict(THRESHOLDS, {"decide.tiny": 0}):
        result = mfinder.solve(fof("f(a) != f(b)"), timeout=3, jobs=1)
    assert (result.outcome, result.minimal) == ("model", False)


def test_watching_keeps_an_alarm_that_the_caller_has_set():
    signal.alarm(1000)
    try:
        with Limits(500, None).watching_this_process():
            pass
    finally:
        assert signal.alarm(0) > 500
