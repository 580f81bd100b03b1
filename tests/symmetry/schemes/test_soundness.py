"""Every scheme keeps a member of every orbit: alone, and combined in any order."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mfinder import Element, Ledger, Signature, Sort, function, predicate
from mfinder.symmetry.schemes.combining import SCHEMES
from mfinder.testing import Strength, check_scheme, signatures, strength
from mfinder.testing.soundness import lost_orbit

A, B = Sort("A"), Sort("B")


@pytest.mark.parametrize("scheme", [*SCHEMES, "auto"])
def test_each_scheme_alone(scheme):
    assert check_scheme(scheme, examples=settings().max_examples) is None


@given(
    signatures(sorts=3, size=4, symbols=5, limit=20_000), st.permutations(list(SCHEMES)), st.data()
)
def test_any_combination_on_any_signature(case, order, data):
    signature, sizes = case
    elements = [Element(sort, index) for sort, size in sizes.items() for index in range(size)]
    spent = frozenset(
        elements[n] for n in data.draw(st.sets(st.sampled_from(range(len(elements))), max_size=2))
    )
    schemes = order[: data.draw(st.integers(2, len(order)))]
    assert lost_orbit(schemes, signature, Ledger(sizes, spent)) is None


@pytest.mark.parametrize("spent", [(), (Element(A, 1),)], ids=["pure", "extended"])
def test_every_order_of_three_on_a_signature_where_each_scheme_has_work(spent):
    symbols = (
        function("c", [], A),
        function("f", [A], A),
        function("g", [A], B),
        predicate("p", A),
    )
    for order in permutations(SCHEMES, 3):
        ledger = Ledger({A: 3, B: 2}, frozenset(spent))
        assert lost_orbit(order, Signature((A, B), symbols), ledger) is None


@pytest.mark.parametrize(
    ("scheme", "symbols", "sizes", "expected"),
    [
        ("predicates", [predicate("p", A)], {A: 6}, Strength(64, 7, 7)),
        ("constants", [function(c, [], A) for c in "uvw"], {A: 3}, Strength(27, 5, 5)),
        ("precedence", [function(c, [], A) for c in "uvwxy"], {A: 3}, Strength(243, 41, 41)),
        ("functions", [function("f", [A], A)], {A: 4}, Strength(256, 19, 96)),
        ("drd", [function("f", [A], B)], {A: 3, B: 3}, Strength(27, 3, 6)),
        ("lex", [predicate("p", A, B)], {A: 4, B: 1}, Strength(16, 5, 5)),
        ("none", [function("f", [A, A], A)], {A: 3}, Strength(19_683, 3330, 19_683)),
    ],
)
def test_strength(scheme, symbols, sizes, expected):
    assert strength(scheme, Signature(tuple(sizes), tuple(symbols)), sizes) == expected
