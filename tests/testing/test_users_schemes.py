"""The kit says when it has tested nothing, and an exception in a user's scheme is theirs."""

import sys
import traceback

import pytest

import mfinder
from mfinder.testing import Strength, UnsoundScheme, UntestedScheme, check_scheme, strength

MAGMA = mfinder.parse("formulas(a). x * x != x. end_of_list.")
TWO_SORTS = mfinder.parse("(declare-sort A 0) (declare-sort B 0) (declare-fun f (A) B)").signature


def idempotent(signature, ledger):
    for f in signature.functions:
        if f.name == "*":
            yield from (f(a, a) == a for a in ledger.fresh(f.result)[:1])


def first_square(signature, ledger):
    for f in signature.functions:
        if f.name == "*" and (fresh := ledger.fresh(f.result)):
            allowed = [*ledger.spent(f.result), *fresh[:2]]
            yield mfinder.Or(*(f(fresh[0], fresh[0]) == b for b in allowed))


@pytest.mark.parametrize("scheme", [idempotent, ["constants", idempotent], lambda *_: []])
def test_a_scheme_that_never_speaks_fails(scheme):
    with pytest.raises(UntestedScheme, match=r"never gave a constraint.*signature="):
        check_scheme(scheme, examples=20)


def test_a_given_signature_is_tried():
    with pytest.raises(UnsoundScheme) as caught:
        check_scheme(idempotent, signature=MAGMA.signature)
    assert caught.value.lost.sizes == {"$i": 2}
    assert check_scheme(first_square, signature=MAGMA.signature, examples=30) is None
    with pytest.raises(UntestedScheme, match="first_square"):
        check_scheme(first_square, signature=TWO_SORTS, examples=30)


@pytest.mark.parametrize(
    "text",
    [
        "(declare-const p Bool)",
        "(declare-sort A 0) (declare-fun f (A Bool Int) A) (declare-const n Int)",
        "(declare-datatype D ((a) (b) (c) (d) (e) (f) (g))) (declare-fun h (D) D)",
        "".join(f"(declare-sort S{n} 0) (declare-const c{n} S{n})" for n in range(12)),
        "(declare-sort A 0) (declare-fun f (A A A A A A A A A) A)",
    ],
)
def test_any_problems_signature_will_do(text):
    assert check_scheme("constants", signature=mfinder.parse(text).signature, examples=15) is None


@pytest.mark.parametrize("scheme", ["none", []])
def test_no_scheme_is_sound(scheme):
    assert check_scheme(scheme, examples=5) is None


@pytest.mark.parametrize("scheme", ["symbols", "constants,ground"])
def test_detected_schemes_are_left_out_with_a_warning(scheme):
    with pytest.warns(UserWarning, match="needs a problem"):
        check_scheme(scheme, examples=5)


def test_strength_takes_sizes_as_solve_does():
    a, b = TWO_SORTS.sorts
    assert strength("none", TWO_SORTS, 2) == Strength(4, 2, 4)
    for sizes in ({"A": 3, "B": 2}, {"*": 2, "A": 3}, {a: 3, b: 2}, {a: 3, "*": 2}):
        assert strength("none", TWO_SORTS, sizes) == Strength(8, 2, 8)


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [({"A": 2}, "a size for B"), ({"*": 2, "C": 2}, "size for C"), (0, "from 1 up")],
)
def test_strength_names_a_wrong_size(sizes, cause):
    with pytest.raises(mfinder.InputError, match=cause):
        strength("none", TWO_SORTS, sizes)


def dividing(signature, ledger):
    yield 1 / 0


def leaving(signature, ledger):
    sys.exit("enough")


def misapplying(signature, ledger):
    return [signature.functions[0]()]


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("scheme", "line"), [(dividing, "1 / 0"), (leaving, "sys.exit")])
def test_solve_returns_the_users_traceback(scheme, line, jobs):
    result = mfinder.solve(MAGMA, size=2, jobs=jobs, symmetry=scheme)
    assert result.status == "Error"
    assert result.message.startswith(f"the symmetry scheme {scheme.__name__} raised an exception")
    assert __file__ in result.message and line in result.message
    assert "mfinder itself" not in result.message


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda scheme: list(mfinder.models(MAGMA, size=2, symmetry=scheme)), RuntimeError),
        (lambda scheme: mfinder.explain(MAGMA, size=2, symmetry=scheme), ZeroDivisionError),
        (lambda scheme: strength(scheme, MAGMA.signature, 2), ZeroDivisionError),
        (check_scheme, ZeroDivisionError),
    ],
    ids=["models", "explain", "strength", "check_scheme"],
)
def test_the_others_raise_with_the_users_traceback(call, kind):
    with pytest.raises(kind) as raised:
        call(dividing)
    shown = "".join(traceback.format_exception(raised.value))
    assert "the symmetry scheme dividing" in shown and "yield 1 / 0" in shown


def test_a_misused_symbol_is_traced_to_the_scheme():
    with pytest.raises(mfinder.InputError) as raised:
        mfinder.solve(MAGMA, size=2, symmetry=misapplying)
    shown = "".join(traceback.format_exception(raised.value))
    assert "the symmetry scheme misapplying" in shown and "functions[0]()" in shown
