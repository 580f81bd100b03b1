from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mfinder import And, Model, Or, Sort, constants, forall, predicate, variables
from mfinder.logic import evaluation, tables
from mfinder.logic.checking import find_violation
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.tables import DenseTable, SparseTable
from mfinder.testing import Interpretations, formulas, interpretations, signatures
from tests.support import fof


@pytest.mark.parametrize("few, rows, dense", [(256, 1 << 16, 10**6), (1, 4, 10**6), (1, 16, 1)])
@given(st.data())
def test_agrees_with_the_definition_of_truth(few, rows, dense, data):
    """Tiny thresholds make small formulas take the paths that are meant for large ones."""
    signature, sizes = data.draw(signatures(limit=None, arity=3, booleans=True))
    model = data.draw(interpretations(signature, sizes))
    formula = data.draw(formulas(signature, sizes, depth=4, booleans=True))
    expected = Interpretations.of([model]).satisfy(formula)[0]
    listed = {n: t.sparse() if t.shape else t for n, t in model.interpretation.tables.items()}
    interpretation = Interpretation(sizes, listed) if dense == 1 else model.interpretation
    with (
        patch.multiple(evaluation, _FEW=few, _ROWS=rows),
        patch.object(tables, "DENSE_CELLS", dense),
    ):
        assert Evaluator(interpretation).value(formula) == expected


def test_a_clause_with_forty_variables_is_a_join():
    sort = Sort("A")
    edge, xs = predicate("edge", sort, sort), variables(" ".join(f"x{n}" for n in range(40)), sort)
    path = And(*map(edge, xs, xs[1:]))
    upwards = DenseTable.of((30, 30), [[a < b for b in range(30)] for a in range(30)])
    evaluator = Evaluator(Interpretation({sort: 30}, {"edge": upwards}))
    assert evaluator.value(forall(xs, ~path))
    assert not evaluator.value(forall(xs[:30], ~And(*map(edge, xs[:29], xs[1:]))))


def test_a_huge_table_is_joined_by_its_entries():
    sort = Sort("A")
    xs, (c,) = variables(" ".join(f"x{n}" for n in range(50)), sort), constants("c", sort)
    wide = predicate("wide", *[sort] * 50)
    table = SparseTable((3,) * 50, {(1,) * 50: 1, (0,) * 49 + (1,): 1}, 0)
    evaluator = Evaluator(Interpretation({sort: 3}, {"wide": table, "c": DenseTable.of((), 1)}))
    assert evaluator.value(forall(xs, wide(*xs) >> Or(*(x == c for x in xs))))
    assert not evaluator.value(forall(xs, wide(*xs) >> And(*(x == c for x in xs))))


def test_a_violation_names_the_formula_and_the_values():
    problem = fof("![X]: r(X, X)", "![X]: (r(X, X) => ![Y]: (r(X, Y) => r(Y, X)))")
    (sort,) = problem.signature.sorts
    interpretation = Interpretation({sort: 2}, {"r": DenseTable.of((2, 2), [1, 0, 1, 1])})
    violation = find_violation(problem, interpretation)
    model = Model(problem.signature, interpretation)
    assert violation.describe(model) == "a2 is false for X = e2, Y = e1"
    assert (
        find_violation(Problem(problem.signature, problem.assertions[:1]), interpretation) is None
    )
