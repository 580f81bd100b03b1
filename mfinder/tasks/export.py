"""The problem at one choice of sizes, written for other tools.

It has a model exactly if the user's problem has one of those sizes. No symbol is eliminated, so
all of the user's tables can be read from another tool's answer.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from mfinder.formats.smtlib.instances import write_instances
from mfinder.formats.smtlib.writer import Z3_NAMES, Printer
from mfinder.formats.tptp.writer import write_tptp
from mfinder.ground.dimacs import ground_clauses, write_dimacs
from mfinder.ground.euf import euf_formulas
from mfinder.ground.given_tables import given_facts
from mfinder.ground.layout import blocks_of
from mfinder.logic.problem import Assertion, Problem
from mfinder.request.options import Options
from mfinder.request.ranges import exact_sizes
from mfinder.search.preparation import prepare_whole
from mfinder.search.routes.encoding import Encoder
from mfinder.search.routes.ground_breaking import ASKED_FOR
from mfinder.symmetry.schemes.combining import choices_in

TARGETS = ("dimacs", "smtlib", "tptp")


def export(problem: Problem, options: Options, target: str) -> Iterator[str]:
    """The text, in pieces."""
    declared = exact_sizes(problem, options)
    options = options.without("enumerations")
    prepared = prepare_whole(problem, options, declared)
    sizes = prepared.inferred_sizes(declared)
    if target == "dimacs":
        encoding = Encoder(prepared.clauses, options).encode(sizes, lazily=False)
        layout = encoding.layout()
        blocks = ground_clauses(layout, encoding.patterns, prepared.symmetry_formulas(sizes))
        added = []
        breaks_ground = "ground" in choices_in(options.symmetry)
        if breaks_ground and sum(map(len, blocks())) <= ASKED_FOR.most_clauses:
            added = blocks_of(ASKED_FOR.clauses(list(blocks()), (), layout.new_atom))
        return write_dimacs(layout, blocks, added)
    constraints = prepared.symmetry_formulas(sizes)
    if target == "smtlib":
        printer = Printer(prepared.clauses.signature, avoid=Z3_NAMES)
        lines = write_instances(euf_formulas(prepared.clauses, sizes, constraints), sizes, printer)
        return (f"{line}\n" for line in chain(lines, ["(check-sat)"]))
    facts = (Assertion("given", fact) for fact in given_facts(prepared.clauses, sizes))
    symmetry = (Assertion("symmetry", formula) for formula in constraints)
    extended = prepared.clauses.rewritten([*prepared.clauses.assertions, *facts, *symmetry])
    # The elements are constants too, and must be free to equal an "object".
    signature = replace(extended.signature, literals=frozenset())
    return (f"{line}\n" for line in write_tptp(replace(extended, signature=signature), sizes))
