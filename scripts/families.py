"""Write a member of one of the families in problems/, and print the command that solves it.

\b
pigeons N HOLES            pigeons-function N HOLES
colouring FILE.col [K]     crew FLIGHTS AT_ONCE PEOPLE
graceful SPOKES            ramsey K L POINTS
schur N BOXES              all-interval N
queens N                   sudoku CELLS (81 digits; a dot or 0 for each blank)
"""

import inspect
import json
import re
import shlex
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

import click

PROBLEMS = Path(__file__).parent.parent / "problems"


@dataclass(frozen=True)
class Instance:
    """A member of a family: its problem's text, and the options and data to solve it with."""

    suffix: str
    text: str
    options: Sequence[str] = ()
    structure: dict[str, Any] | None = None

    def write(self, folder: Path, name: str) -> list[str]:
        """Write its files, and return the arguments for mfinder."""
        problem, data = folder / f"{name}{self.suffix}", folder / f"{name}.json"
        problem.write_text(self.text)
        if self.structure is None:
            return [str(problem), *self.options]
        text = json.dumps(self.structure).replace('"entries"', '\n  "entries"')
        data.write_text(f"{text}\n")
        return [str(problem), "--structure", str(data), *self.options]


def like(
    file: str,
    sizes: dict[str, Any] | None = None,
    structure: dict[str, Any] | None = None,
    **numbers: Any,
) -> Instance:
    """A file of problems/ with other numbers. Its header, which they would outdate, is dropped."""
    text = (PROBLEMS / file).read_text().split("\n\n", 1)[1]
    for name, number in numbers.items():
        text = re.sub(rf"(define-fun {name} \(\) Int) \d+", rf"\1 {int(number)}", text)
    options = [word for sort, n in (sizes or {}).items() for word in ("--size", f"{sort}={int(n)}")]
    return Instance(Path(file).suffix, text, options, structure)


def relation(tuples: Iterable[Sequence[str]]) -> dict[str, Any]:
    return {"entries": [[*row, True] for row in tuples], "default": False}


def colouring(file: str, colours: str = "") -> Instance:
    lines = [line.split() for line in Path(file).read_text().splitlines()]
    counts = [int(words[2]) for words in lines if words[:1] == ["p"] and words[2:]]
    if len(counts) != 1:
        raise ValueError(f"{file} needs one line `p edge VERTICES EDGES`")
    edges = {tuple(sorted(map(int, words[1:3]))) for words in lines if words[:1] == ["e"]}
    both_ways = [(f"v{u}", f"v{v}") for a, b in sorted(edges) for u, v in ((a, b), (b, a))]
    structure = {
        "sorts": {"vertex": [f"v{n + 1}" for n in range(counts[0])]},
        "predicates": {"edge": relation(both_ways)},
    }
    return like("colouring.p", {"colour": colours} if colours else None, structure)


def crew(flights: str, at_once: str, people: str) -> Instance:
    """A flight overlaps the next few. Captains can also be first officers."""
    names = [f"f{n + 1}" for n in range(int(flights))]
    staff = [f"p{n + 1}" for n in range(int(people))]
    overlaps = [
        (f, g)
        for m, f in enumerate(names)
        for n, g in enumerate(names)
        if 0 < abs(m - n) < int(at_once)
    ]
    skills = (("captain", "officer"), ("officer",), ("steward",))
    qualified = [(person, post) for n, person in enumerate(staff) for post in skills[n % 3]]
    structure = {
        "sorts": {"person": staff, "flight": names, "post": ["captain", "officer", "steward"]},
        "predicates": {"overlap": relation(overlaps), "qualified": relation(qualified)},
    }
    return like("crew.p", structure=structure)


def graceful(spokes: str) -> Instance:
    """The double wheel: two rims, with spokes to one hub."""
    rims = [[f"{rim}{n + 1}" for n in range(int(spokes))] for rim in "ab"]
    edges = [("hub", vertex) for rim in rims for vertex in rim]
    edges += [(vertex, rim[(n + 1) % len(rim)]) for rim in rims for n, vertex in enumerate(rim)]
    ends = {
        end: {"entries": [["-".join(edge), edge[place]] for edge in edges]}
        for place, end in enumerate(("from", "to"))
    }
    sorts = {"Vertex": ["hub", *rims[0], *rims[1]], "Edge": ["-".join(edge) for edge in edges]}
    return like("graceful.smt2", structure={"sorts": sorts, "functions": ends}, edges=len(edges))


def ramsey(friends: str, strangers: str, points: str) -> Instance:
    def no_set(size: int, pair: str) -> str:
        people = [f"X{n + 1}" for n in range(size)]
        pairs = " & ".join(pair.format(*two) for two in combinations(people, 2))
        return f"~?[{', '.join(people)}]: ({pairs})"

    axioms = {
        "irreflexive": "![X]: ~knows(X, X)",
        "symmetric": "![X, Y]: (knows(X, Y) => knows(Y, X))",
        "no_clique": no_set(int(friends), "knows({0}, {1})"),
        "no_strangers": no_set(int(strangers), "{0} != {1} & ~knows({0}, {1})"),
    }
    text = "".join(f"fof({name}, axiom, {formula}).\n" for name, formula in axioms.items())
    return Instance(".p", text, ["--size", str(int(points))])


def sudoku(cells: str) -> Instance:
    if not re.fullmatch(r"[0-9.]{81}", cells):
        raise ValueError("a Sudoku has 81 cells")
    clues = [[n // 9 + 1, n % 9 + 1, int(clue)] for n, clue in enumerate(cells) if clue not in ".0"]
    entries = [list(map(str, clue)) for clue in clues]
    return like("sudoku.smt2", structure={"functions": {"digit": {"entries": entries}}})


FAMILIES: dict[str, Callable[..., Instance]] = {
    "pigeons": lambda n, holes: like("pigeonhole_relation.p", {"pigeon": n, "hole": holes}),
    "pigeons-function": lambda n, holes: like(
        "pigeonhole_function.p", {"pigeon": n, "hole": holes}
    ),
    "colouring": colouring,
    "crew": crew,
    "graceful": graceful,
    "ramsey": ramsey,
    "schur": lambda n, boxes: like("schur.smt2", {"Box": boxes}, n=n),
    "all-interval": lambda n: like("all_interval.smt2", n=n),
    "queens": lambda n: like("queens.smt2", n=n),
    "sudoku": sudoku,
}


@click.command(help=__doc__)
@click.argument("family", type=click.Choice(list(FAMILIES)))
@click.argument("numbers", nargs=-1)
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), default=".", help="A folder."
)
def main(family: str, numbers: list[str], out: Path) -> None:
    try:
        inspect.signature(FAMILIES[family]).bind(*numbers)
    except TypeError as error:
        raise click.UsageError(f"{family}: {error}") from None
    try:
        out.mkdir(parents=True, exist_ok=True)
        words = [] if family == "sudoku" else [Path(word).stem for word in numbers]
        arguments = FAMILIES[family](*numbers).write(out, "_".join([family, *words]))
    except (OSError, ValueError) as error:
        raise click.ClickException(str(error)) from None
    print(shlex.join(["mfinder", *arguments]))


if __name__ == "__main__":
    main()
