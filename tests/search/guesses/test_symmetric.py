"""The search under a demanded automorphism, against brute force."""

from functools import reduce
from itertools import islice, product
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from mfinder.backends.engine import open_engine
from mfinder.ground.layout import Layout
from mfinder.ground.patterns import Patterns
from mfinder.logic.automorphisms import keeps
from mfinder.logic.model import Model
from mfinder.logic.terms import least_sizes
from mfinder.oracle.permutations import act
from mfinder.passes.clausify import clausify
from mfinder.passes.flatten import flatten
from mfinder.search.guesses.groups import cyclic, small_groups
from mfinder.search.guesses.orbits import OrbitGrounding
from mfinder.search.guesses.symmetric import SymmetricSearch, outside_symbols
from mfinder.search.routes.refinement import Refinement
from mfinder.search.slices import advance
from mfinder.testing import Interpretations, problems
from tests.support import clause_sets, fof, models, tptp

GROUPS = [group for group in small_groups(4) if group.order <= 6]


def drawn_action(data, sizes, formulas):
    """For each sort, the images under some group. Named elements stay."""
    group, images = data.draw(st.sampled_from(GROUPS)), {}
    for sort, size in sizes.items():
        fixed = least_sizes(formulas).get(sort, 0)
        moving = [each for short in range(4) for each in group.actions(size - fixed, short)]
        options = [np.hstack([group.trivial_action(fixed), each + fixed]) for each in moving]
        images[sort] = data.draw(st.sampled_from([*options * 3, group.trivial_action(size)]))
    members = [{sort: images[sort][g].tolist() for sort in sizes} for g in group.generators]
    return images, members


def kept_by(members, interpretations, symbols):
    kept = np.ones(len(interpretations), bool)
    for member, symbol in product(members, symbols):
        same = (
            act(member, interpretations).tables[symbol.name] == interpretations.tables[symbol.name]
        )
        kept &= same.all(axis=tuple(range(1, same.ndim)))
    return kept


@given(clause_sets(extended=True, size=4, limit=20_000), st.data())
def test_the_models_under_a_group_are_those_that_it_keeps(case, data):
    clauses, sizes = case
    images, members = drawn_action(data, sizes, clauses.formulas)
    everything, symbols = models(clauses, sizes), clauses.signature.symbols
    expected = everything.numbers()[kept_by(members, everything, symbols)]
    assume(len(expected) <= 300)
    patterns = list(map(Patterns().of, flatten(clauses).problem.formulas))
    layout = Layout(clauses.signature, sizes)
    refinement = Refinement(
        OrbitGrounding(layout, patterns, symbols, images), open_engine("auto"), inf
    )
    advance(refinement.load(), inf)
    found, atoms = [], np.arange(1, layout.count + 1, dtype=np.int32)
    while not isinstance(candidate := advance(refinement.solve(), inf), list):
        model = Model(clauses.signature, candidate.interpretation())
        found.append(Interpretations.of([model]).numbers()[0] if symbols else 0)
        advance(refinement.add([np.where(candidate.truth[atoms], -atoms, atoms)[None]]), inf)
    assert sorted(found) == sorted(expected)


@given(st.booleans().flatmap(lambda named: problems(extended=named, size=4)), st.data())
def test_a_symmetric_model_is_found_exactly_if_there_is_one(case, data):
    problem, sizes = case
    images, members = drawn_action(data, sizes, problem.formulas)
    step = clausify(problem)
    outside = outside_symbols(problem, step.problem)
    kept = [symbol for symbol in problem.signature.symbols if symbol not in outside]
    everything = models(problem, sizes)
    found = advance(SymmetricSearch(step.problem, outside).attempt(images), inf)
    assert (found is not None) == kept_by(members, everything, kept).any()
    if found:
        model = Interpretations.of([Model(problem.signature, step.undo(found))])
        assert model.satisfy(*problem.formulas)[0]
        assert kept_by(members, model, kept)[0]


@given(problems(size=4, depth=0), st.data())
def test_an_automorphism_is_recognised(case, data):
    problem, sizes = case
    _, members = drawn_action(data, sizes, [])
    everything = Interpretations.all(problem.signature, sizes)
    for symbol in problem.signature.symbols:
        expected = kept_by(members[:1], everything, [symbol])
        for row in [*np.flatnonzero(expected)[:5], *np.flatnonzero(~expected)[:5]]:
            assert keeps(members[0], symbol, everything[row].interpretation) == expected[row]


@pytest.mark.parametrize("group", list(small_groups(12)), ids=lambda group: group.name)
def test_groups_and_their_actions(group):
    table = group.table
    assert (table[0] == range(group.order)).all()
    assert (np.sort(table) == table[0]).all()
    generated = reduce(
        lambda known, _: known | {table[a, b] for a in known for b in group.generators}, table, {0}
    )
    assert len(generated) == group.order
    listed = [each for short in range(3) for each in group.actions(group.order + 1, short)]
    for images in [table, *islice(listed, 10)]:
        assert (images[table] == images[:, images]).all()


def test_the_actions_of_a_cyclic_group_are_its_cycle_types():
    def cycle_lengths(images):
        return sorted(np.unique(images.min(axis=0), return_counts=True)[1].tolist())

    found = [cycle_lengths(each) for short in range(4) for each in cyclic(6).actions(7, short)]
    assert sorted(found) == [[1, 6], [2, 2, 3]]


def test_only_witnesses_stay_outside():
    laws = "fof(a, axiom, ![X]: f(X, unit) = X). fof(b, axiom, f(c, c) != c)."
    problem = tptp(f"{laws} fof(c, conjecture, ![X]: ?[Y]: f(d, Y) = X).")
    outside = outside_symbols(problem, clausify(problem).problem)
    assert {symbol.name for symbol in outside} == {"c", "d", "sk1"}


def test_a_skolem_function_need_not_be_kept():
    """The fixed point has two neighbours, which are swapped, so no choice of one is symmetric."""
    problem = fof("![X]: ?[Y]: (edge(X, Y) & X != Y)")
    clauses, (sort,) = clausify(problem).problem, problem.signature.sorts
    (images,) = cyclic(2).actions(3, short_orbits=1)
    search = SymmetricSearch(clauses, outside_symbols(problem, clauses))
    assert advance(search.attempt({sort: images}), inf) is not None
