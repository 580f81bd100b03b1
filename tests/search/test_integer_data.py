"""Given data and integers together, against an oracle that lists every table."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mfinder
from mfinder import And, Problem
from mfinder.search.answers import Exhausted, Found
from tests.integers import A, B, F, P, formulas, value
from tests.support import search_here, smtlib, thresholds

SOUGHT = range(2)


@st.composite
def data_for(draw, symbols):
    """For each symbol: its given cells, and its default if the table is whole."""
    numbers, data = st.integers(-1, 3), {}
    for symbol in symbols:
        values = st.booleans() if symbol.is_predicate else numbers
        cells = st.tuples(*[numbers] * len(symbol.args))
        default = draw(st.none() | st.none() | values) if symbol.args else None
        data[symbol] = draw(st.dictionaries(cells, values, max_size=2)), default
    return data


def structure_of(data):
    structure = {"functions": {}, "predicates": {}}
    for symbol, (cells, default) in data.items():
        fields = {"entries": [[*cell, result] for cell, result in cells.items()]}
        section = structure["predicates" if symbol.is_predicate else "functions"]
        section[symbol.name] = fields if default is None else fields | {"default": default}
    return structure


def expansions_of(data):
    """Tables have cells for the range and the data. Their open cells take values in the range."""
    numbers = [*SOUGHT]
    for symbol, (cells, default) in data.items():
        numbers += [number for cell in cells for number in cell]
        if not symbol.is_predicate:
            numbers += [*cells.values(), default or 0]
    laid_out = range(min(numbers), max(numbers) + 1)

    def tables(symbol, cells, default):
        values = (False, True) if symbol.is_predicate else SOUGHT
        open_cells = [c for c in product(laid_out, repeat=len(symbol.args)) if c not in cells]
        if default is not None:
            open_cells, values = [], [default]
        for *inside, outside in product(values, repeat=len(open_cells) + 1):
            table = cells | dict(zip(open_cells, inside, strict=True))
            yield lambda *args, table=table, outside=outside: table.get(args, outside)

    for choice in product(*(list(tables(symbol, *known)) for symbol, known in data.items())):
        yield {symbol.name: table for symbol, table in zip(data, choice, strict=True)}


@settings(max_examples=settings().max_examples * 3)
@given(st.sampled_from([(A, F), (A, P), (A, B, F)]), thresholds(huge=False), st.data())
def test_a_model_is_found_just_if_the_data_has_an_expansion(symbols, lowered, drawing):
    asserted = And(*drawing.draw(st.lists(formulas(symbols, depth=1), min_size=1, max_size=2)))
    table = symbols[-1](A())
    asserted &= drawing.draw(st.sampled_from([table == table, B() == B()]))
    problem = Problem.of(asserted)
    data = drawing.draw(data_for(problem.signature.symbols))
    with lowered():
        answer = search_here(problem, structure=structure_of(data), int_range=SOUGHT)
    if isinstance(answer, Found):
        model = mfinder.Model(problem.signature, answer.interpretation)
        meaning = {name: lambda *args, f=f: int(f(*args)) for name, f in model.items()}
        assert value(asserted, meaning, {})
        for symbol, (cells, _) in data.items():
            assert all(meaning[symbol.name](*cell) == cells[cell] for cell in cells)
    else:
        assert answer == Exhausted(proved=False)
        assert not any(value(asserted, meaning, {}) for meaning in expansions_of(data))


def test_a_given_constant_as_an_argument():
    problem = smtlib("(declare-const c Int) (declare-fun f (Int) Int) (assert (= (f c) 100))")
    model = mfinder.solve(problem, structure={"functions": {"c": {"entries": [[3]]}}}).model
    assert model["f"](3) == "100"


@pytest.mark.parametrize("given", [100, -100, 5000])
def test_only_the_open_cells_are_held_to_the_range(given):
    problem = smtlib(
        "(declare-sort U 0) (declare-fun w (U) Int) (assert (forall ((u U)) (distinct (w u) 0)))"
    )
    structure = {"sorts": {"U": ["x", "y"]}, "functions": {"w": {"entries": [["x", given]]}}}
    found = mfinder.models(problem, structure=structure, int_range="0..3")
    assert sorted((int(m["w"]("x")), m["w"]("y")) for m in found) == [(given, n) for n in "123"]
    assert mfinder.solve(problem, structure=structure, int_range="0..3").outcome == "model"
    assert mfinder.solve(problem, structure=structure, int_range="0..0").outcome == "none-in-bounds"
