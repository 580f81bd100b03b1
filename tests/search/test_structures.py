"""Model expansion agrees with brute force, whatever the schemes make of the data's symmetries."""

from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mfinder
from mfinder import Ledger, Model
from mfinder.logic import tables
from mfinder.search.answers import Exhausted, Found
from mfinder.testing import Interpretations, act, domain_permutations
from tests.support import (
    PROBLEMS,
    expansions,
    fof,
    representatives_here,
    search_here,
    smtlib,
    thresholds,
)

COLOURING = mfinder.load(PROBLEMS / "colouring.p")
SCHEMES = ["auto", "none", "lex", "constants,functions,drd,predicates,lex", "lex,precedence"]
SCHEMES += ["symbols", "ground", "precedence,symbols,ground"]


@settings(max_examples=settings().max_examples * 3)
@given(
    expansions(),
    st.sampled_from(SCHEMES),
    st.sampled_from(["auto", "auto", "z3-euf", "kernel"]),
    thresholds(),
    st.booleans(),
)
def test_solving(case, symmetry, backend, lowered, sparse):
    problem, structure, everything, extends, _ = case
    is_model = extends & everything.satisfy(*problem.formulas)
    with lowered(), patch.object(tables, "DENSE_CELLS", 2 if sparse else 10**6):
        answer = search_here(problem, structure=structure, symmetry=symmetry, backend=backend)
    if is_model.any():
        assert isinstance(answer, Found)
        model = Model(problem.signature, answer.interpretation)
        assert is_model[Interpretations.of([model]).numbers()[0]]
    else:
        assert answer == Exhausted(proved=False)


@pytest.mark.parametrize("backend", ["kernel", "minisat"])
@given(expansions(), st.sampled_from(["auto", "lex", "precedence,predicates,lex"]))
def test_enumerating_is_up_to_the_permutations_that_keep_the_data(backend, case, symmetry):
    problem, structure, everything, extends, masks = case
    is_model = extends & everything.satisfy(*problem.formulas)
    if is_model.sum() > 200:
        return
    # A permutation keeps the given cells if it keeps where they are, and maps extensions to such.
    shapes = tuple(mfinder.predicate(s.name, *s.args) for s in problem.signature.symbols)
    places = Interpretations(
        mfinder.Signature(problem.signature.sorts, shapes), everything.sizes, masks, 1
    )
    images = [
        image
        for permutation in domain_permutations(Ledger(everything.sizes))
        if all(
            (act(permutation, places).tables[name] == mask).all() for name, mask in masks.items()
        )
        and extends[(image := act(permutation, everything).numbers())[extends]].all()
    ]
    orbit = np.min(images, axis=0)
    found = representatives_here(problem, structure=structure, symmetry=symmetry, backend=backend)
    numbers = [
        Interpretations.of([Model(problem.signature, m.interpretation)]).numbers()[0] for m in found
    ]
    assert sorted(orbit[numbers]) == sorted(set(orbit[is_model]))
    assert sum(member.labellings for member in found) == is_model.sum()


def cycle(length):
    vertices = [f"v{n}" for n in range(length)]
    edges = [[u, vertices[n - 1], True] for n, u in enumerate(vertices)]
    return {
        "sorts": {"vertex": vertices},
        "predicates": {"edge": {"entries": edges, "default": False}},
    }


def test_a_sparse_relation_costs_its_tuples():
    result = mfinder.solve(COLOURING, structure=cycle(20_001), jobs=1)
    assert (result.model.sizes, result.minimal) == ({"vertex": 20_001, "colour": 3}, True)
    assert result.stats["clauses"] < 20 * 20_001
    assert result.model["paint"]("v7") != result.model["paint"]("v8")


def test_failing_to_extend_a_structure_proves_nothing_of_the_problem():
    loop = {"sorts": {"vertex": ["v"]}, "predicates": {"edge": {"table": [[True]]}}}
    assert mfinder.solve(COLOURING, structure=loop).outcome == "none-in-bounds"


def test_a_model_is_a_structure_and_check_holds_it_to_one():
    model = mfinder.solve(COLOURING, structure=cycle(4)).model
    assert mfinder.solve(COLOURING, structure=model).model == model
    assert mfinder.check(COLOURING, model, structure=cycle(4)) is None
    other = cycle(4)
    other["predicates"]["edge"]["entries"].append(["v0", "v2", True])
    assert mfinder.check(COLOURING, model, structure=other) == "edge(v0, v2) is given as true"
    assert "5 elements" in mfinder.check(COLOURING, model, structure=cycle(5))


def test_enumerations_may_be_listed_in_any_order_and_stay_interchangeable():
    problem = smtlib(
        "(declare-datatype C ((r) (g) (b))) (declare-fun f (C) C) (declare-const c C) (assert (= (f c) g))"
    )
    structure = {"sorts": {"C": ["b", "r", "g"]}, "functions": {"f": {"table": [0, 2, 0]}}}
    model = mfinder.solve(problem, structure=structure).model
    assert (model["c"](), model["g"]()) == ("r", "g")


def test_integers_in_a_structure():
    problem = smtlib(
        "(declare-sort T 0) (declare-fun cost (T) Int) (declare-fun bonus (Int) Int) (declare-const t T)"
        "(declare-const n Int) (assert (= 5007 (+ (cost t) (bonus n)))) (assert (<= 0 n 9))"
    )
    functions = {
        "cost": {"entries": [["x", 30], ["y", "5000"]]},
        "bonus": {"entries": [[3, 7]], "default": 1},
    }
    model = mfinder.solve(
        problem, structure={"sorts": {"T": ["x", "y"]}, "functions": functions}
    ).model
    assert (model["t"](), model["n"](), model["bonus"](10**9)) == ("y", "3", "1")


@pytest.mark.parametrize(
    ("structure", "complaint"),
    [
        ({"sorts": {"node": ["a"]}}, "no sort node; it has vertex, colour"),
        ({"predicates": {"arc": {"table": []}}}, "no symbol arc"),
        ({"functions": {"edge": {"table": []}}}, 'does not belong among the "functions"'),
        (
            {"predicates": {"edge": {"entries": []}}},
            'edge is over the sort vertex, so "sorts" must',
        ),
        ({"relations": {}}, 'not "relations"'),
        ([], "a model is an object"),
        *(
            ({"sorts": {"vertex": ["a", "b"]}, "predicates": {"edge": fields}}, complaint)
            for fields, complaint in [
                (
                    {"entries": [["a", "c", True]]},
                    'edge, entry ["a", "c", true]: "c" is not an element of vertex',
                ),
                ({"entries": [["a", "b"]]}, 'edge, entry ["a", "b"]: expected a list of 3 values'),
                ({"entries": [["a", "b", True], ["a", "b", False]]}, "another value"),
                ({"entries": [], "default": "a"}, "the default of edge"),
                ({"entries": [], "defualt": False}, 'unknown field "defualt"'),
                ({"table": [[True]]}, "edge needs lists of 2"),
                ({"entries": [], "args": ["vertex"]}, 'edge has "args"'),
            ]
        ),
    ],
)
def test_a_structure_that_does_not_fit(structure, complaint):
    with pytest.raises(mfinder.InputError) as raised:
        mfinder.solve(COLOURING, structure=structure)
    assert complaint in str(raised.value)


def test_sizes_must_agree_with_the_structure():
    with pytest.raises(mfinder.InputError, match="gives vertex 4 elements"):
        mfinder.solve(COLOURING, structure=cycle(4), size={"vertex": 5})
    assert mfinder.solve(COLOURING, structure=cycle(4), size=3).model.sizes == {
        "vertex": 4,
        "colour": 3,
    }


def test_the_sudoku():
    result = mfinder.solve(
        mfinder.load(PROBLEMS / "sudoku.smt2"), structure=PROBLEMS / "data/sudoku.json"
    )
    grid = result.model["digit"].array
    boxes = [grid[r : r + 3, c : c + 3].ravel() for r, c in product((0, 3, 6), repeat=2)]
    assert all(sorted(group) == list(range(9)) for group in (*grid, *grid.T, *boxes))


def test_data_may_lie_outside_the_unknowns_range():
    problem = smtlib(
        "(declare-const price Int) (declare-const n Int) (assert (> (* n price) 1000))"
    )
    structure = {"functions": {"price": {"entries": [[400]]}}}
    assert mfinder.solve(problem, structure=structure, int_range="0..3").model["n"]() == "3"
    assert mfinder.solve(problem, structure=structure, int_range="0..2").outcome == "none-in-bounds"


def test_open_cells_are_not_held_to_the_given_values():
    problem = smtlib(
        "(declare-sort S 0) (declare-fun f (S) Int) (assert (forall ((x S) (y S)) (=> (= (f x) (f y)) (= x y))))"
    )
    structure = {"sorts": {"S": ["a", "b"]}, "functions": {"f": {"entries": [["a", 5]]}}}
    assert mfinder.solve(problem, structure=structure).model["f"]("a") == "5"


def test_check_sees_a_changed_cell_beyond_the_range():
    problem = smtlib("(declare-fun f (Int) Int) (assert (> (f 1) 0))")
    structure = {"functions": {"f": {"entries": [[1, 4]], "default": 0}}}
    model = "((define-fun f ((x Int)) Int (ite (= x 1) 4 (ite (= x 50) 4 0))))"
    assert mfinder.check(problem, model, structure=structure) == "f(50) is given as 0"


def test_an_object_is_the_element_of_its_name():
    structure = {"sorts": {"$i": ["A", "B"]}, "predicates": {"p": {"table": [False, True]}}}
    assert mfinder.solve(fof('p("A")'), structure=structure).outcome == "none-in-bounds"
    assert mfinder.solve(fof('p("B")'), structure=structure).model['"B"']() == "B"
