"""The names of the Core theory, and of those that mfinder knows only to refuse by name."""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise

from mfinder.logic.errors import Inappropriate, SortError
from mfinder.logic.syntax import (
    FALSE,
    TRUE,
    And,
    Distinct,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Term,
    equal,
)


def _chained(*terms: Term) -> Term:
    links = [equal(left, right) for left, right in pairwise(terms)]
    return And(*links) if links[1:] else links[0]


def _implies(*formulas: Term) -> Term:
    return reduce(lambda conclusion, premise: Implies(premise, conclusion), reversed(formulas))


def _xor(*formulas: Term) -> Term:
    return reduce(lambda left, right: Not(Iff(left, right)), formulas)


# name: (meaning, fewest arguments, most arguments)
CORE: dict[str, tuple[Callable[..., Term], int, int | None]] = {
    "true": (lambda: TRUE, 0, 0),
    "false": (lambda: FALSE, 0, 0),
    "not": (Not, 1, 1),
    "and": (And, 0, None),
    "or": (Or, 0, None),
    "=>": (_implies, 2, None),
    "xor": (_xor, 2, None),
    "=": (_chained, 2, None),
    "distinct": (Distinct, 1, None),
    "ite": (Ite, 3, 3),
}

RESERVED_WORDS = ("!", "_", "as", "exists", "forall", "let", "match", "par")

_OTHER_THEORIES = {
    "integer arithmetic": r"Int|[-+*]|[<>]=?|div|mod|abs|divisible",
    "real arithmetic": r"Real|/|to_real|to_int|is_int",
    "arrays": r"Array|select|store|const",
    "bit-vectors": r"BitVec|bv[a-z0-9]+|concat|extract|repeat|(zero|sign)_extend|rotate_\w+",
    "floating point": r"Float(ingPoint|16|32|64|128)|RoundingMode|fp(\..*)?|to_fp.*",
    "strings": r"String|RegLan|(str|re)\..*",
    "a solver extension": r"Set|Bag|Seq|Relation|Tuple|Table|->|tuple|lambda|[a-z]+\.[a-z_.]+",
}


def apply_core(name: str, args: Sequence[Term]) -> Term:
    meaning, fewest, most = CORE[name]
    if len(args) < fewest or (most is not None and len(args) > most):
        count = fewest if fewest == most else f"at least {fewest}"
        raise SortError(f"{name} takes {count} argument(s), not {len(args)}")
    return meaning(*args)


def unsupported(name: str) -> Inappropriate | None:
    """Why an undeclared name is refused, if it belongs to a theory."""
    for theory, pattern in _OTHER_THEORIES.items():
        if re.fullmatch(pattern, name):
            return Inappropriate.feature(f"{theory} ({name})")
    return None
