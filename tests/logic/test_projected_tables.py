"""A table that ignores some arguments means the same as its full form, in use and on paper."""

import json
from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfinder
from mfinder.formats.smtlib.model_writer import write_model
from mfinder.formats.source import Source
from mfinder.formats.text import write_text
from mfinder.formats.tptp.model_reader import read_interpretation
from mfinder.formats.tptp.model_writer import write_interpretation
from mfinder.logic import extents, tables
from mfinder.logic.evaluation import Evaluator
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import BOOL
from mfinder.logic.tables import DenseTable, projected, widened
from mfinder.logic.terms import in_order
from mfinder.testing import problems
from tests.support import fof, is_model, models


@given(st.lists(st.tuples(st.integers(1, 3), st.booleans()), max_size=5), st.randoms())
def test_every_form_has_the_same_cells(axes, random):
    shape = [size for size, _ in axes]
    places = [place for place, (_, is_read) in enumerate(axes) if is_read]
    read = [shape[place] for place in places]
    core = DenseTable.of(read, random.choices(range(3), k=int(np.prod(read))))
    with patch.object(tables, "SMALL_CELLS", 0):
        wide = widened(core, places, shape)
    forms = [wide, wide.dense(), wide.sparse()]
    for table in [*forms, *map(projected, forms)]:
        for cell in product(*map(range, shape)):
            assert table.lookup(cell) == core.lookup([cell[place] for place in places])
    assert set(projected(wide.dense()).places) <= set(places)
    assert projected(wide.sparse()).places == projected(wide.dense()).places


@given(problems(extended=True, size=2, limit=300))
def test_the_evaluator_agrees_with_brute_force_on_projected_tables(case):
    problem, sizes = case
    every = models(problem.rewritten([]), sizes)
    for row in range(0, len(every), len(every) // 6 + 1):
        full = every[row].interpretation.tables
        narrow = Evaluator(Interpretation(sizes, {s: projected(t) for s, t in full.items()}))
        assert all(map(narrow.value, problem.formulas)) == is_model(problem, every[row])


@given(problems(extended=True, size=2, limit=300))
def test_a_join_lists_the_cells_that_trying_each_would_find(case):
    problem, sizes = case
    every = models(problem.rewritten([]), sizes)
    evaluator = Evaluator(every[len(every) // 3].interpretation)
    for formula in postorder(problem.formulas):
        if formula.sort is BOOL and (variables := in_order(formula.free)):
            with patch.multiple(extents, _MOST_DENSE_CELLS=0, _UNSPLIT_ROWS=0):
                joined = extents.extent(formula, variables, evaluator)
            assert np.array_equal(joined.dense().values, evaluator.table(formula, variables).values)


def test_a_wide_definition_that_nothing_uses_is_listed_by_its_few_tuples():
    body = "r(A,B) & r(C,D) & r(E,F) & r(G,H) & r(I,J)"
    problem = fof(
        f"![A,B,C,D,E,F,G,H,I,J]: (all(A,B,C,D,E,F,G,H,I,J) <=> ({body}))",
        "![X,Y]: (r(X,Y) <=> (X = a & Y = b))",
    )
    model = mfinder.solve(problem, size=6, jobs=1).model
    assert list(model["all"].rows()) == [(*[model["a"](), model["b"]()] * 5, True)]


def test_a_definition_too_large_to_list_is_reported():
    names = ",".join(f"X{n}" for n in range(30))
    parity = "(" * 29 + "p(X0)" + "".join(f" <=> p(X{n}))" for n in range(1, 30))
    problem = fof(f"![{names}]: (q({names}) <=> {parity})", "p(a) & ~p(b)")
    assert "too many cells to list" in mfinder.solve(problem, jobs=1).message


XS = ",".join(f"X{n}" for n in range(39))
WIDE = f"""
fof(yes, axiom, ![{XS}]: p({XS},a)).
fof(no, axiom, ![{XS}]: ~p({XS},b)).
fof(all, axiom, ![{XS}]: q({XS})).
fof(last, axiom, ![{XS},Y]: (q({XS}) => (p({XS},Y) <=> p({XS},f({XS},Y))))).
"""


def test_a_model_with_forty_arguments_is_written_and_read_back():
    problem = mfinder.parse(WIDE)
    model = mfinder.solve(problem, jobs=1).model
    for lines in (write_interpretation(model, "wide"), write_model(model)):
        written = "\n".join(lines)
        assert len(written) < 20_000
        assert mfinder.check(problem, written) is None
    assert mfinder.check(problem, model) is None
    assert "_, " * 39 in "".join(write_text(model))


@pytest.mark.parametrize("cells", [[0, 1, 0, 0], [1, 1, 0, 1]])
def test_a_predicate_is_read_back_whichever_its_default(cells):
    problem = fof(f"?[{XS}]: q({XS})")
    sizes = dict.fromkeys(problem.signature.sorts, 2)
    table = widened(DenseTable.of([2, 2], cells), [3, 20], [2] * 39)
    model = mfinder.Model(problem.signature, Interpretation(sizes, {"q": table}))
    source = Source.of("\n".join(write_interpretation(model, "wide")))
    found = read_interpretation(source, problem.signature).interpretation.tables["q"]
    assert found.places == (3, 20) and found.core.dense().values.tolist() == cells


def test_reads_in_json():
    problem = mfinder.parse(WIDE)
    model = json.loads(json.dumps(mfinder.solve(problem, jobs=1).model.to_json()))
    assert model["predicates"]["p"]["reads"] == [39]
    model["predicates"]["p"]["reads"] = [38]
    assert "is false" in mfinder.check(problem, model)
    for wrong in ([40], [2, 1], [1, 1], [True], 39):
        model["predicates"]["p"]["reads"] = wrong
        with pytest.raises(mfinder.InputError, match="must list places"):
            mfinder.check(problem, model)


@pytest.mark.parametrize("size, reads", [(120, None), (400, (0,))])
def test_only_a_model_too_long_to_write_leaves_arguments_out(size, reads):
    problem = fof("?[X, Y, Z]: q(X, Y, Z)")
    sizes = dict.fromkeys(problem.signature.sorts, size)
    table = widened(DenseTable.of([size], [x % 3 == 0 for x in range(size)]), [0], [size] * 3)
    model = mfinder.Model(problem.signature, Interpretation(sizes, {"q": table}))
    assert model["q"].reads == reads
