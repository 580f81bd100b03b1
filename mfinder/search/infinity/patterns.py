"""Claims that a single clause states, which are proved with no prover.

Deny the claim, and Skolemise it. If that gives facts which make an instance of a clause false,
the claim follows from that clause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mfinder.logic.problem import Assertion, Problem, Signature
from mfinder.logic.syntax import Equal, Formula, Not
from mfinder.logic.terms import negate, substitute
from mfinder.passes.clauses import atom_of, is_positive
from mfinder.passes.clausify import clausify
from mfinder.passes.maps import matching

_MOST_LITERALS = 6


def is_stated(claim: Formula, clauses: Sequence[Formula], signature: Signature) -> bool:
    """The signature is that of the clauses, so that the new Skolem symbols differ from theirs."""
    denial = Problem(replace(Signature.of([claim]), taken=signature.taken), ())
    denied = clausify(denial.rewritten([Assertion("claim", Not(claim))])).problem.formulas
    facts = (clause.args[0] for clause in denied if len(clause.args) == 1 and not clause.free)
    false = [literal for fact in facts for literal in _both_ways(negate(fact))]
    return any(_all_among(c.args, false) for c in clauses if len(c.args) <= _MOST_LITERALS)


def _both_ways(literal: Formula) -> Iterator[Formula]:
    yield literal
    if isinstance(atom := atom_of(literal), Equal):
        turned = atom.with_args(reversed(atom.args))
        yield turned if is_positive(literal) else Not(turned)


def _all_among(literals: Sequence[Formula], ground: list[Formula]) -> bool:
    """Whether one choice of values makes each literal one of the ground ones."""
    if not literals:
        return True
    first, *rest = literals
    choices = (matching(first, target) for target in ground)
    return any(
        _all_among([substitute(literal, values) for literal in rest], ground)
        for values in choices
        if values is not None
    )
