from itertools import combinations

import numpy as np
from hypothesis import given

from mfinder import InputError, Problem, Sort, constants, forall, function, variables
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Apply, Symbol, Variable
from mfinder.passes.clausify import clausify
from mfinder.passes.sort_inference import infer_sorts
from mfinder.testing import Interpretations, problems
from tests.support import clause_sets, fof


def inferred(problem):
    return {s.name: s for s in infer_sorts(clausify(problem).problem).problem.signature.symbols}


def test_the_untyped_example_of_section_5_1():
    symbols = inferred(fof("f(c1) != c2", "![X]: f(X) != c2"))
    assert symbols["f"].args == (symbols["c1"].result,)
    assert symbols["f"].result is symbols["c2"].result is not symbols["c1"].result


def test_the_typed_example_of_section_5_2():
    a, b = Sort("A"), Sort("B")
    (c,), (x,), (y,) = constants("c", a), variables("x", a), variables("y", b)
    f = inferred(Problem.of(forall([x, y], function("f", [a, b], a)(x, y) != c)))["f"]
    assert len({*f.args, f.result}) == 3
    assert [sort.declared for sort in (*f.args, f.result)] == [a, b, a]


def test_a_latin_square_has_rows_columns_and_entries():
    f = inferred(
        fof("![R, C, D]: (f(R, C) = f(R, D) => C = D)", "![R, S, C]: (f(R, C) = f(S, C) => R = S)")
    )["f"]
    assert len({*f.args, f.result}) == 3


def test_variables_that_only_meet_each_other_keep_their_parent():
    problem = clausify(fof("![X, Y]: X = Y", "p(a)")).problem
    sorts = infer_sorts(problem).problem.signature.sorts
    assert [sort.declared.name for sort in sorts] == ["$i", "$i"]


@given(problems(extended=True, booleans=True))
def test_theorem_57_inference_keeps_truth(case):
    problem, sizes = case
    general = infer_sorts(problem).problem
    same_domains = {sort: sizes[sort.declared] for sort in general.signature.sorts}
    before = Interpretations.all(problem.signature, sizes)
    after = Interpretations.all(general.signature, same_domains)
    for old, new in zip(problem.formulas, general.formulas, strict=True):
        assert np.array_equal(before.satisfy(old), after.satisfy(new))


@given(clause_sets(limit=None))
def test_the_sorting_is_the_most_general(case):
    """No sort can be split: however its positions are parted, some clause has no sorting."""
    general = infer_sorts(case[0]).problem
    for sort in general.signature.sorts:
        positions = [
            (symbol, place)
            for symbol in general.signature.symbols
            for place, own in enumerate((*symbol.args, symbol.result))
            if own is sort
        ]
        for count in range(1, min(len(positions), 5)):
            for moved in combinations(positions[1:], count):
                assert not all(can_be_sorted(c, sort, moved) for c in general.formulas)


def can_be_sorted(clause, sort, moved):
    other = Sort("other")
    free = [variable for variable in clause.free if variable.sort is sort]

    def resorted(node, args):
        if isinstance(node, Apply):
            sorts = enumerate((*node.head.args, node.head.result))
            *domain, result = (other if (node.head, place) in moved else s for place, s in sorts)
            return Symbol(node.head.name, domain, result)(*args)
        return Variable(node.name, other) if node in chosen else node.with_args(args)

    for count in range(len(free) + 1):
        for chosen in map(set, combinations(free, count)):  # noqa: B007
            try:
                fold(clause, resorted)
            except InputError:
                continue
            return True
    return False
