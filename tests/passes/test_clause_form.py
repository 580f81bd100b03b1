"""The shapes and sizes of what the passes give."""

import pytest

from mfinder.passes.clausify import clausify
from mfinder.passes.flatten import flatten
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.pure import eliminate_pure
from tests.support import fof, shown, split_clauses


def literals(formula):
    return sum(len(clause.args) for clause in clausify(fof(formula)).problem.formulas)


def nested(template, depth):
    formula = "p0"
    for n in range(1, depth):
        formula = template.format(n=n, inner=formula)
    return formula


@pytest.mark.parametrize(
    "template",
    [
        "(p{n} <=> {inner})",
        "((p{n} & q{n}) | {inner})",
        "(p{n} | (q{n} & {inner}))",
        "(![X]: (r{n}(X) <~> {inner}))",
    ],
)
def test_clause_form_is_linear(template):
    assert literals(nested(template, 2000)) < 11 * literals(nested(template, 200))


def test_miniscoping_narrows_skolem_functions():
    clauses = clausify(fof("![X]: ?[Y]: (p(X) & q(Y))", "![X, Z]: ?[Y]: (r(X, Y) | p(Z))")).problem
    assert sorted(shown(clauses)) == ["p(X)", "p(Z) ∨ r(X, sk2(X))", "q(sk1)"]


def test_new_names_avoid_the_users():
    assert shown(clausify(fof("?[X]: sk1(X)")).problem) == ["sk1(sk2)"]


def test_ground_terms_are_named_once():
    step = clausify(fof("![X]: p(f(a), X)", "q(g(f(a)))")).then(name_ground_terms)
    assert shown(step.problem) == ["p(term1, X)", "f(a) = term1", "q(term2)", "g(term1) = term2"]


@pytest.mark.parametrize(
    ("clause", "flat"),
    [
        ("![X]: p(f(X), f(X))", "f(X1) ≠ X2 ∨ p(X2, X2)"),
        ("![X]: f(X) = g(X)", "g(X1) ≠ X2 ∨ f(X1) = X2"),
        ("![X]: f(X) != g(X)", "f(X1) ≠ X2 ∨ g(X1) ≠ X2"),
    ],
)
def test_flattening_shares_variables(clause, flat):
    (result,) = clausify(fof(clause)).then(flatten).problem.formulas
    assert len(result.free) == 2
    assert len(result.args) == len(flat.split("∨"))


def test_splitting_narrows_associativity_and_chains():
    chain = " | ".join(f"r(X{n}, X{n + 1})" for n in range(30))
    variables = ", ".join(f"X{n}" for n in range(31))
    for axiom, widest in [
        ("![X, Y, Z]: f(f(X, Y), Z) = f(X, f(Y, Z))", 5),
        (f"![{variables}]: ({chain})", 2),
    ]:
        step = clausify(fof(axiom)).then(flatten).then(split_clauses)
        assert max(len(clause.free) for clause in step.problem.formulas) == widest


def test_one_pure_predicate_uncovers_another():
    step = clausify(fof("p | ~q", "q | r(c)", "~r(c) | r(d)", "~r(d) | r(c)")).then(eliminate_pure)
    assert [symbol.name for symbol in step.problem.signature.predicates] == ["r"]
