"""The guesses as a part of the search: when they act, and what the answer says of them."""

import json
import subprocess
import sys
from math import inf
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfinder
from mfinder.logic.checking import require_model
from mfinder.request.options import Options
from mfinder.request.problem import requested_problem
from mfinder.search.guesses.guessing import guess
from mfinder.search.guesses.trials import Trial, cheapest_first
from mfinder.search.preparation import prepare, sorted_clauses
from mfinder.search.slices import Slice, advance
from mfinder.techniques import THRESHOLDS
from mfinder.testing import problems
from tests.support import PROBLEMS, expansions, mace4, named, smtlib, tptp

SQUARE = mfinder.load(PROBLEMS / "self_orthogonal_square.p")
GROUP = mfinder.load(PROBLEMS / "non_abelian_group.p")
PLANE = """
(declare-sort Point 0) (declare-sort Line 0) (declare-fun on (Point Line) Bool)
(assert (forall ((p Point) (q Point)) (exists ((l Line)) (and (on p l) (on q l)))))
(assert (forall ((l Line) (m Line)) (exists ((p Point)) (and (on p l) (on p m)))))
(assert (forall ((p Point) (q Point) (l Line) (m Line))
  (=> (and (on p l) (on q l) (on p m) (on q m)) (or (= p q) (= l m)))))
(assert (forall ((l Line) (m Line)) (exists ((p Point)) (not (or (on p l) (on p m))))))
"""


@pytest.fixture
def _guesses_first():
    with patch.dict(
        THRESHOLDS, {"guesses.head_start": 0, "guesses.ratio": 0, "long.per_literal": 0}
    ):
        yield


def guessed(problem, work=5_000_000, **given):
    """What the guesses find by themselves, checked."""
    options = Options(**given)
    problem = requested_problem(problem, options)
    prepared = prepare(problem, sorted_clauses(problem, options), options)
    found = advance(guess(problem, options, prepared, []), work)
    if found:
        require_model(problem, found.interpretation)
        assert not found.minimal
    return found


def implication(law, goal):
    return tptp(f"fof(a, axiom, ![X, Y, Z]: {law}). fof(b, conjecture, ![X, Y]: {goal}).")


@given(problems(extended=True, booleans=True, depth=2), st.sampled_from(["forms", "automorphisms"]))
def test_a_guess_is_a_model_of_the_sizes_asked_for(case, disabled):
    problem, sizes = case
    if found := guessed(problem, 50_000, size=named(sizes), disable=disabled):
        assert found.interpretation.sizes == sizes


@given(expansions())
def test_a_guess_keeps_the_given_data(case):
    problem, structure, everything, extends, _ = case
    if guessed(problem, 50_000, structure=structure):
        assert (everything.satisfy(*problem.formulas) & extends).any()


@pytest.mark.usefixtures("_guesses_first")
def test_the_answer_names_the_automorphism():
    result = mfinder.solve(SQUARE, size=7, jobs=1, disable="forms")
    assert result.message.endswith("size 7. It has the automorphism (e1 e2 e3 e4 e5 e6 e7).")
    symmetry = json.loads(json.dumps(result.to_json()))["symmetry"]
    assert (symmetry["group"], symmetry["apart_from"]) == ("Z7", [])
    ((image,),) = (generator.values() for generator in symmetry["generators"])
    for x, y, value in result.model["cell"].rows():
        assert result.model["cell"](image[x], image[y]) == image[value]


@pytest.mark.usefixtures("_guesses_first")
def test_the_answer_names_the_constants_that_are_moved():
    problem = tptp("cnf(a, axiom, f(f(X)) = X). cnf(b, negated_conjecture, f(c) != c).")
    result = mfinder.solve(problem, size=2, jobs=1, disable="forms")
    assert result.message.endswith("Apart from c, it has the automorphism (e1 e2).")


@pytest.mark.usefixtures("_guesses_first")
def test_the_answer_names_the_form():
    result = mfinder.solve(SQUARE, size=11, jobs=1, disable="automorphisms")
    assert result.message == "Found a model of size 11. It is affine over the integers modulo 11."
    assert result.to_json()["form"] == "affine over the integers modulo 11"


@pytest.mark.usefixtures("_guesses_first")
def test_an_explanation_names_the_automorphism():
    text = mfinder.explain(SQUARE, size=7, disable="forms").to_text()
    assert "(e1 e2 e3 e4 e5 e6 e7)" in " ".join(text.split())
    assert "Z7" in text


@pytest.mark.usefixtures("_guesses_first")
def test_a_guess_is_not_called_minimal_and_does_not_answer_for_the_smallest():
    assert not mfinder.solve(GROUP, jobs=1, disable="automorphisms", min_size=2).minimal
    result = mfinder.solve(GROUP, jobs=1, smallest=True)
    assert (result.minimal, result.form, result.symmetry) == (True, None, None)


@pytest.mark.usefixtures("_guesses_first")
def test_failed_guesses_leave_the_answer_to_the_climb():
    assert mfinder.solve(GROUP, jobs=1, max_size=5).status == "GaveUp"


def test_a_group_acts_on_several_sorts():
    found = guessed(smtlib(PLANE), size=13, disable="forms")
    assert all(images != sorted(images) for images in found.symmetry.generators[0].values())


def test_named_elements_stay_and_skipped_sizes_are_skipped():
    settings = "assign(start_size, 5). set(iterate_primes)."
    problem = mace4(f"{settings} formulas(assumptions). f(0) = 1. f(f(x)) = x. end_of_list.")
    found = guessed(problem, disable="forms")
    ((images,),) = (generator.values() for generator in found.symmetry.generators)
    assert images[:2] == [0, 1]
    assert found.total in (5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


@pytest.mark.parametrize(
    ("law", "goal", "form"),
    [
        ("X = m(m(m(Y,X), m(X,Y)), Y)", "X = m(m(m(Y,Y), m(X,Y)), X)", "affine"),
        ("X = m(Y, m(X, m(Y, m(Y,X))))", "m(X,X) = m(m(X,X), X)", "piecewise affine"),
        ("X = m(m(Y,X), m(X,Z))", "m(X,X) = m(m(X, m(X,Y)), X)", "an extension"),
    ],
)
def test_each_form_has_a_problem_that_needs_it(law, goal, form):
    assert guessed(implication(law, goal), disable="automorphisms").form.startswith(form)


def test_an_undecided_trial_comes_up_again():
    started = []

    def trial(cost, work, result):
        def search():
            started.append(cost)
            for _ in range(work):
                yield Slice(1)
            return result

        return Trial(cost, 10, search)

    trials = [trial(1, 30, "found"), trial(2, 1, None), trial(5, 1, "too late")]
    assert advance(cheapest_first(trials), inf) == "found"
    assert started == [1, 2, 1]


def test_a_tiny_problem_imports_no_guess():
    code = f"""
import sys
from tests.support import mfinder, search_here
search_here(mfinder.load({str(PROBLEMS / "quantifier_swap.p")!r}))
print([name for name in sys.modules if "guesses" in name or "automorphisms" in name])
"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=PROBLEMS.parent)
    assert ran.stdout == b"[]\n"
