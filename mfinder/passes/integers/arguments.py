"""The integers at which formulas can read each symbol. Its table needs no other cells."""

from collections import defaultdict

from mfinder.logic.arithmetic import Arithmetic, Numeral, Operator
from mfinder.logic.intervals import Interval, Known, bounds_of, hull, implied_bounds
from mfinder.logic.recursion import fold, postorder
from mfinder.logic.sorts import INT
from mfinder.logic.syntax import Apply, Exists, Formula, Quantifier, Symbol, Term


def argument_bounds(
    formulas: list[Formula], known: Known, unknowns: Interval
) -> dict[tuple[Symbol, int], Interval]:
    """Bounds on the integer arguments, by symbol and place."""
    found = defaultdict(list)
    for node in postorder(formulas):
        if not isinstance(node, Apply):
            continue
        for place, arg in enumerate(node.args):
            if arg.sort is INT:
                found[node.head, place].append(bounds_of(arg, known, unknowns))
    return {position: hull(bounds) for position, bounds in found.items()}


def clamp_arguments(formula: Formula, unknowns: Interval) -> Formula:
    """In ∀x, y. x + y ≤ 9 → p(x + y), it changes nothing to read p at min(x + y, 9)."""

    def clamp_under(node: Term, args: list[Term]) -> Term:
        node = node.with_args(args)
        if not isinstance(node, Quantifier) or not (sums := _sums_read(node)):
            return node
        guard = implied_bounds(node.body, isinstance(node, Exists), unknowns)
        clamped = {}
        for term in sums:
            widest, bounds = bounds_of(term, {}, unknowns), guard.get(term, Interval())
            if bounds.low <= bounds.high and bounds & widest != widest and widest.is_finite:
                low, high = map(Numeral, bounds & widest)
                clamped[term] = Operator.MIN(Operator.MAX(term, low), high)

        def read(inner: Term, parts: list[Term]) -> Term:
            if isinstance(inner, Apply):
                parts = [clamped.get(part, part) for part in parts]
            return inner.with_args(parts)

        return fold(node, read) if clamped else node

    return fold(formula, clamp_under)


def _sums_read(binder: Quantifier) -> list[Term]:
    """The arguments under it, such as x + y, that use no symbol and no inner binder's variable."""
    nodes = list(postorder([binder.body]))
    inner = {variable for node in nodes if isinstance(node, Quantifier) for variable in node.head}
    args = dict.fromkeys(arg for node in nodes if isinstance(node, Apply) for arg in node.args)
    return [
        arg
        for arg in args
        if isinstance(arg, Arithmetic)
        and arg.sort is INT
        and inner.isdisjoint(arg.free)
        and not any(isinstance(node, Apply) for node in postorder([arg]))
    ]
