"""Symmetry breaking as a filter on ground files: the job of Drescher's SBASS."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count

from mfinder.formats.aspif import Program
from mfinder.formats.dimacs import Cnf
from mfinder.symmetry.detection.graphs import DetectionGaveUp, Vertices
from mfinder.symmetry.detection.ground import LENGTH, GroundSymmetries, LiteralGraph, clause_graph

_SECONDS = 20


@dataclass(frozen=True)
class Broken:
    """A ground file's lines, with `added` clauses or rules that break its symmetries."""

    lines: Iterator[str]
    symmetries: GroundSymmetries | None
    """None if the search for them gave up."""
    added: int


def break_cnf(cnf: Cnf, length: int = LENGTH) -> Broken:
    found = _symmetries(clause_graph(cnf.clauses, cnf.fixed))
    variables = count(cnf.variables + 1)
    added = list(found.clauses(variables.__next__, length)) if found else []
    longer = replace(cnf, clauses=[*cnf.clauses, *added], variables=next(variables) - 1)
    return Broken(longer.lines(), found, len(added))


def break_program(program: Program, length: int = LENGTH) -> Broken:
    found, atoms = _symmetries(program_graph(program)), count(program.largest_atom + 1)
    added = list(found.rules(atoms.__next__, length)) if found else []
    return Broken(program.lines(added), found, len(added))


def _symmetries(graph: LiteralGraph) -> GroundSymmetries | None:
    try:
        return graph.symmetries(_SECONDS)
    except DetectionGaveUp:
        return None


def program_graph(program: Program) -> LiteralGraph:
    """The graph of Drescher's chapter 4, made undirected.

    A rule's vertex is joined to the atoms of its head, and to the literals of its body.
    """
    uses = Counter(atom for rule in program.rules for atom in rule.head)
    uses.update(abs(literal) for rule in program.rules for literal, _ in rule.body)
    uses.update(abs(literal) for costs in program.costs.values() for literal in costs)
    # Facts that nothing reads could all be swapped, to no purpose.
    idle = {
        rule
        for rule in program.rules
        if (rule.is_choice, rule.bound, rule.body) == (False, None, frozenset())
        and [uses[atom] for atom in rule.head] == [1]
    }
    graph = LiteralGraph(list(uses.keys() - {a for rule in idle for a in rule.head}), False)

    def attach_weighted(owner: Vertices, weights: Iterable[tuple[int, int]]) -> None:
        by_weight = defaultdict(list)
        for literal, weight in sorted(weights):
            by_weight[weight].append(literal)
        for weight, literals in by_weight.items():
            if weight == 1:
                graph.connect(owner, graph.of_literals(literals))
            else:
                graph.connect(owner, graph.attach(("weight", weight), graph.of_literals(literals)))

    for rule in program.rules:
        if rule not in idle:
            colour: Hashable = "rule", rule.is_choice, rule.bound
            attach_weighted(graph.attach(colour, graph.of_atoms(sorted(rule.head))), rule.body)
    for priority, costs in program.costs.items():
        attach_weighted(graph.add(("minimize", priority)), costs.items())
    _add_shown(graph, program)
    graph.fix_atoms(program.fixed)
    return graph


def _add_shown(graph: LiteralGraph, program: Program) -> None:
    """A symmetry must permute the shown names, each with its conditions."""
    atoms = set(graph.atoms.tolist())
    # Names with the same conditions share a vertex, or swapping them would count as a symmetry.
    for conditions, names in Counter(map(frozenset, program.shown.values())).items():
        literals = [literal for condition in conditions for literal in condition]
        if atoms.isdisjoint(map(abs, literals)):
            continue
        if len(conditions) == len(literals) == 1:  # the usual case, which needs only a colour
            graph.paint(int(graph.of_literals(literals[0])), ("shown", names, literals[0] > 0))
            continue
        name = graph.add(("name", names))
        for condition in conditions:
            unmoved = frozenset(literal for literal in condition if abs(literal) not in atoms)
            neighbours = graph.of_literals(sorted(condition - unmoved))
            graph.connect(name, graph.attach(("condition", unmoved), neighbours))
