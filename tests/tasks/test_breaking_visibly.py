"""`break` loses nothing that a user can see: shown names, projections, weights or later steps."""

import os
import subprocess
import sys
from itertools import permutations

import clingo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22

from mfinder import InputError
from mfinder.asp.grounding import ground_with_clingo
from mfinder.formats.aspif import read_aspif
from mfinder.formats.dimacs import read_dimacs
from mfinder.formats.source import Source
from mfinder.tasks.breaking import break_cnf, break_program

ATOMS, NAMES = range(1, 5), "pqr"
atoms = st.sampled_from(ATOMS)
literals = st.sampled_from([*ATOMS, *(-atom for atom in ATOMS)])
more = settings(max_examples=settings().max_examples * 2)


def words(*items):
    return " ".join(map(str, items))


@st.composite
def symmetric_clauses(draw):
    """Closed under all permutations of the first few atoms."""
    seeds = draw(st.lists(st.frozensets(literals, min_size=1, max_size=3), min_size=1, max_size=2))
    moves = [dict(enumerate(p, 1)) for p in permutations(ATOMS[: draw(st.integers(2, 4))])]
    return sorted(
        {
            tuple(sorted(move.get(n, n) if n > 0 else -move.get(-n, -n) for n in clause))
            for clause in seeds
            for move in moves
        }
    )


def projections(cnf, variables):
    free = [[n, -n] for n in range(1, cnf.variables + 1)]
    with Minisat22(bootstrap_with=[*cnf.clauses, *free]) as solver:
        return {frozenset(model[n - 1] for n in variables) for model in solver.enum_models()}


def before_and_after(text):
    cnf = read_dimacs(Source.of(text))
    return cnf, read_dimacs(Source.of("\n".join(break_cnf(cnf).lines)))


@more
@given(
    symmetric_clauses(),
    st.sets(st.integers(1, 6), min_size=1, max_size=2),
    st.sampled_from(["c p show {} 0", "c ind {} 0", "C  IND {}", "c p optshow {} 0", "cr {} 0"]),
    st.integers(0, 2),
)
def test_every_projected_solution_is_kept(clauses, shown, form, place):
    parts = [f"p cnf 4 {len(clauses)}", "\n".join(words(*clause, 0) for clause in clauses)]
    parts.insert(place, "\n".join(form.format(variable) for variable in shown))
    before, after = before_and_after("\n".join(parts))
    assert projections(after, shown) == projections(before, shown)
    assert after.fixed == shown


@pytest.mark.parametrize(
    ("comments", "order"),
    [
        ("c independent of 1 2 0\nc max 2 clauses\nc p cnf 3 0\nc 1 2 0", 6),
        ("c p show 0", 6),
        ("c p show 1 0", 2),
        ("c t pmc\nc p show 1 0", 2),
        ("c max 1 0\nc ind 2 0", 1),
        ("c p show 1 0\nc p weight -2 0.5 0", 1),
        ("c p weight 1 0.5 0", 1),
        ("c w 1 0.5", 1),
        ("c weights 0.4 0.6 1 1 1 1", 1),
        ("c t mc", 1),
        ("%\n0\nc p show 1 0", 2),
    ],
)
def test_what_comments_hold_fixed(comments, order):
    cnf = read_dimacs(Source.of(f"p cnf 3 1\n1 2 3 0\n{comments}"))
    assert break_cnf(cnf).symmetries.order == order


def test_a_count_over_all_variables_is_kept_with_a_warning():
    before, after = before_and_after("c t wmc\np cnf 2 1\nc p weight 1 0.3 0\n1 2 0")
    assert list(after.lines()) == ["c t wmc", "p cnf 2 1", "c p weight 1 0.3 0", "1 2 0"]
    assert "all stay fixed" in before.warnings[0]


def answers(lines, folder):
    """What clingo shows of each answer set."""
    (path := folder / "program.aspif").write_text("\n".join(lines) + "\n", encoding="utf-8")
    control = clingo.Control(["0", "--warn=none", "--eq=0"])
    control.load(str(path))
    with control.solve(yield_=True) as found:
        return {frozenset(map(str, model.symbols(shown=True))) for model in found}


def guessing(clauses, shows, others=()):
    return [
        "asp 1 0 0",
        words(1, 1, len(ATOMS), *ATOMS, 0, 0),
        *(words(1, 0, 0, 0, len(clause), *clause) for clause in clauses),
        *others,
        *(words(4, len(name), name, len(condition), *condition) for name, condition in shows),
        "0",
    ]


def broken_lines(lines):
    return list(break_program(read_aspif(Source.of("\n".join(lines)))).lines)


@more
@given(
    symmetric_clauses(),
    st.lists(st.tuples(st.sampled_from(NAMES), st.sets(literals, max_size=2)), max_size=4),
)
def test_a_lost_answer_is_a_kept_one_under_other_names(tmp_path_factory, clauses, shows):
    lines, folder = guessing(clauses, shows), tmp_path_factory.getbasetemp()
    before, after = answers(lines, folder), answers(broken_lines(lines), folder)

    def renamed(found, order):
        return {frozenset(order[NAMES.index(name)] for name in answer) for answer in found}

    symmetries = [order for order in permutations(NAMES) if renamed(before, order) == before]
    assert set().union(*(renamed(after, order) for order in symmetries)) == before


@more
@given(
    symmetric_clauses(),
    st.sampled_from(["3 1 {}", "5 {} 0", "7 0 {} 1 0 0", "7 0 9 1 0 1 -{}", "8 0 1 1 {}"]),
    st.sets(atoms, min_size=1, max_size=2),
)
def test_atoms_with_a_part_of_their_own_keep_every_value(tmp_path_factory, clauses, form, chosen):
    shows = [(f"a{atom}", [atom]) for atom in ATOMS]
    lines = guessing(clauses, shows, [form.format(atom) for atom in chosen])
    names, folder = {f"a{atom}" for atom in chosen}, tmp_path_factory.getbasetemp()
    before, after = answers(lines, folder), answers(broken_lines(lines), folder)
    assert {answer & names for answer in after} == {answer & names for answer in before}


@pytest.mark.parametrize(
    ("text", "order", "expected"),
    [
        ("{yes; no} = 1. #show yes/0.", 1, ["", "yes"]),
        ("{a; b} = 1. #show.", 2, [""]),
        ("{a; b} = 1. #show. #show x : a. #show x : b.", 2, ["x"]),
        ("{a; b} = 1. #show. #show x : a. #show y : a. #show z : b.", 1, ["x y", "z"]),
        ("{a; b} = 1. #show. #show x : a. #show y : not b.", 1, ["", "x y"]),
        ("{a; b} = 1. #show a/0. #show b/0. #project a.", 1, ["a", "b"]),
        ('%* 3" *% s("x\ty"). :- s("x y").', 1, ['s("x\ty")']),
        ('s("é\xa0")\xa0:-\xa0\u2003not\fb.', 1, ['s("é\xa0")']),
        ('% #include <incmode>.\n#program base. s("#script &a").', 1, ['s("#script &a")']),
        ("n(6 & 3).", 1, ["n(2)"]),
    ],
)
def test_what_a_logic_program_shows(tmp_path, text, order, expected):
    broken = break_program(read_aspif(ground_with_clingo(Source.of(text))))
    assert broken.symmetries.order == order
    assert sorted(words(*sorted(each)) for each in answers(broken.lines, tmp_path)) == expected


@pytest.mark.parametrize("is_included", [False, True])
@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("#include %* here *% <incmode>.", "several steps"),
        ("#program step(t). b(t).", "several steps"),
        ("#program base(t). b(t).", "several steps"),
        ("#script (python)\ndef main(control): pass\n#end.", "#script"),
        ("#theory t { e {}; &a/0: e, any }. &a { 1 }.", "theory atoms"),
        (":- not &diff { x - y } <= 1.", "theory atoms"),
    ],
)
def test_what_is_not_supported_is_named_and_placed(tmp_path, statement, cause, is_included):
    (inner := tmp_path / "inner.lp").write_text(f"{{a; c}}.\n{statement}\n")
    (outer := tmp_path / "outer.lp").write_text('#include "inner.lp".')
    with pytest.raises(InputError, match=f"not supported: .*{cause}") as raised:
        ground_with_clingo(Source.read(outer if is_included else inner))
    error = raised.value
    assert (error.status, error.file, error.line) == ("Inappropriate", str(inner), 2)


def test_a_rule_that_clingo_drops_gets_a_warning():
    (warning,) = ground_with_clingo(Source.of("a.\nerror(@f(1)).")).warnings
    assert warning.startswith("<text>:2:") and "function 'f' not found" in warning


def test_a_column_counts_letters():
    with pytest.raises(InputError, match="write not") as raised:
        ground_with_clingo(Source.of('s("éé") :- ¬b.'))
    assert raised.value.column == 12


def test_names_are_written_whole_in_any_locale():
    program = "asp 1 0 0\n4 2 é 0\n0\n".encode()
    command = [sys.executable, "-m", "mfinder", "break", "-"]
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    ran = subprocess.run(command, input=program, capture_output=True, env=ascii_only, check=True)
    assert ran.stdout == program
