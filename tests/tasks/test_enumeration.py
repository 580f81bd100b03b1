"""Enumeration gives one model of each orbit, and every labelled model once."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfinder
from mfinder import Ledger, Model
from mfinder.logic.terms import elements_in
from mfinder.testing import Interpretations, domain_permutations, orbits, problems
from tests.support import (
    PROBLEMS,
    SHARED,
    fof,
    mace4,
    named,
    representatives_here,
    smtlib,
    thresholds,
)

ROUTES = ["auto", "kernel", "minisat"]


def algebra(name):
    return mfinder.load(PROBLEMS / "algebras" / f"{name}.in")


def numbers(problem, members):
    found = [Model(problem.signature, member.interpretation) for member in members]
    return Interpretations.of(found).numbers().tolist() if found else []


@given(
    problems(extended=True, booleans=True, limit=300, depth=2),
    st.sampled_from(["auto", "none", "lex", "precedence,predicates", "symbols,ground,lex"]),
    thresholds(huge=False),
)
@pytest.mark.parametrize("backend", ROUTES)
def test_against_brute_force(backend, case, symmetry, lowered):
    symmetry = symmetry if backend == "minisat" else "auto"
    problem, sizes = case
    everything = Interpretations.all(problem.signature, sizes)
    ledger = Ledger(sizes, frozenset(elements_in(problem.formulas)))
    orbit, is_model = orbits(everything, ledger), everything.satisfy(*problem.formulas)
    with lowered():
        classes = representatives_here(
            problem, size=named(sizes), symmetry=symmetry, backend=backend
        )
        labelled = representatives_here(problem, labelled=True, size=named(sizes), backend=backend)
    assert sorted(numbers(problem, labelled)) == np.flatnonzero(is_model).tolist()
    group = len(list(domain_permutations(ledger)))
    for member, number in zip(labelled, numbers(problem, labelled), strict=True):
        assert (orbit == orbit[number]).sum() == group // member.automorphisms
    assert sorted(orbit[numbers(problem, classes)]) == sorted(set(orbit[is_model]))
    for member, number in zip(classes, numbers(problem, classes), strict=True):
        assert member.labellings == (orbit == orbit[number]).sum() == group // member.automorphisms


@pytest.mark.parametrize("backend", ["kernel", "minisat"])
@given(problems(limit=300, depth=1), st.integers(2, 3))
def test_cubes_share_out_every_model_once(backend, case, count):
    problem, sizes = case
    found = representatives_here(problem, True, count, size=named(sizes), backend=backend)
    expected = Interpretations.all(problem.signature, sizes).models(*problem.formulas)
    assert sorted(numbers(problem, found)) == list(expected.numbers())


@pytest.mark.parametrize(
    ("name", "size", "classes", "labelled"),
    [
        ("magma", 3, 3330, 19_683),
        ("semigroup", 4, 188, 3492),
        ("quasigroup", 4, 35, 576),
        ("monoid", 4, 35, 624),
        ("group", 8, 5, 22_080),
        ("poset", 5, 63, 4231),
        ("lattice", 6, 15, 6390),
        ("graph", 6, 156, 2**15),
    ],
)
@pytest.mark.parametrize("backend", ROUTES)
def test_published_counts(name, size, classes, labelled, backend):
    found = representatives_here(algebra(name), size=size, backend=backend)
    assert (len(found), sum(member.labellings for member in found)) == (classes, labelled)


def test_the_groups_of_order_8_have_their_automorphisms():
    found = mfinder.models(algebra("group"), size=8, jobs=2)
    assert sorted(model.automorphisms for model in found) == [4, 8, 8, 24, 168]


def test_skolem_witnesses_make_no_new_models():
    path = SHARED / "cases/enumeration_duplicates.p"
    problem = mfinder.load(path) if path.exists() else fof("?[L]: on(L)")
    assert len(list(mfinder.models(problem, size=3))) == 3
    assert len(list(mfinder.models(problem, size=3, labelled=True))) == 7


@pytest.mark.parametrize(
    ("text", "size", "classes", "labelled"),
    [
        ("(declare-datatype C ((r) (g) (b))) (declare-const c C)", None, 3, 3),
        (
            "(declare-sort U 0) (declare-datatype P ((pair (l U) (r U)))) (declare-const p P)",
            2,
            2,
            4,
        ),
        (
            "(declare-sort U 0) (declare-fun f (U) Int) (assert (forall ((x U)) (<= 0 (f x) 2)))",
            2,
            6,
            9,
        ),
        (
            "(declare-const x Int) (declare-const y Int) (assert (<= 0 x y 400)) (assert (= 799 (+ x y)))",
            None,
            1,
            1,
        ),
    ],
)
@pytest.mark.parametrize("backend", ROUTES)
def test_constructors_and_numbers_are_not_relabelled(text, size, classes, labelled, backend):
    found = representatives_here(smtlib(text), size=size, backend=backend)
    assert (len(found), sum(member.labellings for member in found)) == (classes, labelled)
    assert len(representatives_here(smtlib(text), True, size=size, backend=backend)) == labelled


def test_numerals_count_as_constants():
    assert (
        len(representatives_here(mace4("formulas(a). p(0) | -p(0). end_of_list."), size=3)) == 2 * 3
    )


@pytest.mark.parametrize(
    ("file", "options", "count"), [("queens", {}, 92), ("schur", {"size": 3}, 3)]
)
def test_cells_that_no_formula_reads_make_no_new_models(file, options, count):
    assert len(representatives_here(mfinder.load(PROBLEMS / f"{file}.smt2"), **options)) == count


def test_sizes_come_in_order_and_a_limit_needs_no_largest():
    sizes = [model.sizes["$i"] for model in mfinder.models(algebra("group"), limit=6)]
    assert sizes == [2, 3, 4, 4, 5, 6]
    with pytest.raises(mfinder.InputError, match="needs a size"):
        mfinder.models(algebra("group"))


def test_a_list_that_is_cut_short_says_so():
    with pytest.raises(mfinder.Incomplete) as raised:
        list(mfinder.models(algebra("magma"), size=6, timeout=0.3))
    assert raised.value.status == "Timeout"


@pytest.mark.parametrize("symmetry", ["auto", "none"])
@pytest.mark.parametrize(("int_range", "classes", "labelled"), [("0..1", 2, 4), (None, 1, 2)])
def test_a_range_that_is_asked_for_is_enumerated_whole(symmetry, int_range, classes, labelled):
    problem = smtlib(
        "(declare-sort A 0) (declare-fun f (Int) A) (declare-const a A) (assert (= (f 0) a))"
    )
    found = representatives_here(problem, size=2, int_range=int_range, symmetry=symmetry)
    assert (len(found), sum(member.labellings for member in found)) == (classes, labelled)
    assert (
        len(representatives_here(problem, labelled=True, size=2, int_range=int_range)) == labelled
    )
