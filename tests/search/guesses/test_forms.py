"""The guesses of a form, against brute force."""

from itertools import product
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mfinder.logic.model import Model
from mfinder.logic.problem import Assertion, Problem, Signature
from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Or, Symbol, Variable
from mfinder.search.guesses.affine import Affine, AffineSearch
from mfinder.search.guesses.cocycles import Extensions, random_solutions
from mfinder.search.guesses.modules import integers_modulo, modules, vector_space, vectors
from mfinder.search.guesses.piecewise import PiecewiseSearch
from mfinder.search.slices import advance
from mfinder.testing import Interpretations
from tests.support import is_model

SORT = Sort("S")
MUL = Symbol("mul", [SORT, SORT], SORT)
X, Y = Variable("X", SORT), Variable("Y", SORT)
A, B = Symbol("a", [], SORT), Symbol("b", [], SORT)


def terms(*leaves):
    return st.recursive(st.sampled_from(leaves), lambda t: st.builds(MUL, t, t), max_leaves=5)


LAWS = st.builds(lambda a, b, c: MUL(a, b) == c, *[terms(X, Y)] * 3)
GOALS = st.builds(lambda a, b: a != b, *[terms(A(), B())] * 2)


def clauses_of(*literals, symbols=(MUL, A, B)):
    return Problem(Signature((SORT,), symbols), tuple(Assertion("a", Or(e)) for e in literals))


def with_every_witness(tables):
    size = len(tables[0])
    rows = np.indices((len(tables), size, size)).reshape(3, -1)
    a, b = rows[1:].astype(np.int16)
    cells = {"mul": np.array(tables, np.int16)[rows[0]], "a": a, "b": b}
    return Interpretations(Signature((SORT,), (MUL, A, B)), {SORT: size}, cells, rows.shape[1])


def pairs_table(base, a, b, c, prime):
    """The piecewise affine operation, by its definition."""
    elements = list(product(range(len(base)), range(prime)))
    return [
        [base[x][y] * prime + (a[x][y] * s + b[x][y] * t + c[x][y]) % prime for y, t in elements]
        for x, s in elements
    ]


@pytest.mark.parametrize("make", [make for _, make in modules(64)])
def test_coefficients_are_linear_maps(make):
    module = make()
    times, plus = module.times[:100], module.plus
    assert (plus[0] == range(module.size)).all()
    assert (times[:, plus] == plus[times[:, :, None], times[:, None, :]]).all()
    if "field" in module.name:
        assert (module.times[1:, 1:] != 0).all()


@pytest.mark.parametrize(("prime", "dimension", "classes"), [(2, 2, 6), (3, 2, 12), (2, 3, 14)])
def test_one_matrix_leads_each_similarity_class(prime, dimension, classes):
    module = vector_space(prime, dimension)
    assert len(module.leading) == classes
    assert len({module.similarity_class([matrix]) for matrix in module.leading}) == classes
    assert len({module.similarity_class([m]) for m in range(len(module.times))}) == classes


@given(LAWS, GOALS, st.sampled_from([*map(integers_modulo, (2, 3, 4)), vector_space(2, 2)]))
def test_an_affine_model_is_found_exactly_if_there_is_one(law, goal, module):
    plus, times = module.plus, module.times
    choices = product(times, times, range(module.size))
    tables = [plus[plus[a[:, None], b], c] for a, b, c in choices]
    clauses = clauses_of(law, goal)
    found = advance(AffineSearch(clauses).attempt(module), inf)
    assert (found is not None) == with_every_witness(tables).satisfy(law, goal).any()
    assert found is None or is_model(clauses, Model(clauses.signature, found))


SQUARES = vectors(2, 4).reshape(-1, 2, 2).tolist()


@pytest.fixture(scope="module")
def piecewise_magmas():
    tables = np.array([pairs_table(*parts, 2) for parts in product(SQUARES, repeat=4)], np.int16)
    return Interpretations(Signature((SORT,), (MUL,)), {SORT: 4}, {"mul": tables}, len(tables))


@pytest.mark.parametrize(
    "law", [MUL(MUL(Y, X), MUL(X, Y)) == MUL(X, Y), MUL(X, MUL(Y, Y)) == MUL(Y, X)]
)
def test_a_piecewise_model_is_found_exactly_if_there_is_one(law, piecewise_magmas):
    lawful = with_every_witness(piecewise_magmas.models(law).tables["mul"])
    a, b = A(), B()
    sides = [a, MUL(a, a), MUL(a, b), MUL(b, a), MUL(MUL(b, a), MUL(a, b)), MUL(a, MUL(b, b))]
    for goal in (left != right for left, right in product(sides[:3], sides)):
        clauses = clauses_of(law, goal)
        found = advance(PiecewiseSearch(clauses, 2, is_linear=False).attempt(2), inf)
        assert (found is not None) == lawful.satisfy(goal).any()
        assert found is None or is_model(clauses, Model(clauses.signature, found))


@given(LAWS, GOALS, st.sampled_from([2, 3]), st.integers(1, 2), st.booleans())
@settings(max_examples=40)
def test_a_piecewise_model_is_a_model(law, goal, prime, base, is_linear):
    clauses = clauses_of(law, goal)
    found = advance(PiecewiseSearch(clauses, prime, is_linear).attempt(base), inf)
    assert found is None or is_model(clauses, Model(clauses.signature, found))
    if advance(AffineSearch(clauses).attempt(integers_modulo(prime)), inf):
        assert found is not None or base > 1 or is_linear


@given(LAWS.filter(lambda law: law.free), st.sampled_from([integers_modulo(3), vector_space(2, 2)]))
@settings(max_examples=30)
def test_the_cocycles_are_the_shifts_that_keep_the_law(law, module):
    laws = clauses_of(law, symbols=(MUL,))
    bases = Interpretations.all(laws.signature, {SORT: 2}).models(law)
    fibres = list(advance(AffineSearch(laws).survivors(module), inf))[-1:]
    for base, fibre in product(list(bases)[-1:], fibres):
        linear = Affine(module, {MUL: np.append(fibre.parameters[MUL][:2], 0)})
        extensions = Extensions(laws, base.interpretation, linear)
        shifts = vectors(module.modulus, extensions.unknowns)
        tables = [Model(laws.signature, extensions.model(shift)) for shift in shifts]
        expected = shifts[Interpretations.of(tables).satisfy(law)]
        found = advance(extensions.random_cocycles(5000, np.random.default_rng(0)), inf)
        assert np.unique(found, axis=0).tolist() == expected.tolist()


@given(st.sampled_from([2, 3, 5]), st.lists(st.lists(st.integers(0, 4), min_size=3, max_size=3)))
def test_the_solutions_of_a_linear_system(prime, rows):
    system = np.array(rows, dtype=np.int16).reshape(-1, 3) % prime
    found = advance(random_solutions(system, prime, 3000, np.random.default_rng(0)), inf)
    expected = [
        vector for vector in vectors(prime, 3).tolist() if not (system @ vector % prime).any()
    ]
    assert np.unique(found, axis=0).tolist() == expected
