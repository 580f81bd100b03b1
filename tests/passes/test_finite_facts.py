"""The clauses that hold in finite models only."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol, Variable
from mfinder.logic.terms import substitute
from mfinder.passes.clausify import clausify
from mfinder.passes.finite_facts import add_finite_facts
from mfinder.search.answers import Exhausted, Found
from mfinder.search.routes import finite
from mfinder.techniques import THRESHOLDS
from tests.support import fof, models, representatives_here, search_here, shown, thresholds, tptp

A, B = Sort("a"), Sort("b")
SYMBOLS = [
    [Symbol("m", [A, A], A)],
    [Symbol("f", [A], A), Symbol("g", [A], A), Symbol("c", [], A)],
    [Symbol("f", [A], A), Symbol("up", [A], B), Symbol("down", [B], A)],
    [Symbol("act", [B, A], A), Symbol("up", [A], B)],
]
X, Y = Variable("X", A), Variable("Y", A)
VARIABLES = {A: [X, X, X, Y, Variable("X2", A)], B: [Variable("Z", B)]}


def led_by_the_facts():
    """The plain route never gets a turn where there are facts."""

    def attempt(route, sizes):
        if route._with_facts is None:
            return route._plain.attempt(sizes)
        return finite._attempt(route._with_facts, sizes)

    return patch.object(finite.FiniteRoute, "attempt", attempt)


@st.composite
def algebras(draw, with_conjecture=False):
    """Laws and cancellation laws, with near misses, and sizes at which brute force is quick."""
    symbols = draw(st.sampled_from(SYMBOLS))

    def term(sort, depth):
        heads = [symbol for symbol in symbols if symbol.result is sort]
        if not depth or not heads:
            return draw(st.sampled_from(VARIABLES[sort]))
        head = draw(st.sampled_from(heads))
        return head(
            *(term(arg, draw(st.integers(0, depth - 1) | st.just(depth - 1))) for arg in head.args)
        )

    def law():
        body = term(draw(st.sampled_from([s.result for s in symbols])), draw(st.integers(1, 4)))
        kind = draw(st.sampled_from(["identity", "identity", "equation", "cancellation"]))
        if kind == "cancellation":
            other = substitute(body, {X: Y, Y: draw(st.sampled_from(VARIABLES[A]))})
            return (body != other) | (X == Y)
        return body == term(body.sort, int(kind == "equation"))

    laws = [law() for _ in range(draw(st.integers(1, 2)))]
    problem = Problem.of(*laws, conjecture=law() if with_conjecture else None)
    sizes = {A: draw(st.integers(2, 3)), B: draw(st.integers(1, 2 if symbols is SYMBOLS[3] else 4))}
    return problem, {sort: sizes[sort] for sort in problem.signature.sorts}


def facts_of(problem, inverses=False):
    clauses = clausify(problem).problem
    return shown(add_finite_facts(clauses, inverses).problem)[len(clauses.assertions) :]


@settings(max_examples=300)
@given(algebras())
def test_each_fact_holds_in_every_small_model(case):
    problem, sizes = case
    informed = add_finite_facts(clausify(problem).problem).problem
    assert models(problem, sizes).satisfy(*informed.formulas).all()


@given(algebras(), st.sampled_from(["auto", "minisat"]))
def test_facts_and_inverses_change_no_count(case, backend):
    problem, sizes = case
    size = {sort.name: n for sort, n in sizes.items()}
    found = representatives_here(problem, size=size, backend=backend)
    assert sum(each.labellings for each in found) == len(models(problem, sizes))


@given(algebras(with_conjecture=True), thresholds(), st.sampled_from(["minisat", "kernel"]))
def test_a_search_that_the_facts_lead_agrees_with_brute_force(case, lowered, backend):
    problem, sizes = case
    size = {sort.name: n for sort, n in sizes.items()}
    with lowered(), led_by_the_facts():
        answer = search_here(problem, size=size, backend=backend, disable="decide")
    assert isinstance(answer, Found) == bool(len(models(problem, sizes)))


def test_every_map_on_the_way_is_a_bijection():
    assert facts_of(fof("![X, Y]: X = m(Y, m(m(X, X), Y))")) == [
        "m(X, X) ≠ m(Y, Y) ∨ X = Y",
        "m(X, X2) ≠ m(Y, X2) ∨ X = Y",
        "m(X2, X) ≠ m(X2, Y) ∨ X = Y",
        "m(m(X2, m(X1, X2)), m(X2, m(X1, X2))) = X1",
        "m(m(m(X2, X1), m(X2, X1)), X2) = X1",
    ]


def test_cancellation_gives_solvability_and_the_reverse():
    cancels = fof("![X, Y, Z]: (m(X, Y) = m(X, Z) => Y = Z)")
    assert "m(X2, inverse1(X2, Y)) = Y" in facts_of(cancels, inverses=True)
    assert "m(X2, X) ≠ m(X2, Y) ∨ X = Y" in facts_of(fof("![X, Y]: ?[Z]: m(X, Z) = Y"))


def test_a_law_passes_a_bijection_on():
    problem = fof("![X, Y]: m(X, Y) = m(Y, X)", "![X, Y, Z]: (m(X, Y) = m(X, Z) => Y = Z)")
    assert facts_of(problem) == ["m(X, X2) ≠ m(Y, X2) ∨ X = Y"]


def test_an_inverse_that_is_stated_to_be_two_sided_needs_no_facts():
    assert facts_of(fof("![X]: g(f(X)) = X", "![X]: f(g(X)) = X"), inverses=True) == []


def test_nothing_follows_between_two_sorts():
    problem = tptp(
        "tff(a, type, a: $tType). tff(b, type, b: $tType)."
        "tff(f, type, f: a > b). tff(g, type, g: b > a). tff(law, axiom, ![X: a]: g(f(X)) = X)."
    )
    assert facts_of(problem, inverses=True) == []


@pytest.mark.parametrize("backend", ["minisat", "kernel"])
def test_a_refutation_with_facts_is_no_proof_for_infinite_models(backend):
    problem = fof("![X]: g(f(X)) = X", "f(g(c)) != c")
    with led_by_the_facts():
        assert search_here(problem, max_size=6, backend=backend) == Exhausted(proved=False)


def test_blame_at_the_first_sizes_still_proves_that_there_is_no_model():
    problem = fof("![X]: g(f(X)) = X", "![X]: p(X)", "~p(a)")
    with patch.dict(THRESHOLDS, {"finite.stalled": 0}):
        assert search_here(problem, max_size=9) == Exhausted(proved=True)
