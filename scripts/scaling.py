"""Measure start-up, scaling, and the techniques that only generated problems put to work.

The arguments name the measurements to run. With no argument, all are run.
"""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmark import execute

import mfinder
from mfinder.ground.grounding import Grounding
from mfinder.ground.layout import Layout
from mfinder.ground.patterns import Patterns

TINY = Path(__file__).parent.parent / "problems" / "quantifier_swap.p"
CHAINS = {
    "ground terms": ("(let ((x0 a))", "(h {0} {0})", "(distinct {0} a))"),
    "terms under ∀": ("(forall ((x0 U))", "(h {0} {0})", "(distinct {0} x0))"),
    "formulas": ("(let ((x0 p))", "(or (and {0} q) (not {0}))", "{0})"),
}
LONG_FILES = {
    "long.p": ("", "fof(a{0}, axiom, ![X]: (p{1}(X, c{0}) => q(f(X), c{1}))).\n", ""),
    "long.smt2": (
        "(declare-sort U 0) (declare-fun p (U U) Bool) (declare-fun f (U) U)\n",
        "(declare-const c{0} U) (assert (forall ((x U)) (=> (p x c{0}) (p (f x) c{0}))))\n",
        "",
    ),
    "long.in": ("formulas(sos).\n", "p{1}(x, c{0}) -> q(f(x) * y, c{1}').\n", "end_of_list.\n"),
}
READ = "import sys, mfinder; print(len(mfinder.load(sys.argv[1]).assertions))"


def seconds(action: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def python(*words: str, text: str = "") -> None:
    subprocess.run([sys.executable, *words], input=text.encode(), check=True, capture_output=True)


def start_up() -> None:
    base = seconds(partial(python, "-c", "import numpy"), 15)
    ours = seconds(partial(python, "-m", "mfinder", str(TINY)), 15)
    print(f"start-up: {ours:.3f} s, {ours / base:.2f} times the {base:.3f} s of importing numpy")


def ground(colours: int) -> int:
    """Stream all instances of one clause, up to the point where an engine would take them."""
    node, colour = mfinder.Sort("node"), mfinder.Sort("colour")
    edge, has = mfinder.predicate("edge", node, node), mfinder.predicate("has", node, colour)
    (x, y, z), (c,) = mfinder.variables("x y z", node), mfinder.variables("c", colour)
    clause = mfinder.Or(~edge(x, y), ~edge(y, z), ~has(x, c), has(z, c))
    layout = Layout(mfinder.Signature.of([clause]), {node: 40, colour: colours})
    grounding = Grounding(layout, [Patterns().of(clause)], [])
    blocks = (block for batch in grounding.batches for block in batch.instances(grounding.known))
    return sum(len(grounding.translate(block.clauses)) for block in blocks)


def grounding() -> None:
    for colours in (5, 50, 500):
        tracemalloc.start()
        clauses = ground(colours)
        peak = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        taken = seconds(partial(ground, colours), 5)
        print(f"grounding: {clauses:,} clauses in {taken:.3f} s, with a peak of {peak:.1f} MB")


def let_chain(start: str, link: str, end: str, depth: int) -> str:
    lets = "".join(f"(let ((x{n + 1} {link.format(f'x{n}')})) " for n in range(depth))
    return (
        "(declare-sort U 0) (declare-const a U) (declare-fun h (U U) U)"
        "(declare-const p Bool) (declare-const q Bool)"
        f"(assert {start} {lets} {end.format(f'x{depth}')}{')' * depth})"
    )


def let_chains() -> None:
    for name, parts in CHAINS.items():
        for depth in (5_000, 10_000, 20_000):
            solve = partial(
                python,
                "-m",
                "mfinder",
                "-",
                "--jobs",
                "1",
                "--timeout",
                "0",
                text=let_chain(*parts, depth),
            )
            print(f"let chain of {name}, {depth:,} deep: {seconds(solve, 1):.1f} s")


def reading() -> None:
    """Each file is read in a process of its own, so that its peak memory can be measured."""
    for name, (start, line, end) in LONG_FILES.items():
        for megabytes in (1, 10):
            count = megabytes * 10**6 // len(line.format(50_000, 1))
            with tempfile.TemporaryDirectory() as folder:
                lines = (line.format(n, n % 97) for n in range(1, count))
                (file := Path(folder) / name).write_text(start + "".join(lines) + end)
                output, taken, peak = execute([sys.executable, "-c", READ, str(file)], 600, Path())
            assert int(output) == count - 1
            print(f"reading {megabytes} MB of {name}: {taken:.1f} s, {peak:.0f} MB")


def switches() -> None:
    def distinct(count: int) -> str:
        names = [f"c{n}" for n in range(count)]
        constants = "".join(f"(declare-const {name} A)" for name in names)
        return f"(declare-sort A 0) {constants} (assert (distinct {' '.join(names)}))"

    moves = "(declare-fun f (A) A) (assert (forall ((x A)) (distinct (f x) x)))"
    pairs = "(declare-datatype Pair ((pair (left A) (right A))))"
    for name, text, technique in (
        ("60 distinct constants", distinct(60) + moves, "cliques"),
        ("pairs of 14 elements", distinct(14) + pairs, "propagate"),
    ):
        for off in ((), technique):
            result = mfinder.solve(mfinder.parse(text), jobs=1, timeout=10, disable=off)
            state = "without" if off else "with"
            print(
                f"{name}, {state} {technique}: {result.status} in {result.stats['seconds']:.1f} s"
            )


if __name__ == "__main__":
    for measure in (start_up, grounding, reading, let_chains, switches):
        if measure.__name__ in sys.argv[1:] or not sys.argv[1:]:
            measure()
