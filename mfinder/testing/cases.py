"""The signatures and ledgers on which a scheme is tried: small enough for brute force."""

from math import factorial, prod

from hypothesis import strategies as st

from mfinder.logic.interpretation import shape_of
from mfinder.logic.problem import Signature
from mfinder.logic.sorts import Sizes
from mfinder.logic.terms import domain_of
from mfinder.symmetry.schemes.ledger import Ledger
from mfinder.testing.strategies import signatures

_LARGEST_GROUP = 600
_LARGEST_SIZE = 5
_MOST_CELLS = 2000


@st.composite
def cases(draw: st.DrawFn, given: Signature | None, spends: bool) -> tuple[Signature, Ledger]:
    signature, sizes = draw(_small_signatures() if given is None else _small_sizes(given))
    elements = [element for sort in sizes for element in domain_of(sort, sizes)]
    places = st.sets(st.integers(0, max(len(elements) - 1, 0)), max_size=3 if spends else 0)
    spent = {elements[place] for place in draw(places)} if elements else set()
    # A sort of a declared size may be too large to permute whole.
    room = _LARGEST_GROUP
    for sort in sizes:
        movable = min(sizes[sort], _largest_size(room))
        spent.update(domain_of(sort, sizes)[movable:])
        room //= factorial(movable)
    return signature, Ledger(sizes, frozenset(spent))


@st.composite
def _small_signatures(draw: st.DrawFn) -> tuple[Signature, Sizes]:
    small = signatures(sorts=3, arity=3, size=_LARGEST_SIZE, limit=None).filter(
        lambda drawn: prod(map(factorial, drawn[1].values())) <= _LARGEST_GROUP
    )
    drawn, drawn_sizes = draw(small)
    used = {sort for symbol in drawn.symbols for sort in (*symbol.args, symbol.result)}
    sizes = {sort: size for sort, size in drawn_sizes.items() if sort in used} or drawn_sizes
    return Signature(tuple(sizes), drawn.symbols), sizes


@st.composite
def _small_sizes(draw: st.DrawFn, signature: Signature) -> tuple[Signature, Sizes]:
    """Each sort gets what the sorts before it have left of the group's order and of the cells."""
    sizes, room = {sort: sort.size or 1 for sort in signature.sorts}, _LARGEST_GROUP

    def cells(sizes: Sizes) -> int:
        return sum(prod(shape_of(symbol, sizes)) for symbol in signature.symbols)

    for sort in signature.sorts:
        if sort.size is None:
            larger = range(2, _largest_size(room) + 1)
            fitting = [size for size in larger if cells(sizes | {sort: size}) <= _MOST_CELLS]
            sizes[sort] = draw(st.sampled_from([1, *fitting]))
        room //= factorial(min(sizes[sort], _largest_size(room)))
    return signature, sizes


def _largest_size(order: int) -> int:
    """The largest size at which a sort has at most `order` permutations."""
    return max(size for size in range(1, _LARGEST_SIZE + 1) if factorial(size) <= order)
