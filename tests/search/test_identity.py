"""Renaming symbols and sorts changes no answer, even to the names that the passes would make."""

from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mfinder
from mfinder import BOOL, Element, Signature, Sort, Symbol
from mfinder.logic.names import Names
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Apply, Quantifier, Variable
from mfinder.search.answers import Found
from tests.support import expansions, fof, representatives_here, search_here, smtlib, thresholds

SORTS_OF_THE_PASSES = ["$truth", "2 values", "0..1", "A_1", "A_2", "B_1"]


def names_made_by(work):
    made = {}

    def recording(method):
        def record(supply, stem):
            made[name := method(supply, stem)] = None
            return name

        return record

    with patch.multiple(Names, numbered=recording(Names.numbered), like=recording(Names.like)):
        outcome = work()
    return outcome, list(made)


def renamed(problem, structure, symbol_names, sort_names):
    def sort(old):
        return old if old is BOOL else Sort(sort_names[old.name])

    def symbol(old):
        return Symbol(symbol_names[old.name], map(sort, old.args), sort(old.result))

    def variable(old):
        return Variable(old.name, sort(old.sort))

    def rename(node, args):
        match node:
            case Variable():
                return variable(node)
            case Element():
                return Element(sort(node.sort), node.index)
            case Apply():
                return symbol(node.head)(*args)
            case Quantifier():
                return type(node)(map(variable, node.head), *args)
        return node.with_args(args)

    old = problem.signature
    signature = Signature(tuple(map(sort, old.sorts)), tuple(map(symbol, old.symbols)))
    assertions = tuple(replace(a, formula=fold(a.formula, rename)) for a in problem.assertions)
    data = {
        section: {
            (sort_names if section == "sorts" else symbol_names)[name]: value
            for name, value in entries.items()
        }
        for section, entries in structure.items()
    }
    return mfinder.Problem(signature, assertions), data


def drawn_names(data, things, pool):
    names = [thing.name for thing in things]
    choices = data.draw(st.permutations([name for name in pool if name not in names]))
    return {name: name for name in names} | dict(zip(names, choices, strict=False))


@settings(max_examples=settings().max_examples * 3)
@given(expansions(), st.sampled_from(["auto", "z3-euf"]), thresholds(huge=False), st.data())
def test_renaming_changes_no_answer(case, backend, lowered, data):
    problem, structure, everything, extends, _ = case
    count = (extends & everything.satisfy(*problem.formulas)).sum()
    with lowered():
        _, made = names_made_by(lambda: search_here(problem, structure=structure))
        problem, structure = renamed(
            problem,
            structure,
            drawn_names(data, problem.signature.symbols, made),
            drawn_names(data, problem.signature.sorts, SORTS_OF_THE_PASSES),
        )
        answer = search_here(problem, structure=structure, backend=backend)
        assert isinstance(answer, Found) == (count > 0)
        if count < 50:
            assert len(representatives_here(problem, labelled=True, structure=structure)) == count


def test_a_given_symbol_keeps_its_name_after_it_is_copied():
    structure = {"sorts": {"$i": ["x", "y"]}, "functions": {"term1": {"entries": [["x"]]}}}
    problem = fof("term1 != f(c)", "p(f(c)) & ~p(c)")
    model = mfinder.solve(problem, structure=structure, jobs=1).model
    assert (model["term1"](), model["c"](), model["f"]("x")) == ("x", "x", "y")


@pytest.mark.parametrize(
    ("declarations", "formula"),
    [
        ("(declare-datatype C ((sk1) (term1)))", "(exists ((x C)) (distinct x sk1))"),
        ("(declare-const limits Bool)", "(not limits)"),
        ("(declare-const limits Bool)", "limits"),
        ("(declare-sort |1..2| 0)", "(forall ((x |1..2|) (y |1..2|)) (= x y))"),
    ],
)
@pytest.mark.parametrize("backend", ["auto", "z3-euf"])
def test_other_names_of_the_passes(declarations, formula, backend):
    text = f"{declarations} (declare-const n Int) (assert (< 0 n 3)) (assert {formula})"
    assert isinstance(search_here(smtlib(text), backend=backend), Found)
