"""Polarity: whether a subformula helps its formula by being true, or by being false."""

from collections.abc import Iterable, Iterator

from mfinder.logic.problem import Problem, Role
from mfinder.logic.syntax import And, Element, Forall, Formula, Implies, Not, Or, Quantifier, Term


def occurrences(formulas: Iterable[Formula]) -> Iterator[tuple[Term, bool]]:
    """Each node, with True if it occurs positively. Under ↔ or in a term, it occurs both ways."""
    stack = [(formula, True) for formula in formulas]
    seen = set()
    while stack:
        node, positive = occurrence = stack.pop()
        if occurrence in seen:
            continue
        seen.add(occurrence)
        yield occurrence
        if isinstance(node, Not):
            stack.append((node.args[0], not positive))
        elif isinstance(node, Implies):
            stack += zip(node.args, (not positive, positive), strict=True)
        elif isinstance(node, And | Or | Quantifier):
            stack += ((arg, positive) for arg in node.args)
        else:
            stack += ((arg, sign) for arg in node.args for sign in (True, False))


def is_existential(problem: Problem) -> bool:
    """Whether Skolemisation would leave no variable, outside the axioms of datatypes.

    Elements and sorts of a fixed size count as universal, since they speak of the whole domain.
    """
    formulas = [a.formula for a in problem.assertions if a.role is not Role.DATATYPE]
    if any(f.free for f in formulas) or any(sort.size for sort in problem.signature.sorts):
        return False
    return not any(
        isinstance(node, Element)
        or (isinstance(node, Quantifier) and isinstance(node, Forall) == positive)
        for node, positive in occurrences(formulas)
    )
