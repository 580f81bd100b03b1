"""Counting interpretations, orbits and survivors, mostly without listing them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import factorial, gcd, lcm, log10, prod

from mfinder.logic.interpretation import shape_of
from mfinder.logic.problem import Signature
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import Sizes, Sort, size_of
from mfinder.logic.syntax import Apply, Element, Formula, Symbol, Term
from mfinder.logic.terms import replace_terms
from mfinder.oracle.brute_force import Interpretations, count_interpretations
from mfinder.oracle.permutations import orbits
from mfinder.passes.unionfind import UnionFind
from mfinder.symmetry.schemes.ledger import Ledger

_MOST_DIGITS = 4000
_LISTED = 300_000
_MOST_CYCLE_TYPES = 30_000
_LARGEST_PART = 38  # 39 elements have more cycle types than that
_MOST_AXES = 30  # an array can have only so many

CycleType = Counter[int]
"""How many cycles there are of each length."""


def interpretations(signature: Signature, sizes: Sizes) -> int | None:
    digits = (prod(shape_of(s, sizes)) * log10(size_of(s.result, sizes)) for s in signature.symbols)
    return count_interpretations(signature, sizes) if sum(digits) <= _MOST_DIGITS else None


def listing(signature: Signature, sizes: Sizes, most: int) -> Interpretations | None:
    count, arities = interpretations(signature, sizes), (len(s.args) for s in signature.symbols)
    is_listable = count is not None and count <= most and max(arities, default=0) <= _MOST_AXES
    return Interpretations.all(signature, sizes) if is_listable else None


def orbit_count(signature: Signature, ledger: Ledger) -> int | None:
    """Burnside's lemma: the mean number of interpretations that a permutation leaves as they are.

    That number depends only on the lengths of the permutation's cycles, so it is computed once
    for each cycle type. None if there are too many to count.
    """
    if interpretations(signature, ledger.sizes) is None:
        return None
    if ledger.data.permutations(ledger.movable(), None):
        listed = listing(signature, ledger.sizes, _LISTED)
        return None if listed is None else len(set(orbits(listed, ledger).tolist()))
    parts = [(sort, len(part)) for sort in signature.sorts for part in ledger.subdomains(sort)]
    if any(n > _LARGEST_PART for _, n in parts):
        return None
    choices = [list(_cycle_types(n, n)) for _, n in parts]
    if prod(map(len, choices)) * len(signature.symbols) > _MOST_CYCLE_TYPES:
        return None
    fixed = 0
    for choice in product(*choices):
        cycles = {sort: CycleType({1: len(ledger.spent(sort))}) for sort in signature.sorts}
        for (sort, _), lengths in zip(parts, choice, strict=True):
            cycles[sort] += lengths
        fixed += prod(map(_permutations, choice)) * prod(
            _fixed_tables(s, cycles) for s in signature.symbols
        )
    return fixed // prod(factorial(n) for _, n in parts)


def _cycle_types(size: int, longest: int) -> Iterator[CycleType]:
    if size == 0 or longest == 1:
        yield +CycleType({1: size})
        return
    for length in range(min(size, longest), 0, -1):
        for rest in _cycle_types(size - length, length):
            yield rest + CycleType([length])


def _permutations(lengths: CycleType) -> int:
    """How many permutations have this cycle type."""
    ways = prod(length**count * factorial(count) for length, count in lengths.items())
    return int(factorial(sum(length * count for length, count in lengths.items())) // ways)


def _fixed_tables(symbol: Symbol, cycles: dict[Sort, CycleType]) -> int:
    """How many of the symbol's tables a permutation with these cycles leaves unchanged.

    The permutation moves the cells in cycles too, and one cell's value decides the rest of its
    cycle. That value must lie on a cycle whose length divides the length of the cells' cycle.
    """
    unmoved = CycleType({1: 2})  # Bool
    cells = CycleType({1: 1})
    for sort in symbol.args:
        pairs, cells = product(cells.items(), cycles.get(sort, unmoved).items()), CycleType()
        for (a, m), (b, n) in pairs:
            cells[lcm(a, b)] += m * n * gcd(a, b)
    values = cycles.get(symbol.result, unmoved)
    return int(
        prod(
            sum(k * n for k, n in values.items() if length % k == 0) ** count
            for length, count in cells.items()
        )
    )


def survivors(signature: Signature, sizes: Sizes, constraints: Sequence[Formula]) -> int | None:
    """How many interpretations satisfy the constraints. None if there are too many to count.

    Constraints that share no cell are independent, so each group is counted alone.
    """
    if (count := interpretations(signature, sizes)) is None:
        return None
    linked: UnionFind[Term] = UnionFind()
    cells: dict[Term, Term] = {}
    for node in postorder(constraints):
        if isinstance(node, Apply):
            if not all(isinstance(arg, Element) for arg in node.args):
                return None
            cells[node] = Symbol(f"cell{len(cells)}", (), node.sort)()
        for arg in node.args:
            if not isinstance(arg, Element):
                linked.union(arg, node)
    groups = defaultdict(list)
    for formula in constraints:
        groups[linked.find(formula)].append(replace_terms(formula, cells))
    for formulas in groups.values():
        own = Signature.of(formulas)
        if (total := count_interpretations(own, sizes)) > _LISTED:
            return None
        count = count // total * int(Interpretations.all(own, sizes).satisfy(*formulas).sum())
    return count
