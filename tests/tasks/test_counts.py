"""What enumeration counts: numbers stay fixed, unread cells do not count, nor do techniques."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mfinder import And, Or, Problem
from mfinder.logic.arithmetic import Numeral, Operator
from mfinder.request.options import SWITCHES
from mfinder.testing import problems
from tests.integers import A, P, value
from tests.support import mace4, named, representatives_here, smtlib, thresholds

SWITCHED_OFF = st.lists(st.sampled_from(SWITCHES), unique=True, min_size=2)
TABLES = "(declare-fun p (Int) Bool) (declare-fun q (Int Int) Bool) (declare-fun f (Int) Int)"


def counts(problem, **options):
    found = representatives_here(problem, **options)
    return len(found), sum(member.labellings for member in found)


@given(problems(extended=True, booleans=True, limit=200, depth=2), SWITCHED_OFF, thresholds(False))
def test_no_technique_changes_a_count(case, disable, lowered):
    problem, sizes = case
    with lowered():
        without = counts(problem, size=named(sizes), disable=disable)
    assert without == counts(problem, size=named(sizes))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(declare-datatype C ((r) (g) (b))) (declare-const c C)", (3, 3)),
        ("(declare-datatype C ((r) (g))) (declare-datatype P ((pair (l C) (m C)))) (declare-const p P)", (4, 4)),
        ("(declare-fun p (Int) Bool) (declare-const c Int) (assert (<= 0 c 1)) (assert (p (* 4 c)))", (4, 4)),
    ],
)  # fmt: skip
@given(SWITCHED_OFF)
def test_nor_with_datatypes_or_integers(text, expected, disable):
    assert counts(smtlib(text), disable=disable) == expected


@given(st.sets(st.integers(0, 3), min_size=1), st.data())
def test_the_cells_that_count_are_those_that_some_model_reads(allowed, data):
    def argument():
        factor, offset = (Numeral(data.draw(st.integers(0, 2))) for _ in range(2))
        return Operator.ADD(Operator.MULTIPLY(factor, A()), offset)

    reads = [P(argument()) for _ in range(data.draw(st.integers(1, 3)))]
    literals = [data.draw(st.sampled_from([read, ~read])) for read in reads]
    formula = Or(*(A() == Numeral(n) for n in allowed)) & data.draw(st.sampled_from([And, Or]))(
        *literals
    )

    def cells_at(a):
        return {value(read.args[0], {"a": lambda: a}, {}) for read in reads}

    def count(a, cells):
        tables = (dict(zip(cells, row, strict=True)) for row in product([0, 1], repeat=len(cells)))
        return sum(bool(value(formula, {"a": lambda: a, "p": t.get}, {})) for t in tables)

    possible = [a for a in allowed if count(a, cells_at(a))]
    readable = set().union(*map(cells_at, possible))
    found = representatives_here(Problem.of(formula), disable=data.draw(SWITCHED_OFF))
    assert len(found) == sum(count(a, readable) for a in possible)


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        ("(and (p 0) (p 5))", 1),
        ("(or (p 0) (p 5))", 3),
        ("(and (q 0 1) (q 1 0))", 1),
        ("(forall ((x Int)) (=> (<= 0 x 3) (p (* 2 x))))", 1),
        ("(forall ((x Int)) (=> (and (<= 0 x 4) (distinct x 2)) (p x)))", 1),
        ("(forall ((x Int) (y Int)) (=> (and (<= 0 x) (< x y) (<= y 3)) (q x y)))", 1),
        ("(exists ((x Int)) (and (<= 0 x 4) (= (mod x 2) 0) (p x)))", 7),
        ("(and (p (f 9)) (or (= (f 9) 0) (= (f 9) 7)))", 4),
    ],
)
def test_cells_that_no_formula_reads(formula, count):
    problem = smtlib(f"{TABLES} (assert {formula})")
    assert counts(problem) == (count, count)
    assert len(representatives_here(problem, labelled=True, parts=2)) == count


def test_an_unread_cell_singles_out_no_element():
    problem = smtlib("(declare-sort U 0) (declare-fun g (Int) U) (assert (= (g 0) (g 2)))")
    (member,) = representatives_here(problem, size=3)
    assert (member.automorphisms, member.labellings) == (2, 3)


def test_data_beyond_the_range_adds_no_cell_to_count():
    problem = smtlib("(declare-fun p (Int) Bool) (declare-const c Int) (assert (p c))")
    structure = {"functions": {"c": {"entries": [[6]]}}}
    assert counts(problem, structure=structure, int_range="0..1") == (4, 4)


@pytest.mark.parametrize("flag", ["arithmetic", "integer_ring", "order_domain"])
@pytest.mark.parametrize("more", ["", "die + 0 = die + 0."])
def test_under_mace4s_flags_the_elements_are_numbers(flag, more):
    more = "die < 0 | -(die < 0)." if more and flag == "order_domain" else more
    problem = mace4(f"set({flag}). formulas(a). die != 0. die != 6. {more} end_of_list.")
    assert counts(problem, size=7) == (5, 5)
