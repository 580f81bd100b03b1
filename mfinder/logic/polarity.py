"""Polarity: whether a subformula helps its formula by being true, or by being false."""

from collections.abc import Iterable, Iterator

from mfinder.logic.problem import Problem, Role
from mfinder.logic.syntax import And, Element, Forall, Formula, Implies, Not, Or, Quantifier, Term


def polarities(node: Term, positive: bool | None) -> list[bool | None]:
    """The polarity of each argument, given the node's. None is both, as under ↔ or in a term."""
    opposite = None if positive is None else not positive
    if isinstance(node, Not):
        return [opposite]
    if isinstance(node, Implies):
        return [opposite, positive]
    return [positive if isinstance(node, And | Or | Quantifier) else None] * len(node.args)


def occurrences(formulas: Iterable[Formula]) -> Iterator[tuple[Term, bool]]:
    """Each node, with True if it occurs positively, and with False if negatively."""
    stack = [(formula, True) for formula in formulas]
    seen = set()
    while stack:
        node, positive = occurrence = stack.pop()
        if occurrence not in seen:
            seen.add(occurrence)
            yield occurrence
            for arg, sign in zip(node.args, polarities(node, positive), strict=True):
                stack += [(arg, True), (arg, False)] if sign is None else [(arg, sign)]


def is_existential(problem: Problem) -> bool:
    """Whether Skolemisation would leave no variable, outside the axioms of datatypes.

    Elements, data and sorts of a fixed size count as universal: they speak of the whole domain.
    """
    if problem.structure or problem.has_arithmetic:
        return False
    formulas = [a.formula for a in problem.assertions if a.role is not Role.DECLARATION]
    if any(f.free for f in formulas) or any(sort.size for sort in problem.signature.sorts):
        return False
    return not any(
        isinstance(node, Element)
        or (isinstance(node, Quantifier) and isinstance(node, Forall) == positive)
        for node, positive in occurrences(formulas)
    )
