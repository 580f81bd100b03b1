"""The keywords of set-option, set-info and annotated terms.

The standard lets a solver skip those that it does not know. Here only the ones that are listed as
harmless are skipped without a warning.
"""

from collections.abc import Sequence

from mfinder.formats.parsing.trees import Token
from mfinder.formats.smtlib.expressions import Expression, spell
from mfinder.logic.errors import ParseError

HARMLESS_OPTIONS = (
    *(":produce-assertions", ":produce-assignments", ":produce-models", ":produce-proofs"),
    *(":produce-unsat-assumptions", ":produce-unsat-cores", ":interactive-mode", ":random-seed"),
    *(":verbosity", ":incremental", ":finite-model-find", ":model", ":auto-config", ":smt.mbqi"),
)
REFUSED_OPTIONS = (
    *(":global-declarations", ":global-decls", ":numeral-as-real"),
    *(":arith-no-partial-fun", ":dt-rewrite-error-sel", ":rewrite-error-sel"),
)
"""When true, they change what names, numerals, division by zero or selectors mean."""
HARMLESS_INFO = (
    *(":smt-lib-version", ":source", ":category", ":license", ":status", ":notes"),
    *(":difficulty", ":unchanging-scope"),
)
HINTS = (":pattern", ":no-pattern", ":qid", ":skolemid", ":weight", ":lblpos", ":lblneg")
"""On terms, for a solver's choice of instances and for its reports."""


def attributes_of(items: Sequence[Expression]) -> list[tuple[Token, Expression | None]]:
    """Each keyword, with its value if it has one."""
    attributes: list[tuple[Token, Expression | None]] = []
    for item in items:
        if isinstance(item, Token) and item.type == "KEYWORD":
            attributes.append((item, None))
        elif attributes and attributes[-1][1] is None:
            attributes[-1] = attributes[-1][0], item
        else:
            raise ParseError(f"expected a :keyword, not {spell(item)[:40]}")
    return attributes
