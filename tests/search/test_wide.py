"""Problems whose symbols have many arguments, or whose clauses read a table of facts."""

from itertools import product
from unittest.mock import patch

from hypothesis import given

from mfinder import Model, solve
from mfinder.passes.few_arguments import keep_last_arguments
from mfinder.request.options import Options
from mfinder.search.preparation import prepare, sorted_clauses
from mfinder.search.routes.encoding import Encoder
from mfinder.techniques import THRESHOLDS
from tests.support import clause_sets, fof, is_model, models

XS = [f"X{n}" for n in range(70)]


@given(clause_sets(extended=True, limit=2000))
def test_a_model_with_fewer_arguments_is_a_model(case):
    problem, sizes = case
    step = keep_last_arguments(problem, 1)
    found = models(step.problem, sizes)
    for row in range(0, len(found), len(found) // 8 + 1):
        assert is_model(problem, Model(problem.signature, step.undo(found[row].interpretation)))


def echo(place):
    """p says that one of its seventy arguments is a. They all have one sort."""
    names = ",".join(XS)
    turned = ",".join([*XS[1:], XS[0]])
    return fof(
        "a != b",
        f"![{names}]: (p({names}) <=> {XS[place]} = a)",
        f"![{names}]: (p({names}) | ~p({turned}) | {XS[place + 1]} = a)",
    )


def test_a_wide_symbol_is_guessed_to_depend_on_its_last_arguments():
    assert solve(echo(66), jobs=1).status == "Satisfiable"
    assert solve(echo(66), jobs=1, disable="few").status == "MemoryOut"


def test_a_wrong_guess_proves_nothing():
    with patch.dict(THRESHOLDS, {"few.work": 1000, "long.per_literal": 0}):
        assert solve(echo(0), jobs=1).status == "MemoryOut"


def test_a_clause_over_facts_is_grounded_in_full():
    edges = [
        f"~e(n{i},n{j})" if i == j else f"e(n{i},n{j})" for i, j in product(range(3), repeat=2)
    ]
    keeps = "![A,B,C,D,E,F,G,H]: (~e(A,B) | ~e(C,D) | ~e(E,F) | ~e(G,H) | e(t(A,C,E,G),t(B,D,F,H)))"
    problem = fof(*edges, keeps, "![X]: t(X,X,X,X) = X")

    def holds_back(**options):
        prepared = prepare(problem, sorted_clauses(problem, Options()), Options())
        sizes = prepared.inferred_sizes(dict.fromkeys(problem.signature.sorts, 3))
        encoding = Encoder(prepared.clauses, Options(**options)).encode(sizes, lazily=True)
        return encoding.eager_instances == THRESHOLDS["lazy.instances"]

    assert holds_back(disable="facts") and not holds_back()
    assert solve(problem, jobs=1).model.sizes == {"$i": 3}
