"""Recognising the problems that are quantifier-free in all but spelling."""

from mfinder.logic.problem import Problem, Role
from mfinder.logic.syntax import And, Element, Forall, Implies, Not, Or, Quantifier


def is_existential(problem: Problem) -> bool:
    """Whether Skolemisation would leave no variable, outside the axioms of datatypes.

    Elements and sorts of a fixed size count as universal, since they speak of the whole domain.
    """
    stack = [(a.formula, True) for a in problem.assertions if a.role is not Role.DATATYPE]
    if any(f.free for f, _ in stack) or any(sort.size for sort in problem.signature.sorts):
        return False
    seen = set()
    while stack:
        node, positive = occurrence = stack.pop()
        if occurrence in seen:
            continue
        seen.add(occurrence)
        match node:
            case Element():
                return False
            case Quantifier() if isinstance(node, Forall) == positive:
                return False
            case Not():
                stack.append((node.args[0], not positive))
            case Implies():
                stack += zip(node.args, (not positive, positive), strict=True)
            case And() | Or() | Quantifier():
                stack += ((arg, positive) for arg in node.args)
            case _:
                stack += ((arg, sign) for arg in node.args for sign in (True, False))
    return True
