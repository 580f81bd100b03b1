"""Give each occurrence of a given symbol its own copy (Devriendt et al., Definition 3.14).

A shared symbol would tie the sorts of its occurrences together. Copies do not, so sort inference
then finds the smallest connectively closed sets of argument positions.
"""

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Apply, Term
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension, unchanged


def decompose(clauses: Problem) -> Step:
    if not (given := set(clauses.given)):
        return unchanged(clauses)
    definitions = Definitions(clauses)

    def copy(node: Term, args: list[Term]) -> Term:
        if not isinstance(node, Apply) or (old := node.head) not in given:
            return node.with_args(args)
        table = clauses.structure.tables[old.name]
        return definitions.given(f"{old.name}_", old.args, old.result, table)(*args)

    copied = definitions.rewrite(lambda clause: [fold(clause, copy)])
    return extension(clauses, copied.keeping(s for s in copied.signature.symbols if s not in given))
