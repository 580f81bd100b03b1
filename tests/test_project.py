"""The packaging, the benchmark script, and the classes' contracts."""

import ast
import shutil
import subprocess
import sys

import pytest

from tests.support import PROBLEMS, ROOT


@pytest.mark.parametrize(
    ("status", "size", "verdict"),
    [
        ("Satisfiable", "3", "No disagreement."),
        ("Satisfiable", "2", "says that size 3 is minimal, not 2"),
        ("Unsatisfiable", "", "says Satisfiable, but the status is Unsatisfiable"),
    ],
)
def test_the_benchmark_reports_disagreement(tmp_path, status, size, verdict):
    shutil.copy(PROBLEMS / "no_fixed_point.p", tmp_path / "a.p")
    rows = ["path suite status size vampire mace4 cvc5", f"a.p mine {status} {size} 0.5 - -"]
    (tmp_path / "expected.tsv").write_text("\n".join(rows).replace(" ", "\t"))
    words = ["mine", "--corpus", tmp_path, "--recorded", "--timeout", "60"]
    ran = subprocess.run(
        [sys.executable, ROOT / "scripts/benchmark.py", *words], capture_output=True, text=True
    )
    assert "vampire (recorded)" in ran.stdout
    assert verdict in ran.stdout
    assert ran.returncode == (verdict != "No disagreement.")


def test_a_class_that_another_module_imports_states_its_contract():
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
        for path in (ROOT / "mfinder").rglob("*.py")
    }
    imported = {
        f"{node.module}.{alias.name}"
        for tree in modules.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    docstrings = {
        f"{module}.{node.name}": ast.get_docstring(node)
        for module, tree in modules.items()
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    }
    shared = imported & docstrings.keys()
    assert "mfinder.logic.problem.Problem" in shared
    assert sorted(name for name in shared if not docstrings[name]) == []
