"""The kit can fail: it catches each of these tempting schemes, with a small counterexample."""

from itertools import pairwise, product

import pytest

import mfinder
from mfinder import And, Implies, Not, Or
from mfinder.symmetry.schemes.constants import constants
from mfinder.symmetry.schemes.predicates import predicates
from mfinder.testing import UnsoundScheme, check_scheme


def without_the_ledger(signature, ledger):
    return constants(signature, ledger) + predicates(signature, ledger)


def strong_range_on_one_sort(signature, ledger):
    for f in signature.functions:
        if f.args == (f.result,):
            fresh = ledger.fresh(f.result)
            allowed = ledger.spent(f.result)
            return [Or(*(f(a) == b for b in fresh[:i] + allowed)) for i, a in enumerate(fresh, 1)]
    return []


def ladder_on_pairs(signature, ledger):
    for p in signature.predicates:
        if len(p.args) == 2 and p.args[0] is p.args[1]:
            pairs = product(ledger.fresh(p.args[0]), repeat=2)
            return [Implies(p(*later), p(*earlier)) for earlier, later in pairwise(pairs)]
    return []


def ladder_on_two_rows(signature, ledger):
    for p in signature.predicates:
        if len(set(p.args)) == len(p.args) == 2:
            rows, columns = ledger.fresh(p.args[0])[:2], ledger.fresh(p.args[1])
            return [
                Implies(p(a, later), p(a, earlier))
                for a in rows
                for earlier, later in pairwise(columns)
            ]
    return []


def dreschers_chain(last_link):
    """Rules 5.1 to 5.7 for the swap of two elements. c(i) says that the order is violated."""

    def scheme(signature, ledger):
        for p in signature.predicates:
            if len(p.args) == 1 and len(fresh := ledger.fresh(p.args[0])) > 1:
                atoms = [p(element) for element in fresh]
                images = [atoms[1], atoms[0], *atoms[2:]]
                c = last_link
                for i in reversed(range(1, len(atoms))):
                    c = (atoms[i - 1] | ~images[i - 1]) & ((atoms[i] & ~images[i]) | c)
                return [Not(atoms[0] & ~images[0]), Not(c)]
        return []

    return scheme


@pytest.mark.parametrize(
    ("scheme", "arities", "elements"),
    [
        (without_the_ledger, [0, 1], 2),
        (strong_range_on_one_sort, [1], 2),
        (ladder_on_pairs, [2], 2),
        (ladder_on_two_rows, [2], 4),
        (dreschers_chain(last_link=And()), [1], 2),
    ],
    ids=[
        "no ledger",
        "strong range on A → A",
        "ladder on A × A",
        "two rows",
        "rule 5.7 as printed",
    ],
)
def test_is_caught_on_the_smallest_signature(scheme, arities, elements):
    with pytest.raises(UnsoundScheme, match="reject every relabelling") as caught:
        check_scheme(scheme)
    lost = caught.value.lost
    assert sorted(len(symbol.args) for symbol in lost.signature.symbols) == arities
    assert sum(lost.sizes.values()) == elements


def test_rule_5_7_is_sound_once_the_fact_is_dropped():
    assert check_scheme(dreschers_chain(last_link=Or()), examples=200) is None


def test_a_scheme_that_ignores_spent_elements_passes_only_on_pure_problems():
    def careless(signature, ledger):
        return constants(signature, mfinder.Ledger(ledger.sizes))

    check_scheme(careless, examples=100, extended=False)
    with pytest.raises(UnsoundScheme, match="these elements spent"):
        check_scheme(careless, examples=100)


def test_an_unsound_scheme_really_loses_the_model():
    problem = mfinder.parse("fof(a, axiom, ~p(c) & ?[X]: (p(X) & ![Y]: (p(Y) => X = Y))).")

    def first_c_then_p(signature, ledger):
        c, p = (next(s for s in signature.symbols if s.name == name) for name in "cp")
        first, second = ledger.fresh(c.result)
        return [c() == first, Implies(p(second), p(first))]

    assert mfinder.solve(problem, size=2).outcome == "model"
    assert mfinder.solve(problem, size=2, symmetry=first_c_then_p).model is None
