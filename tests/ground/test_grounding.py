from unittest.mock import patch

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pysat.formula import CNF
from pysat.solvers import Minisat22

from mfinder.ground import instances
from mfinder.ground.candidate import Candidate
from mfinder.ground.dimacs import ground_clauses, write_dimacs
from mfinder.ground.layout import Layout
from mfinder.ground.patterns import Patterns
from mfinder.logic.terms import expand_quantifiers
from mfinder.passes.clausify import clausify
from mfinder.passes.flatten import flatten
from mfinder.testing import Interpretations, formulas, signatures
from tests.support import clause_sets, fof, models


def solutions(layout, patterns, constraints):
    """The interpretations that the DIMACS file's models stand for, as numbers."""
    cnf = CNF(
        from_string="".join(write_dimacs(layout, ground_clauses(layout, patterns, constraints)))
    )
    atoms = [
        a
        for s in layout.signature.symbols
        for a in range(layout.tables[s].start, layout.tables[s].stop)
    ]
    found = []
    with Minisat22(bootstrap_with=[*cnf.clauses, *([a, -a] for a in atoms)]) as solver:
        while solver.solve():
            truth = np.array([0, *solver.get_model()]) > 0
            tables = Candidate(layout, truth, np.array([], int)).interpretation().tables
            rows = {name: table.values.reshape(1, *table.shape) for name, table in tables.items()}
            found.append(Interpretations(layout.signature, layout.sizes, rows, 1).numbers()[0])
            solver.add_clause([-a if truth[a] else a for a in atoms] or [-1])
    return sorted(found)


@given(clause_sets(extended=True, limit=200), st.sampled_from([8, 1 << 18]))
def test_the_ground_clauses_have_exactly_the_problems_models(case, block):
    problem, sizes = case
    patterns = [Patterns().of(clause) for clause in flatten(problem).problem.formulas]
    with patch.object(instances, "_BLOCK_LITERALS", block):
        found = solutions(Layout(problem.signature, sizes), patterns, [])
    assert found == list(models(problem, sizes).numbers())


@given(signatures(limit=200), st.data())
def test_any_extended_formula_can_be_a_constraint(case, data):
    signature, sizes = case
    formula = data.draw(formulas(signature, sizes, depth=2))
    found = solutions(Layout(signature, sizes), [], [expand_quantifiers(formula, sizes)])
    assert found == list(Interpretations.all(signature, sizes).models(formula).numbers())


def test_blocks_stay_small_however_many_instances_there_are():
    problem = clausify(fof("![X, Y, Z, W]: (p(X, Y) | p(Z, W))")).then(flatten).problem
    layout = Layout(problem.signature, {problem.signature.sorts[0]: 40})
    (batch,) = instances.batches(map(Patterns().of, problem.formulas), layout)
    sizes = [len(block) for block, _ in batch.instances(layout.given())]
    assert sum(sizes) == 40**4
    assert max(sizes) < 40**4 / 10
