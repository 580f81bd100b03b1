import json
from itertools import combinations

import pytest
from hypothesis import given, settings

import mfinder
from mfinder import Ledger, Problem
from mfinder.symmetry.schemes.combining import break_symmetries, schemes_of
from mfinder.teaching import counting
from mfinder.teaching.facts import THESIS
from mfinder.testing import problems, signatures, strength
from tests.support import PROBLEMS, fof, header_options, models, named, smtlib, tptp


@given(signatures(sorts=2, size=4, limit=20_000, booleans=True))
def test_counts_agree_with_brute_force(case):
    signature, sizes = case
    ledger, choice = (
        Ledger(sizes),
        THESIS if all(mfinder.BOOL not in s.args for s in signature.symbols) else "none",
    )
    formulas = [c.formula for c in break_symmetries(schemes_of(choice), signature, ledger)]
    expected = strength(choice, signature, sizes)
    assert counting.interpretations(signature, sizes) == expected.interpretations
    assert counting.orbit_count(signature, ledger) == expected.orbits
    assert counting.survivors(signature, sizes, formulas) == expected.survivors


@pytest.mark.parametrize("formula", ["![X]: (p(X) | ~p(X))", "?[X]: p(X)"])
def test_a_unary_predicate_on_six_elements(formula):
    facts = mfinder.explain(fof(formula), size=6).to_json()
    assert (facts["interpretations"], facts["orbits"], facts["surviving"]) == (64, 7, 7)


def test_a_latin_square_has_three_sorts_and_the_constraints_of_section_7_2():
    facts = mfinder.explain(mfinder.load(PROBLEMS / "latin_square.p"), size=9).to_json()
    assert [sort["positions"] for sort in facts["inferred_sorts"]] == [
        ["entry|1"],
        ["entry|2"],
        ["entry|0"],
    ]
    assert (facts["declared_group_order"], facts["group_order"]) == (362_880, 362_880**3)
    assert facts["constraints"] == [
        {"scheme": "drd", "formula": " ∨ ".join(f"entry(e1, e{k}) = e{v}" for v in range(1, k + 1))}
        for k in range(1, 10)
    ]
    assert (facts["interpretations"], facts["surviving"]) == (9**81, 9**72 * 362_880)
    assert facts["result"]["outcome"] == "model"


def test_each_merge_names_its_formula():
    facts = mfinder.explain(
        fof("![X]: (p(X) => q(X))", "r(c)", "![X]: (q(X) | r(X) | p(X))"), size=2
    ).to_json()
    assert [(merge["formula"], set(merge["positions"])) for merge in facts["merges"]] == [
        ("a1", {"p|1", "q|1"}),
        ("a2", {"r|1", "c|0"}),
        ("a3", {"q|1", "r|1"}),
    ]


PARTLY_GIVEN = {"sorts": {"$i": ["a", "b"]}, "functions": {"f": {"entries": [["a", "b"]]}}}
WHOLLY_GIVEN = {"sorts": {"$i": ["a", "b"]}, "predicates": {"p": {"table": [True, False]}}}


@pytest.mark.parametrize(
    ("problem", "options", "introduction"),
    [
        (fof("![X]: ?[Y]: p(X, Y)"), {"size": 2}, "sk1 is a Skolem symbol"),
        (fof("![X]: ?[Y]: p(X, Y)", "?[X]: ~p(X, X)"), {"size": 2}, "Each of sk1 and sk2 is a Skolem symbol"),
        (fof("p(sk1)", "?[X]: ~p(X)"), {"size": 2}, "sk2 is a Skolem symbol"),
        (fof("![X]: f(X) != X"), {"structure": PARTLY_GIVEN}, "clue1_1 is a given relation"),
        (fof("p(c)"), {"structure": WHOLLY_GIVEN}, "p_1 is a copy of p"),
        (smtlib("(declare-const a Int) (declare-const b Int) (assert (< 0 a b 4))"), {}, "table1_1 is a given table"),
    ],
)  # fmt: skip
def test_a_new_symbol_is_introduced_where_it_is_first_named(problem, options, introduction):
    explanation = mfinder.explain(problem, **options)
    name = introduction.removeprefix("Each of ").split()[0]
    for shown in (explanation.to_text(), explanation.to_html()):
        assert shown.index(name) == shown.index(introduction) + introduction.index(name)
        assert shown.count(name) > 1


def test_the_users_own_symbols_are_not_introduced():
    assert "New symbols" not in mfinder.explain(fof("p(sk1)"), size=2).to_text()


def test_the_predicates_of_splitting_are_introduced():
    text = mfinder.explain(mfinder.load(PROBLEMS / "algebras/semigroup.in"), size=2).to_text()
    assert text.index("named split with a number") < text.index("split1")


def test_what_cannot_be_counted_is_said_to_be_so():
    explanation = mfinder.explain(fof("![X, Y, Z]: f(X, Y, Z) = X"), size=16)
    assert explanation.to_json()["surviving"] is explanation.to_json()["interpretations"] is None
    assert "too many to count" in explanation.to_text()


def test_long_lists_are_folded():
    explanation = mfinder.explain(fof(*(f"p{n}(c)" for n in range(30))), size=1)
    assert "… and 22 more" in explanation.to_text()
    assert "a30" not in explanation.to_text()
    assert "a30" in explanation.to_text(folded=False)


@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.*")), ids=lambda path: path.name)
def test_every_problem_has_a_small_page(path):
    explanation = mfinder.explain(mfinder.load(path), **header_options(path) or {"size": 3})
    assert explanation.result.outcome not in ("error", "unknown")
    assert len(explanation.to_html().encode()) < 1_000_000
    assert json.dumps(explanation.to_json())
    assert "added on the way to clauses" not in explanation.to_html()  # each kind has its meaning


@settings(max_examples=settings().max_examples // 4)
@given(problems(limit=300, depth=1, symbols=2))
def test_a_core_has_no_model_and_nothing_to_spare(case):
    problem, sizes = case
    denial = Problem.of(~mfinder.And(*problem.formulas[:2]), name="denial").assertions[0]
    problem = problem.rewritten([*problem.assertions, type(denial)("denial", denial.formula)])
    core = mfinder.solve(problem, size=named(sizes), core=True, jobs=1).core
    blamed = [each for each in problem.assertions if each.name in core.formulas]
    assert core.minimal
    assert not models(problem.rewritten(blamed), sizes)
    assert all(
        models(problem.rewritten(rest), sizes) for rest in combinations(blamed, len(blamed) - 1)
    )


def test_a_core_does_not_lean_on_the_whole_problems_symmetry_constraints():
    problem = fof("![X]: f(X) != X", "p(a)", "![X]: f(f(X)) = X", "q")
    assert mfinder.solve(problem, size=3, core=True).core.formulas == ("a1", "a3")
    assert mfinder.explain(problem, size=3).to_json()["core"] == ["a1", "a3"]


def test_a_core_for_every_size_and_what_is_never_in_one():
    theorem = tptp('fof(x, axiom, p("a")). fof(y, axiom, q). fof(goal, conjecture, "a" != "b").')
    assert mfinder.solve(theorem, core=True).to_json()["core"] == ["goal"]
    lights = smtlib(
        "(declare-datatype C ((r) (g))) (declare-const c C) (assert (distinct c r)) (assert true) (assert (distinct c g))"
    )
    assert mfinder.solve(lights, core=True).core.formulas == ("assertion 1", "assertion 3")
    assert mfinder.solve(fof("p"), core=True).core is None


def test_a_core_that_is_not_proved_minimal_says_so():
    endless = "(![X]: (r(X, f(X)) & ~r(X, X)) & ![X, Y, Z]: ((r(X, Y) & r(Y, Z)) => r(X, Z)))"
    core = mfinder.solve(fof(endless, "![X]: X = c"), core=True, jobs=1).core
    assert (core.formulas, core.minimal) == (("a1", "a2"), False)


def test_a_core_says_whether_it_holds_only_within_the_bounds():
    infinite = fof("p", "~p", "![X, Y]: (f(X) = f(Y) => X = Y)", "![X]: f(X) != z")
    result = mfinder.solve(infinite, core=True, max_size=4, jobs=1).to_json()
    assert (result["outcome"], result["core"]) == ("no-model", ["a3", "a4"])
    assert result["core_outcome"] == "none-in-bounds"
    square = smtlib("(declare-const x Int) (assert (<= 0 x 3)) (assert (= (* x x) 49))")
    assert "alone allows no model within the bounds" in mfinder.explain(square).to_text()


def test_a_core_for_every_size_is_minimal_whatever_the_least_size():
    assert mfinder.solve(fof("![X, Y]: X = Y", "a != b"), core=True, min_size=2).core.minimal


def test_formulas_of_one_name_are_told_apart_in_a_core():
    explanation = mfinder.explain(tptp("fof(a, axiom, p). fof(a, axiom, q). fof(a, axiom, ~p)."))
    assert explanation.to_text().endswith("  a (1 of 3)  p\n  a (3 of 3)  ¬p")


def test_truth_values_are_never_relabelled():
    facts = mfinder.explain(smtlib("(declare-fun p (Bool) Bool)")).to_json()
    assert (facts["interpretations"], facts["orbits"], facts["surviving"]) == (4, 4, 4)


def test_a_given_range_is_counted_whole():
    problem = smtlib("(declare-fun f (Int) Bool) (assert (f 0))")
    assert mfinder.explain(problem, int_range="0..2").to_json()["interpretations"] == 8


@pytest.mark.parametrize(("symmetry", "claims"), [("symbols", False), ("predicates", True)])
def test_a_page_says_that_no_orbit_is_lost_only_if_none_is(symmetry, claims):
    page = mfinder.explain(fof("p | q", "?[X]: r(X)"), size=2, symmetry=symmetry).to_html()
    assert ("No orbit" in page) == ("one survivor for each orbit" in page) == claims


def test_a_symbol_with_more_arguments_than_an_array_has_axes():
    wide = fof(f"p({', '.join('a' * 70)})")
    assert mfinder.explain(wide, size=1).to_json()["interpretations"] == 2
