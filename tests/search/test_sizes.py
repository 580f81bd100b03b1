"""The search over sizes: what it finds, and what it claims."""

from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfinder
from mfinder import Sort
from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.syntax import Forall, Variable
from mfinder.logic.terms import least_sizes
from mfinder.request.options import SWITCHES
from mfinder.search.answers import Exhausted, Found
from mfinder.search.routes.sat import SatRoute
from mfinder.search.sizes.frontier import Frontier
from mfinder.techniques import THRESHOLDS
from mfinder.testing import formulas, problems
from tests.support import (
    clause_sets,
    fof,
    models,
    named,
    planted_problems,
    search_here,
    smtlib,
    thresholds,
    tptp,
)

A, B, C = Sort("A"), Sort("B"), Sort("C")


def sizes_with_models(problem, largest):
    least = least_sizes(problem.formulas)
    ranges = (range(least.get(sort, 1), size + 1) for sort, size in largest.items())
    choices = (dict(zip(largest, choice, strict=True)) for choice in product(*ranges))
    return [sizes for sizes in choices if models(problem, sizes)]


@given(
    problems() | clause_sets() | clause_sets(extended=True),
    st.sampled_from(["auto", "constants,drd,functions"]),
    st.booleans(),
    thresholds(),
)
def test_claims_only_what_brute_force_confirms(case, symmetry, smallest, forced):
    problem, largest = case
    possible = sizes_with_models(problem, largest)
    with forced():
        answer = search_here(problem, max_size=named(largest), symmetry=symmetry, smallest=smallest)
    assert isinstance(answer, Found) == bool(possible)
    if possible and (smallest or answer.minimal):
        assert answer.total == min(sum(sizes.values()) for sizes in possible)


@given(planted_problems(), st.integers(1, 3), thresholds())
def test_never_proves_that_a_problem_with_a_model_has_none(case, largest, forced):
    with forced():
        assert search_here(case[0], max_size=largest) != Exhausted(proved=True)


@given(
    planted_problems(),
    st.sampled_from(["auto", "functions,drd,predicates,constants"]),
    thresholds(),
)
def test_shortcuts_skip_no_size_that_has_a_model(case, symmetry, forced):
    problem, sizes = case
    limits = {"max_size": named(sizes), "smallest": True}
    plain = {
        "symmetry": "none",
        "infer_sorts": False,
        "disable": set(SWITCHES) - {"lazy", "split"},
    }
    with forced():
        total = search_here(problem, symmetry=symmetry, **limits).total
    assert total == search_here(problem, **plain, **limits).total


def test_a_scout_finds_a_model_while_a_smaller_size_stalls():
    """Thirteen pigeons, and nothing to help with the refutation of twelve holes."""
    pigeons = [f"p{n}" for n in range(13)]
    problem = fof(f"$distinct({', '.join(pigeons)})", "![X]: f(f(X)) = X")
    result = mfinder.solve(problem, min_size=12, symmetry="none", disable="cliques", jobs=1)
    assert (result.model.sizes, result.minimal, result.refuted) == ({"$i": 13}, False, ())


def test_the_frontier_is_fair_to_every_combination():
    frontier, seen = Frontier({sort: range(1, 4) for sort in (A, B, C)}), []
    while sizes := frontier.pop():
        seen.append(tuple(sizes.values()))
        frontier.refute(sizes, sizes)
    assert sorted(seen) == list(product(range(1, 4), repeat=3))
    assert list(map(sum, seen)) == sorted(map(sum, seen))


def test_only_blamed_sorts_grow():
    frontier = Frontier({A: range(1, 9), B: range(1, 9)})
    for size in range(1, 5):
        sizes = frontier.pop()
        assert sizes == {A: 1, B: size}
        frontier.refute(sizes, [B])


@pytest.mark.parametrize("backend", ["auto", "z3-euf", "kissat"])
@pytest.mark.parametrize(
    "axioms",
    [
        ["![X]: p(X)", "?[X]: ~p(X)"],
        ["![X, Y, Z]: (X = Y | Y = Z | X = Z)", "$distinct(f(a), f(b), c)"],
        ["![X]: (X = a | X = b)", "![X]: (f(X) != X & f(f(X)) != X)"],
        ["![X]: p(f(X))", "![X]: (p(X) => q(X))", "~q(f(c))"],
        ["a = b", "f(a) != f(b)"],
    ],
    ids=["no functions", "at most two", "domain closure", "stratified", "ground"],
)
def test_a_bound_proves_that_there_is_no_model(axioms, backend):
    assert mfinder.solve(fof(*axioms), backend=backend).status == "Unsatisfiable"


@pytest.mark.parametrize(
    "axioms",
    [
        ["![X, Y]: (s(X) = s(Y) => X = Y)", "![X]: s(X) != z"],
        # Each inferred sort has finitely many ground terms, but the three must be equally large.
        [
            "![X, Y, U, V]: (g(X, Y) = g(U, V) => (X = U & Y = V))",
            "![X]: (p(g(a, X)) | ~p(g(b, X)))",
            "a != b",
        ],
    ],
    ids=["successor", "pairing"],
)
def test_running_out_of_sizes_proves_nothing(axioms):
    assert mfinder.solve(fof(*axioms), max_size=7).outcome == "none-in-bounds"


def test_a_limit_below_the_bound_proves_nothing():
    problem = fof("$distinct(a, b, c)", "![X]: (p(X) | q(X))")
    assert mfinder.solve(problem, max_size=2).status == "GaveUp"
    assert mfinder.solve(fof("![X, Y]: X = Y"), min_size=2).status == "GaveUp"


def test_sizes_beyond_the_bound_are_searched_when_asked_for():
    result = mfinder.solve(fof("p(a)", "![X]: (p(X) | q(X))"), size=5)
    assert (result.model.sizes, result.minimal) == ({"$i": 5}, False)


TWO_SORTS = (
    "(declare-sort A 0) (declare-sort B 0) (declare-const a A) (assert (forall ((x A)) (= x x)))"
)


@pytest.mark.parametrize(
    ("scope", "options", "sizes"),
    [
        ("", {"size": 3}, (3, 3)),
        ("", {"size": {"B": 4}}, (1, 4)),
        ("", {"size": {"*": 2, "B": 4}}, (2, 4)),
        ("", {"min_size": 3, "max_size": {"A": 2}}, (1, 3)),
        ('(set-info :exact-scope "(A 2) (|B| 3)")', {}, (2, 3)),
        ('(set-info :nonexact-scope "(A 2)")', {}, (1, 1)),
        ('(set-info :exact-scope "(A 2)")', {"size": 5}, (5, 5)),
    ],
)
def test_size_options(scope, options, sizes):
    assert tuple(mfinder.solve(smtlib(scope + TWO_SORTS), **options).model.sizes.values()) == sizes


@pytest.mark.parametrize(
    "options",
    [
        {"size": {"C": 2}},
        {"size": 0},
        {"size": 10**20},
        {"size": 2.5},
        {"min_size": 3, "max_size": 2},
        {"backend": "x"},
        {"symmetry": "x"},
        {"timeout": -1},
        {"disable": "x"},
        {"jobs": 0},
    ],
)
def test_wrong_options_are_usage_errors(options):
    with pytest.raises(mfinder.InputError) as caught:
        mfinder.solve(smtlib(TWO_SORTS), **options)
    assert caught.value.status == "UsageError"


def test_many_sorts_grow_only_where_they_must():
    sorts = range(12)
    text = "".join(
        f"tff(t, type, s{n}: $tType). tff(t, type, f{n}: s{n} > s{n}). tff(a, axiom, ![X: s{n}]: (f{n}(X) != X & f{n}(f{n}(X)) != X))."
        for n in sorts
    )
    result = mfinder.solve(tptp(text), smallest=True)
    assert (set(result.model.sizes.values()), result.minimal) == ({3}, True)


@pytest.mark.parametrize(
    "axioms",
    [
        ["$false", "![X]: f(X) != X"],
        ["p(a)", "~q(a)", "![X]: (p(X) => (q(X) & p(f(X))))"],
    ],
)
def test_a_refutation_that_blames_no_sort_holds_for_all_sizes(axioms):
    assert mfinder.solve(fof(*axioms), timeout=20).status == "Unsatisfiable"


def test_a_model_is_not_minimal_if_a_limit_hid_a_smaller_one():
    problem = smtlib("""(declare-sort A 0) (declare-sort B 0)
        (assert (or (exists ((x A) (y A)) (distinct x y)) (exists ((w B) (x B) (y B) (z B)) (distinct w x y z))))""")
    limited, free = (
        mfinder.solve(problem, smallest=True, **o) for o in ({"max_size": {"A": 1}}, {})
    )
    assert (limited.model.sizes, limited.minimal) == ({"A": 1, "B": 4}, False)
    assert (free.model.sizes, free.minimal) == ({"A": 2, "B": 1}, True)


def test_smallest_gives_no_model_past_a_size_that_was_too_large():
    def attempt(_, sizes):
        if list(sizes.values()) == [2, 1]:
            raise TooLarge("for this test")
        return (yield from real(_, sizes))

    problem = smtlib("""(declare-sort A 0) (declare-sort B 0)
        (assert (or (exists ((x A) (y A)) (distinct x y)) (exists ((x B) (y B) (z B)) (distinct x y z))))""")
    real = SatRoute.attempt
    with patch.object(SatRoute, "attempt", attempt):
        assert mfinder.solve(problem, smallest=True, jobs=1).status == "MemoryOut"


RECORDS = """(declare-sort U 0) (declare-datatype R ((none) (pair (left U) (right Bool))))
    (declare-const c R) (declare-const d R) (declare-const u U) (declare-fun f (R) U) (declare-fun p (R) Bool)"""


@given(st.data(), thresholds())
def test_numbering_a_records_values_loses_no_size(data, forced):
    declared = smtlib(RECORDS)
    drawn = data.draw(st.lists(formulas(declared.signature, depth=2), min_size=2, max_size=5))
    problem = declared.rewritten([*declared.assertions, *(Assertion("drawn", f) for f in drawn)])
    limits = {"max_size": 2, "smallest": True}
    with forced():
        answer = search_here(problem, disable="decide", **limits)
    plain = search_here(problem, symmetry="none", disable="decide,cores,cliques", **limits)
    assert getattr(answer, "total", None) == getattr(plain, "total", None)


def test_many_sorts_do_not_grow_one_step_at_a_time():
    """Sort k must have exactly 1 + k mod 3 elements, which no clique or bound shows."""
    parts = []
    for k in range(24):
        xs = [f"x{n}" for n in range(1 + k % 3)]
        bound = " ".join(f"({x} S{k})" for x in xs)
        cycle = f"(f{k} " * len(xs) + "x0" + ")" * len(xs)
        covered = " ".join(f"(= x0 {f'(f{k} ' * n}y{')' * n})" for n in range(len(xs)))
        parts.append(f"(declare-sort S{k} 0) (declare-fun f{k} (S{k}) S{k})")
        parts.append(
            f"(assert (forall ({bound} (y S{k})) (and (= {cycle} x0) (or false {covered}))))"
        )
        if xs[1:]:
            parts.append(f"(assert (forall ((y S{k})) (distinct (f{k} y) y)))")
    result = mfinder.solve(smtlib(" ".join(parts)), jobs=1)
    assert list(result.model.sizes.values()) == [1, 2, 3] * 8
    assert len(result.refuted) < 24


def test_a_model_with_room_has_the_elements_that_a_dropped_formula_names():
    x, y, z = (Variable(name, sort) for name, sort in zip("XYZ", (A, A, B), strict=True))
    names_the_third = mfinder.predicate("pure", A)(mfinder.Element(A, 2))
    r = mfinder.predicate("r", A, A)
    is_single = Forall([x, y], ((x == y) | r(x, y)) & ((x == y) | ~r(x, y)))
    problem = Problem.of(names_the_third, is_single, Forall([z], mfinder.predicate("q", B)(z)))
    # The search with room goes first, and no other helper comes between.
    with patch.dict(THRESHOLDS, {"room.head_start": -(10**9)}):
        answer = search_here(problem, max_size=4, disable="guesses,few,bold")
    assert isinstance(answer, Exhausted)
