import json
import shutil
import subprocess

import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Minisat22

from tests.support import PROBLEMS

GROUP = PROBLEMS / "non_abelian_group.p"
AWKWARD = """fof(a, axiom, not('{0}') != '{0}' & 'a|b'("o", 1) & ![X]: (and(X) | equiv(X, X) | e1 = X))."""


@pytest.mark.parametrize("format", ["json", "tptp", "smtlib"])
@pytest.mark.parametrize("name", ["non_abelian_group.p", "fano_plane.p", "traffic_lights.smt2"])
def test_check_reads_what_solve_prints(mfinder, file, name, format):
    printed = mfinder(PROBLEMS / name, "--format", format).out
    ran = mfinder("check", PROBLEMS / name, file(printed, "model"))
    assert (ran.code, ran.out[:4]) == (0, "Yes:")


@pytest.mark.parametrize(
    ("mul", "complaint"),
    [
        ([[0, 1], [1, 1]], "left_inverse is false for X = b"),
        ([[0, 1], [1, 0]], "the conjecture commutativity holds"),
    ],
)
def test_check_names_the_formula_and_the_values(mfinder, file, mul, complaint):
    functions = {"mul": {"table": mul}, "one": {"table": 0}, "inv": {"table": [0, 1]}}
    model = file(json.dumps({"sorts": {"$i": ["a", "b"]}, "functions": functions}), "model.json")
    ran = mfinder("check", GROUP, model)
    assert (ran.code, ran.out.splitlines()[0]) == (1, f"No: {complaint}.")


def test_check_refuses_what_is_not_a_model(mfinder, file):
    ran = mfinder("check", GROUP, file("{}", "model.json"))
    assert (ran.code, ran.out) == (2, "")
    assert "has no $i" in ran.err


@pytest.fixture(
    params=[
        (GROUP.read_text(), 5, False),
        (GROUP.read_text(), 6, True),
        (AWKWARD, 1, False),
        (AWKWARD, 2, True),
    ],
    ids=["group5", "group6", "awkward1", "awkward2"],
)
def exported(request, mfinder, file):
    text, size, satisfiable = request.param
    return lambda target: (
        mfinder("export", file(text), "--size", size, "--to", target).out,
        satisfiable,
    )


def test_export_to_dimacs(exported):
    text, satisfiable = exported("dimacs")
    cnf = CNF(from_string=text)
    (header,) = (line.split() for line in text.splitlines() if line.startswith("p cnf"))
    assert int(header[2]) >= cnf.nv
    assert int(header[3]) == len(cnf.clauses)
    assert Minisat22(bootstrap_with=cnf).solve() == satisfiable


def test_export_to_tptp(exported, mfinder, file):
    text, satisfiable = exported("tptp")
    assert mfinder(file(text)).out.split()[3] == ("Satisfiable" if satisfiable else "Unsatisfiable")


def test_export_to_smtlib_for_z3(exported):
    text, satisfiable = exported("smtlib")
    solver = z3.Solver()
    solver.from_string(text)
    assert "forall" not in text
    assert solver.check() == (z3.sat if satisfiable else z3.unsat)


@pytest.mark.skipif(not shutil.which("cvc5"), reason="cvc5 is not on PATH")
def test_export_to_smtlib_for_cvc5(exported):
    text, satisfiable = exported("smtlib")
    ran = subprocess.run(
        ["cvc5", "--lang=smt2", "--strict-parsing"], input=text, capture_output=True, text=True
    )
    assert ran.stdout.strip() == ("sat" if satisfiable else "unsat")


def test_exported_tptp_shows_the_inferred_sorts_and_the_symmetry_formulas(mfinder):
    text = mfinder(
        "export", PROBLEMS / "latin_square.p", "--size", 5, "--to", "tptp", "--symmetry", "drd"
    ).out
    assert "entry: (i_1 * i_2) > i_3" in text
    assert "tff(symmetry, axiom, entry(i_1_1, i_2_1) = i_3_1)." in text


def test_export_needs_a_size(mfinder):
    ran = mfinder("export", GROUP, "--to", "dimacs")
    assert (ran.code, ran.out, "--size" in ran.err) == (2, "", True)
