"""Every back end agrees with brute force at fixed sizes."""

from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mfinder import Model, solve
from mfinder.backends.engine import SAT_ENGINES, open_engine
from mfinder.request.options import SWITCHES
from mfinder.search.answers import Found
from mfinder.symmetry.schemes.combining import SCHEMES
from mfinder.techniques import THRESHOLDS
from mfinder.testing import problems
from tests.support import (
    clause_sets,
    is_model,
    models,
    named,
    planted_problems,
    search_here,
    smtlib,
    thresholds,
)

BACKENDS = ["auto", "kernel", *SAT_ENGINES, "z3-euf", "pysmt:z3"]
fewer = settings(max_examples=settings().max_examples // 3)

symmetries = st.sampled_from(["auto", "none"]) | st.lists(
    st.sampled_from(list(SCHEMES)), min_size=1
)
switches = st.fixed_dictionaries(
    {
        "symmetry": symmetries,
        "infer_sorts": st.booleans(),
        "disable": st.sets(st.sampled_from(sorted(set(SWITCHES) - {"lazy"}))),
    }
)


def has_model(problem, sizes, **options):
    answer = search_here(problem, size=named(sizes), **options)
    if isinstance(answer, Found):
        assert answer.interpretation.sizes == sizes
        assert is_model(problem, Model(problem.signature, answer.interpretation))
    return isinstance(answer, Found)


@pytest.mark.parametrize("backend", BACKENDS)
@fewer
@given(problems(extended=True, booleans=True))
def test_on_random_problems(backend, case):
    assert has_model(*case, backend=backend) == bool(models(*case))


@pytest.mark.parametrize("backend", BACKENDS)
@fewer
@given(planted_problems() | planted_problems(extended=True))
def test_on_planted_problems(backend, case):
    assert has_model(*case, backend=backend)


@given(problems() | problems(extended=True), switches)
def test_with_any_switches(case, options):
    assert has_model(*case, **options) == bool(models(*case))


@given(planted_problems(), switches)
def test_planted_with_any_switches(case, options):
    assert has_model(*case, **options)


@pytest.mark.parametrize("backend", ["auto", "z3-sat", "kissat"])
@given(problems(extended=True) | clause_sets(), thresholds())
def test_with_the_techniques_for_large_problems_forced_on(backend, case, forced):
    with forced():
        assert has_model(*case, backend=backend) == bool(models(*case))


@given(planted_problems(), thresholds())
def test_planted_with_those_techniques(case, forced):
    with forced():
        assert has_model(*case)


@given(problems(extended=True))
def test_without_lazy_grounding(case):
    assert has_model(*case, disable="lazy") == bool(models(*case))


@pytest.mark.parametrize("backend", ["auto", "z3-euf", "pysmt:z3"])
def test_names_that_z3_has_built_in(backend):
    text = """(declare-sort Set 0) (declare-fun equiv (Set Set) Bool) (declare-fun mod (Set) Set) (declare-const if Set)
        (assert (= if (mod (mod (mod if))) (mod (mod if)))) (assert (distinct (equiv if if) (equiv if (mod if))))"""
    with patch.dict(THRESHOLDS, {"decide.tiny": 0}):
        assert solve(smtlib(text), backend=backend).status == "Unsatisfiable"
    assert solve(smtlib(text), backend=backend, disable="decide", size=2).model is None


def test_a_relay_passes_on_every_clause():
    seats, engine = np.arange(1, 50).reshape(7, 7), open_engine("auto")
    engine.add(seats)
    engine.add(-np.array([pair for column in seats.T for pair in combinations(column, 2)]))
    closed = (-seats[:, 0]).tolist()
    with patch.dict(THRESHOLDS, {"relay.conflicts": 1}):
        assert engine.solve(closed, 1) is None
        work = engine.propagations()
        assert engine.solve(closed, 10**6) is False
    assert sorted(engine.failed_assumptions()) == sorted(closed)
    assert engine.propagations() > work
    engine.add(-seats[:-1, :1])
    assert engine.solve([], 10**6)
    assert seats[-1, 0] in engine.true_variables()
