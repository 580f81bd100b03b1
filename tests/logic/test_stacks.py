"""Checking many interpretations at once agrees with the definition of truth."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mfinder.logic import stacks
from mfinder.logic.stacks import Stack, require_models
from mfinder.logic.structure import Structure
from mfinder.logic.terms import closure
from mfinder.testing import Interpretations, problems
from tests.support import fof


def stacked(interpretations):
    count = len(interpretations)
    rows = {name: table.reshape(count, -1) for name, table in interpretations.tables.items()}
    return Stack(interpretations[0].interpretation, rows, count)


@given(problems(extended=True, booleans=True, limit=200), st.data())
def test_one_interpretation_that_is_no_model_is_noticed(case, data):
    problem, sizes = case
    everything = Interpretations.all(problem.signature, sizes)
    is_model = everything.satisfy(*problem.formulas)
    models, others = np.flatnonzero(is_model).tolist(), np.flatnonzero(~is_model).tolist()
    stack = stacked(everything)
    assert all(stacks._holds_in_all(closure(f), stack.only(models)) for f in problem.formulas)
    if others:
        models.insert(data.draw(st.integers(0, len(models))), data.draw(st.sampled_from(others)))
        with pytest.raises(AssertionError, match="falsifies"):
            require_models(problem, stack.only(models))


def test_a_changed_cell_of_the_data_is_noticed():
    problem = fof("p(c) | ~p(c)")
    stack = stacked(Interpretations.all(problem.signature, {problem.signature.sorts[0]: 2}))
    problem = replace(problem, structure=Structure(cells={"p": {(1,): 0}}))
    require_models(problem, stack.only(np.flatnonzero(stack.rows["p"][:, 1] == 0)))
    with pytest.raises(AssertionError, match="changes the given p"):
        require_models(problem, stack)
