"""Each pass keeps what it claims to keep, and its undo gives a model of the problem before it."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given

from mfinder import Model
from mfinder.passes import distribute as distribution
from mfinder.passes import naming
from mfinder.passes.booleans import separate_booleans
from mfinder.passes.clauses import is_literal
from mfinder.passes.clausify import clausify
from mfinder.passes.distribute import distribute
from mfinder.passes.flatten import flatten
from mfinder.passes.ground_terms import name_ground_terms
from mfinder.passes.miniscope import miniscope
from mfinder.passes.naming import name_shared_subformulas
from mfinder.passes.nnf import negation_normal_form
from mfinder.passes.pure import eliminate_pure
from mfinder.passes.simplify import simplify
from mfinder.passes.skolem import skolemise
from mfinder.passes.sort_inference import infer_sorts
from mfinder.passes.split import split_clauses
from mfinder.testing import Interpretations, problems
from mfinder.testing.brute_force import count_interpretations
from tests.support import clause_sets, is_model, models

ON_FORMULAS = [negation_normal_form, name_shared_subformulas, miniscope, skolemise, distribute]
ON_CLAUSES = [simplify, eliminate_pure, infer_sorts, name_ground_terms, flatten]


def check(apply, problem, sizes):
    step = apply(problem)
    new_sizes = {sort: sort.size or sizes[sort.declared] for sort in step.problem.signature.sorts}
    assume(count_interpretations(step.problem.signature, new_sizes) <= 100_000)
    before, after = models(problem, sizes), models(step.problem, new_sizes)
    assert bool(before) == bool(after)
    for row in range(0, len(after), len(after) // 12 + 1):
        assert is_model(problem, Model(problem.signature, step.undo(after[row].interpretation)))
    if step.keeps_every_model:
        reducts = Interpretations(problem.signature, sizes, after.tables, len(after))
        assert np.array_equal(np.unique(reducts.numbers()), before.numbers())
    return step.problem


@pytest.mark.parametrize("place", range(len(ON_FORMULAS)), ids=[p.__name__ for p in ON_FORMULAS])
@given(problems(extended=True, size=2, limit=300))
def test_each_stage_of_clause_form(place, case):
    problem, sizes = case
    # The least thresholds, or small formulas would never be named.
    with patch.object(naming, "_COPIED_LITERALS", 1), patch.object(distribution, "_PRODUCT", 1):
        for earlier in ON_FORMULAS[:place]:
            problem = earlier(problem).problem
        assume(count_interpretations(problem.signature, sizes) <= 100_000)
        check(ON_FORMULAS[place], problem, sizes)


@given(problems(extended=True, booleans=True, size=2, limit=100, depth=2))
def test_separating_booleans(case):
    check(separate_booleans, *case)


@given(problems(extended=True, booleans=True, size=2, limit=100, depth=2))
def test_clause_form_as_a_whole(case):
    clauses = check(clausify, *case)
    assert all(is_literal(literal) for clause in clauses.formulas for literal in clause.args)


@pytest.mark.parametrize("apply", ON_CLAUSES)
@given(clause_sets(extended=True, limit=2000))
def test_passes_on_clauses(apply, case):
    check(apply, *case)


@given(clause_sets(extended=True, size=2, limit=100, literals=3))
def test_splitting(case):
    problem, sizes = case
    flat = flatten(problem).problem
    split = check(split_clauses, flat, sizes)
    widest = [max((len(c.free) for c in p.formulas), default=0) for p in (split, flat)]
    assert widest[0] <= widest[1]
