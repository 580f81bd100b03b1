"""SMT-LIB scripts run as scripts."""

import json

import pytest

SCRIPT = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const p Bool)
(assert (= p (= a b)))
(get-model) (echo "one ""moment"" please")
(push 1) (assert (not p)) (check-sat) (get-value (p (= a   a) b)) (check-sat-assuming (p)) (get-model) (pop 1)
(check-sat) (get-model) (get-proof) (exit) (check-sat)"""


def test_each_command_gets_its_response(mfinder, file):
    ran = mfinder(file(SCRIPT, "a.smt2"), "--format", "smtlib")
    assert ran.code == 0
    assert ran.out.splitlines() == [
        '(error "no model is available")',
        '"one ""moment"" please"',
        "sat",
        "((p false) ((= a a) true) (b (as @U_1 U)))",
        "unsat",
        '(error "no model is available")',
        "sat",
        "(",
        "  ; cardinality of U is 1",
        "  (define-fun a () U (as @U_0 U))",
        "  (define-fun b () U (as @U_0 U))",
        "  (define-fun p () Bool true)",
        ")",
        "unsupported",
    ]


def test_json_is_one_object_with_the_earlier_answers_inside(mfinder, file):
    result = json.loads(mfinder(file(SCRIPT, "a.smt2"), "--format", "json").out)
    assert [r["outcome"] for r in (*result["earlier"], result)] == ["model", "no-model", "model"]


def test_a_single_question_is_followed_by_its_model(mfinder, file):
    ran = mfinder(file("fof(a, axiom, 'not')."), "--format", "smtlib")
    assert ran.out == "sat\n(\n  ; cardinality of $i is 1\n  (define-fun not_1 () Bool true)\n)\n"


def test_running_out_of_sizes_is_unknown(mfinder, file):
    ran = mfinder(file("fof(a, axiom, ![X]: f(X) != X)."), "--format", "smtlib", "--size", 1)
    assert (ran.code, ran.out) == (1, "unknown\n")


def test_an_error_is_a_response_too(mfinder, file):
    ran = mfinder(file('(assert "a")', "a.smt2"), "--format", "smtlib")
    assert ran.code == 2
    assert ran.out.endswith(':1:9: not supported: strings (""a"")")\n')


def test_print_success(mfinder, file):
    text = "(set-option :print-success true) (declare-const p Bool) (check-sat) (get-value (p))"
    assert (
        mfinder(file(text, "a.smt2"), "--format", "smtlib").out
        == "success\nsuccess\nsat\n((p false))\n"
    )


@pytest.mark.parametrize("format", ["smtlib", "tptp", "json"])
def test_check_takes_the_last_of_several_answers(mfinder, file, format):
    script = file(
        """(declare-sort U 0) (declare-const a U) (declare-const b U)
        (push 1) (assert (distinct a b)) (check-sat) (get-model) (pop 1)
        (assert (forall ((x U)) (= x a))) (check-sat) (get-model)""",
        "a.smt2",
    )
    assert (
        mfinder("check", script, file(mfinder(script, "--format", format).out, "model")).code == 0
    )


def test_get_value_takes_printed_values(mfinder, file):
    script = "(declare-sort U 0) (declare-const a U) (check-sat) (get-value ((= a (as @U_0 U)))) (get-value ((as @U_7 U)))"
    lines = mfinder(file(script, "a.smt2"), "--format", "smtlib").out.splitlines()
    assert lines[1:] == ["(((= a (as @U_0 U)) true))", '(error "the model has no such value")']
