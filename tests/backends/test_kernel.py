"""The kernel beside the SAT route, on problems too large for brute force, and uncompiled."""

from collections import Counter
from contextlib import contextmanager
from itertools import islice
from math import factorial
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mfinder
from mfinder.backends import kernel
from mfinder.backends.kernel.core import arrays
from mfinder.backends.kernel.core.orderly import Orderly
from mfinder.backends.kernel.core.search import Search
from mfinder.logic.errors import TooLarge
from mfinder.request.options import Options
from mfinder.search.answers import Found
from mfinder.tasks.enumeration.blocking import BlockingListing
from mfinder.tasks.enumeration.orderly import OrderlyCubes
from mfinder.tasks.enumeration.subproblems import Subproblem, blocks
from mfinder.techniques import THRESHOLDS
from mfinder.testing import problems
from tests.support import (
    PROBLEMS,
    command,
    fof,
    mace4,
    models,
    named,
    representatives_here,
    search_here,
    thresholds,
)


def algebra(name):
    return mfinder.load(PROBLEMS / "algebras" / f"{name}.in")


def formulas(text, flags=""):
    return mace4(f"{flags} formulas(a). {text} end_of_list.")


def automorphisms(problem, **options):
    return Counter(each.automorphisms for each in representatives_here(problem, **options))


def terms(leaves, forms):
    def extend(below):
        return st.builds(
            lambda form, *args: form.format(*args), st.sampled_from(forms), below, below
        )

    return st.recursive(st.sampled_from(leaves), extend, max_leaves=4)


def clauses(term, relations):
    literal = st.builds("{} {} {}".format, term, st.sampled_from(relations), term)
    clause = st.lists(literal, min_size=1, max_size=2).map(" | ".join)
    return st.lists(clause, min_size=1, max_size=3).map(lambda each: ". ".join(each) + ".")


LAWS = clauses(terms(list("xyzxyc"), ["({} * {})", "({} * {})", "g({})"]), ["=", "=", "=", "!="])
SUMS = clauses(
    terms(
        [*"xab012", "domain_size"],
        ["f({})", "abs({})", "(- {})", "min({}, {})", "max({}, {})"]
        + [f"({{}} {sign} {{}})" for sign in ("+", "*", "/", "mod")],
    ),
    ["=", "!=", "<", "<="],
)


def test_it_is_compiled():
    assert command("--version").stdout.endswith("The search kernel is compiled.\n")


@given(LAWS, st.integers(2, 4), thresholds(huge=False))
def test_laws_have_the_models_that_the_sat_route_finds(laws, size, lowered):
    problem = formulas(f"(x * y) * z = x * (y * z). g(g(x)) = x. {laws}")
    with lowered():
        answer = search_here(problem, size=size, backend="kernel")
    ours = automorphisms(problem, size=size, backend="kernel")
    assert isinstance(answer, Found) == bool(ours)
    if ours.total() < 150:
        assert ours == automorphisms(problem, size=size, backend="minisat")


@given(SUMS)
def test_arithmetic_agrees_with_its_tables(text):
    problem = formulas(text, "set(arithmetic).")
    ours = representatives_here(problem, size=3, backend="kernel")
    assert len(ours) == len(representatives_here(problem, size=3, backend="minisat"))
    assert isinstance(search_here(problem, size=3, backend="kernel"), Found) == bool(ours)


class Checked(np.ndarray):
    """In C, a negative index does not count from the end."""

    def __getitem__(self, index):
        assert not isinstance(index, int | np.integer) or index >= 0
        return super().__getitem__(index)

    def __setitem__(self, index, value):
        assert not isinstance(index, int | np.integer) or index >= 0
        super().__setitem__(index, value)


@contextmanager
def uncompiled():
    checked = SimpleNamespace(
        zeros=lambda *args: np.zeros(*args).view(Checked),
        full=lambda *args: np.full(*args).view(Checked),
        intc=np.longlong,
        longlong=np.longlong,
        ubyte=np.ubyte,
    )
    plain = SimpleNamespace(Search=Search, Orderly=Orderly)
    with patch.object(kernel, "compiled", lambda: plain), patch.object(arrays, "np", checked):
        yield


@settings(max_examples=settings().max_examples // 2)
@given(problems(extended=True, booleans=True, limit=100, depth=2), st.booleans())
def test_uncompiled_and_with_bounds_checks(case, restarts):
    problem, sizes = case
    with uncompiled(), patch.dict(THRESHOLDS, {"kernel.stalled": 0 if restarts else 10**9}):
        found = representatives_here(problem, size=named(sizes), backend="kernel")
        answer = search_here(problem, size=named(sizes), backend="kernel", disable="decide")
    assert sum(each.labellings for each in found) == len(models(problem, sizes))
    assert isinstance(answer, Found) == bool(found)


def test_uncompiled_on_nested_terms_and_numbers():
    with uncompiled():
        assert automorphisms(algebra("group"), size=4, backend="kernel") == {2: 1, 6: 1}
        squares = formulas("a * a + b * b = c * c. a > 0. a < b.", "set(arithmetic).")
        assert len(representatives_here(squares, size=6, backend="kernel")) == 1


@pytest.mark.parametrize(
    ("problem", "size", "count"),
    [
        (algebra("group"), 16, 14),
        (algebra("semigroup"), 5, 1915),
        (algebra("lattice"), 8, 222),
        (fof("![X]: f(f(X)) = X"), 24, 13),
        (fof("![X, Y]: (f(X) = f(Y) => X = Y)"), 12, 77),
        (fof("![X]: ?[Y]: (X != Y & r(X, Y) & r(Y, X) & ![Z]: (r(X, Z) => Z = Y))"), 14, 1),
    ],
)
def test_known_counts(problem, size, count):
    assert len(representatives_here(problem, size=size, backend="kernel")) == count


def test_automorphisms_beyond_64_bits():
    found = representatives_here(fof("![X]: (p(X) | ~p(X))"), size=30, backend="kernel")
    assert sorted(each.automorphisms for each in found)[-1] == factorial(30)
    assert sum(each.labellings for each in found) == 2**30


def test_the_data_may_move_whole_classes():
    ring = [[f"v{n}", f"v{(n + step) % 6}", True] for n in range(6) for step in (1, 5)]
    hexagon = {
        "sorts": {"$i": [f"v{n}" for n in range(6)]},
        "predicates": {"edge": {"entries": ring, "default": False}},
    }
    beads = fof("![X]: (edge(X, X) => red(X))")
    ours = automorphisms(beads, structure=hexagon, backend="kernel")
    assert ours.total() == 13  # bracelets
    assert ours == automorphisms(beads, structure=hexagon, backend="minisat")


@pytest.mark.parametrize("parts", [2, 5])
def test_cubes_need_no_removal_of_copies(parts):
    found = representatives_here(algebra("semigroup"), parts=parts, size=5)
    assert (len(found), sum(each.labellings for each in found)) == (1915, 183_732)


def test_the_work_is_shared_out_though_the_sat_route_has_no_room():
    no_room = patch.object(BlockingListing, "_load", side_effect=TooLarge("no room"))
    with no_room, patch.dict(THRESHOLDS, {"orderly.trial": 0}):
        assert automorphisms(algebra("group"), parts=2, size=6) == {2: 1, 6: 1}


def test_a_worker_with_no_kernel_refuses_its_cubes():
    problem = algebra("semigroup")
    half = Subproblem({problem.free_sorts[0]: 3}, labelled=False, cubes=OrderlyCubes(0, 0, 2))
    no_kernel = patch.object(kernel, "is_compiled", lambda: False)
    with no_kernel, pytest.raises(mfinder.InputError, match="not compiled on every worker"):
        list(blocks(problem, Options(size=3), half))


def test_workers_cut_the_same_cubes_though_their_logarithms_differ():
    """Numpy's last bit depends on the processor. A node with one open cell is just at the cut."""
    problem, log2, listed = fof("![X]: f(X) = f(X)"), np.log2, []
    for first, towards in enumerate([-np.inf, np.inf]):
        half = Subproblem({problem.free_sorts[0]: 4}, False, cubes=OrderlyCubes(2.0, first, 2))
        with patch.object(np, "log2", lambda x, to=towards: np.nextafter(log2(x), to)):
            found = blocks(problem, Options(size=4), half)
            listed += [model for block in found for model in block.models]
    assert len({tuple(model.tables["f"].values) for model in listed}) == len(listed) == 19


def test_the_sat_route_takes_over_where_the_kernel_is_lost():
    """The kernel reaches the contradiction last, and again after every choice of the table."""
    clauses = [f"{a}p(X, Y, X) | {b}q(X, Y, X)" for a in ("", "~") for b in ("", "~")]
    problem = fof("![X, Y]: f(X, Y) = f(X, Y)", f"?[X, Y]: (X != Y & ({') & ('.join(clauses)}))")
    assert list(mfinder.models(problem, size=6, timeout=None)) == []


@pytest.mark.parametrize(
    ("text", "flags", "size"),
    [
        ("e * x = x. x' * x = e. (x * y) * z = x * (y * z). a * b != b * a.", "", 24),
        ("a * a + b * b = c * c. 30 < a. a < b.", "set(arithmetic).", 56),
    ],
)
def test_large_domains(text, flags, size):
    options = {} if flags else {"size": size}
    result = mfinder.solve(formulas(text, flags), timeout=None, jobs=1, **options)
    assert result.model.sizes == {"$i": size}


def test_the_limits_hold_inside_it():
    problem = algebra("semigroup")
    with pytest.raises(mfinder.Incomplete) as raised:
        list(mfinder.models(problem, size=12, backend="kernel", timeout=0.5))
    assert raised.value.status == "Timeout"
    first, again = (list(islice(mfinder.models(problem, size=7), 300)) for _ in range(2))
    assert first == again


def test_with_no_compiler_the_sat_route_does_it_all():
    with patch.multiple(kernel, is_compiled=lambda: False, compiled=None):
        assert automorphisms(algebra("group"), size=4) == {2: 1, 6: 1}
        assert mfinder.solve(formulas("a + a = 6.", "set(arithmetic).")).model["a"]() == "3"
        with pytest.raises(mfinder.InputError, match="kernel is not compiled"):
            mfinder.solve(algebra("group"), backend="kernel")
