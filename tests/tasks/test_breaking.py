"""`break` keeps a member of every orbit of solutions, adds none, and keeps the optimum."""

from itertools import combinations, permutations, product
from random import Random

import clingo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22

import mfinder
from mfinder.asp.grounding import ground_with_clingo
from mfinder.formats.aspif import read_aspif
from mfinder.formats.dimacs import Cnf, read_dimacs
from mfinder.formats.source import Source
from mfinder.symmetry.detection.graphs import DetectionGaveUp
from mfinder.symmetry.detection.ground import clause_graph
from mfinder.tasks.breaking import break_cnf, break_program
from tests.support import PROBLEMS

ATOMS = range(1, 7)
literals = st.sampled_from([*ATOMS, *(-atom for atom in ATOMS)])
more = settings(max_examples=settings().max_examples * 2)


@st.composite
def shuffles(draw, signed):
    """Some permutations of the literals: random ones, or those of the rows of a matrix."""
    if draw(st.booleans()):
        images = draw(st.lists(st.permutations(ATOMS), min_size=1, max_size=2))
    else:
        images = [[3, 4, 1, 2, 5, 6], [1, 2, 5, 6, 3, 4], [2, 1, 4, 3, 6, 5]][
            : draw(st.integers(2, 3))
        ]
    signs = [draw(st.sampled_from([1, -1])) if signed else 1 for _ in ATOMS]
    flip = draw(st.sampled_from([1, 1, -1])) if signed else 1
    return [
        {
            s * signs[a - 1] * a: s * flip * signs[b - 1] * b
            for a, b in zip(ATOMS, image, strict=True)
            for s in (1, -1)
        }
        for image in images
    ]


def closure(things, generators, image):
    found, pending = set(things), list(things)
    while pending:
        new = {image(thing, g) for thing in [pending.pop()] for g in generators} - found
        found |= new
        pending += new
    return found


def moved(literals, permutation):
    return frozenset(permutation.get(literal, literal) for literal in literals)


def generators_of(broken):
    found = broken.symmetries
    points = [n * sign for n in range(1, len(found.atoms) + 1) for sign in (1, -1)]
    return [{found.literal(n): found.literal(g[n]) for n in points} for g in found.generators]


def solutions(clauses, count):
    with Minisat22(
        bootstrap_with=[*map(list, clauses), *([n, -n] for n in range(1, count + 1))]
    ) as solver:
        return [frozenset(model[:count]) for model in solver.enum_models()]


def broken_clauses(broken):
    return read_dimacs(Source.of("\n".join(broken.lines))).clauses


@more
@given(
    st.lists(st.frozensets(literals, min_size=1, max_size=4), min_size=1, max_size=3),
    shuffles(True),
    st.sampled_from([1, 2, 50]),
)
def test_clauses(seeds, planted, length):
    clauses = sorted(map(sorted, closure(seeds, planted, moved)))
    broken = break_cnf(Cnf(len(ATOMS), clauses), length)
    before, after = set(solutions(clauses, 6)), solutions(broken_clauses(broken), 6)
    assert len(after) == len(set(after)), "the new variables must be settled by the old"
    assert closure(after, generators_of(broken), moved) == before
    if len(broken.symmetries.atoms) == len(ATOMS):
        assert closure(after, generators_of(broken), moved) >= closure(after, planted, moved)


@given(
    st.lists(
        st.frozensets(st.sampled_from([1, 2, 3, -1, -2, -3]), min_size=1), min_size=1, max_size=5
    )
)
def test_the_whole_group_is_found(clauses):
    clauses = {clause for clause in clauses if not any(-literal in clause for literal in clause)}
    atoms = sorted({abs(literal) for clause in clauses for literal in clause})
    everything = (
        {
            s * a: s * sign * b
            for a, b, sign in zip(atoms, image, signs, strict=True)
            for s in (1, -1)
        }
        for image in permutations(atoms)
        for signs in product((1, -1), repeat=len(atoms))
    )
    order = sum({moved(clause, each) for clause in clauses} == clauses for each in everything)
    assert break_cnf(Cnf(3, list(map(sorted, clauses)))).symmetries.order == order


def disguised(clauses, count, seed):
    random = Random(seed)
    names = [
        0,
        *(atom * random.choice([1, -1]) for atom in random.sample(range(1, count + 1), count)),
    ]
    return Cnf(
        count, [[names[abs(n)] * (1 if n > 0 else -1) for n in clause] for clause in clauses]
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_rows_of_a_matrix_are_ordered_completely(seed):
    """Five rows of three, each with 5 ways to fill it that no symmetry relates: 126 multisets."""
    rows = [clause for a in range(1, 16, 3) for clause in ([a, a + 1, a + 2], [-a, a + 1])]
    broken = break_cnf(disguised(rows, 15, seed))
    assert broken.symmetries.order == 120
    assert len(solutions(broken_clauses(broken), 15)) == 126


def test_dreschers_example_5_2():
    assert len(solutions(broken_clauses(break_cnf(Cnf(4, [[-1, -2, -3, -4]]))), 4)) == 4


@pytest.mark.parametrize("seed", range(3))
def test_disguised_pigeons_take_few_conflicts(seed):
    pigeons = [list(range(first, first + 14)) for first in range(1, 15 * 14, 14)]
    apart = [
        [-a, -b] for one, other in combinations(pigeons, 2) for a, b in zip(one, other, strict=True)
    ]
    with Minisat22(
        bootstrap_with=broken_clauses(break_cnf(disguised(pigeons + apart, 210, seed)))
    ) as solver:
        solver.conf_budget(5000)
        assert solver.solve_limited() is False


def counted(numbers):
    return [len(numbers), *numbers]


def weighted(pairs):
    return [len(pairs), *(number for pair in sorted(pairs) for number in pair)]


weights = st.frozensets(st.tuples(literals, st.integers(1, 2)), min_size=1, max_size=3)
heads = st.frozensets(st.sampled_from(ATOMS), max_size=2)
statements = st.tuples(
    st.sampled_from(["choice", "rule", "rule", "weight", "minimize"]),
    heads,
    weights,
    st.integers(0, 3),
)


def aspif(kind, head, pairs, number):
    if kind == "minimize":
        return [2, number % 2, *weighted(pairs)]
    body = [0, *counted(sorted(literal for literal, _ in pairs)[:number])]
    return [
        1,
        int(kind == "choice"),
        *counted(sorted(head)),
        *([1, number, *weighted(pairs)] if kind == "weight" else body),
    ]


def answer_sets(lines, folder):
    """With their costs, by clingo."""
    (path := folder / "program.aspif").write_text("\n".join(lines) + "\n")
    control = clingo.Control(["0", "--opt-mode=enum", "--warn=none", "--eq=0"])
    control.load(str(path))
    with control.solve(yield_=True) as found:
        return [
            (frozenset(s.number for s in model.symbols(shown=True)), tuple(model.cost))
            for model in found
        ]


@more
@given(
    st.lists(statements, min_size=1, max_size=3),
    shuffles(False),
    st.booleans(),
    st.sets(st.sampled_from(ATOMS), max_size=1),
)
def test_programs(tmp_path_factory, seeds, planted, guesses, assumed):
    def image(statement, g):
        kind, head, pairs, number = statement
        return (
            kind,
            moved(head, g),
            frozenset((g[literal], weight) for literal, weight in pairs),
            number,
        )

    seeds = [
        (k, h, frozenset(sorted(p)[:n]) if k in ("choice", "rule") else p, n)
        for k, h, p, n in seeds
    ]
    rows = sorted(aspif(*statement) for statement in closure(seeds, planted, image))
    rows += [[1, 1, *counted(ATOMS), 0, 0]] * guesses + [[6, 1, atom] for atom in assumed]
    rows += [[4, 1, atom, 1, atom] for atom in ATOMS]
    lines = ["asp 1 0 0", *(" ".join(map(str, row)) for row in rows), "0"]
    broken, folder = (
        break_program(read_aspif(Source.of("\n".join(lines)))),
        tmp_path_factory.getbasetemp(),
    )
    before, after = set(answer_sets(lines, folder)), set(answer_sets(broken.lines, folder))
    assert (
        closure(after, generators_of(broken), lambda found, g: (moved(found[0], g), found[1]))
        == before
    )


def test_clingo_refutes_seventeen_pigeons(tmp_path):
    broken = break_program(
        read_aspif(ground_with_clingo(Source.read(PROBLEMS / "data/pigeons.lp")))
    )
    assert broken.symmetries.order == 355687428096000 * 20922789888000  # 17! 16!
    assert answer_sets(broken.lines, tmp_path) == []


@pytest.mark.parametrize(
    ("statement", "order"),
    [
        ("", 6),
        ("5 1 0", 2),
        ("3 1 2", 2),
        ("7 0 1 1 0 1 -2", 1),
        ("8 0 1 1 3", 2),
        ("2 0 2 1 5 2 5", 2),
        ("4 3 é  1 1", 2),
        ("10 a remark", 6),
    ],
)
def test_other_statements_set_their_atoms_apart_and_are_kept(statement, order):
    broken = break_program(read_aspif(Source.of(f"asp 1 0 0\n1 1 3 1 2 3 0 0\n{statement}\n0\n")))
    assert broken.symmetries.order == order
    assert not statement or statement in list(broken.lines)


@pytest.mark.parametrize(
    ("read", "text", "status", "line", "cause"),
    [
        (read_dimacs, "1 2 0", "SyntaxError", 1, "expected `p cnf"),
        (read_dimacs, "p wcnf 2 1\n1 2 0", "Inappropriate", 1, "wcnf"),
        (read_dimacs, "p cnf 2 1\nx1 2 0", "SyntaxError", 2, "expected a literal"),
        (read_dimacs, "p cnf 2 3\n1 2 0\n-1", "SyntaxError", 3, "ends after 1"),
        (read_dimacs, "p cnf 2 0\n1 2", "SyntaxError", 2, "ends after 0"),
        (read_dimacs, "p cnf 2 1\n1 2 0\n%\n-1 0", "SyntaxError", 4, "ends the file"),
        (read_dimacs, "p cnf 2 0\nc p show 1,2 0", "SyntaxError", 2, "expected a literal"),
        (read_dimacs, "p cnf 2 0\nc p weight x 0.5 0", "SyntaxError", 2, "expected a literal"),
        (read_dimacs, "p cnf 2 0\nc p hide 1 0", "Inappropriate", 2, "c p hide"),
        (read_aspif, "asp 1 0 0\n9 1 0 1 a\n0", "Inappropriate", 2, "theory atoms"),
        (read_aspif, "asp 1 0 0 incremental\n0\n0", "Inappropriate", 3, "several steps"),
        (read_aspif, "asp 1 0 0\n9 0 1 2\n0", "Inappropriate", 2, "theory atoms"),
        (read_aspif, "asp 1 0 0\n1 0 2 1\n0", "SyntaxError", 2, "cut short"),
        (read_aspif, "asp 1 0 0\n1 0 1 -1 0 0\n0", "SyntaxError", 2, "expected a number from 1"),
        (read_aspif, "asp 1 0 0\n1 0 1 1 0 0", "SyntaxError", 2, "last line 0"),
        (ground_with_clingo, "a.\nb :- not.", "SyntaxError", 2, "syntax error"),
    ],
)
def test_errors_have_a_place_and_a_cause(read, text, status, line, cause):
    with pytest.raises(mfinder.InputError, match=cause) as raised:
        read(Source.of(text))
    assert (raised.value.status, raised.value.line) == (status, line)


def test_a_search_that_runs_out_of_time_gives_up():
    with pytest.raises(DetectionGaveUp):
        clause_graph([[n, n + 1] for n in range(1, 3000, 2)]).symmetries(0.02)
