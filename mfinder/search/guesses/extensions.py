"""Countermodels to laws, built by extending the small affine models of the other laws.

This suits a problem whose clauses are laws, but for ground ones that ask for witnesses. Each affine
model of the laws serves as a base, and each linear one as a fibre. Their direct products serve as
bases in turn. The smallest pairs are tried first, with a few random cocycles each.
"""

import heapq
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any

import numpy as np

from mfinder.logic.checking import find_violation
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.syntax import Symbol, Term
from mfinder.logic.tables import DenseTable
from mfinder.logic.terms import symbols_in
from mfinder.search.answers import Found
from mfinder.search.guesses.affine import Affine, AffineSearch
from mfinder.search.guesses.clauses import checking_work, holds, is_checkable
from mfinder.search.guesses.cocycles import Extensions
from mfinder.search.guesses.modules import modules
from mfinder.search.slices import Slice, Sliced

_LARGEST_FACTOR = 13
_LARGEST_PRODUCT_BASE = 9
_PRIMES = (2, 3, 5, 7, 11, 13)
_SURVIVORS_LOOKED_AT = 200
_FACTORS_PER_MODULE = 6
_MOST_ENTRIES = 2_000_000  # of a system of equations
_COCYCLES = 3
_WITNESS_CHOICES = 256


def extension_model(clauses: Problem, is_wanted: Callable[[int], bool]) -> Sliced[Found | None]:
    """A model of the clauses with a wanted size. They must be equational."""
    laws = clauses.rewritten(each for each in clauses.assertions if each.formula.free)
    laws = laws.keeping(symbols_in(laws.formulas))
    operations = laws.signature.symbols
    if not any(s.args for s in operations) or any(
        s.args for s in clauses.signature.symbols if s not in operations
    ):
        return None  # only constants can be chosen as witnesses
    bases, fibres = yield from _factors(laws)
    random, serial = np.random.default_rng(0), count()
    queue: list[tuple[float, int, int, Interpretation, Affine]] = []

    def offer(rank: int, base: Interpretation) -> None:
        # Of many factors of one size, the later ones wait, so that they starve no other size.
        for fibre_rank, fibre in fibres:
            cost = _size(base) * fibre.module.size * (1 + rank / 2) * (1 + fibre_rank / 2)
            heapq.heappush(queue, (cost, next(serial), rank + fibre_rank, base, fibre))

    for rank, base in bases:
        offer(rank, base)
    while queue:
        _, _, rank, base, fibre = heapq.heappop(queue)
        extensions, size = Extensions(laws, base, fibre), _size(base) * fibre.module.size
        yield Slice(100)
        if size <= _LARGEST_PRODUCT_BASE:
            offer(rank, extensions.model(np.zeros(extensions.unknowns, dtype=np.int64)))
        is_affordable = extensions.equations * extensions.unknowns <= _MOST_ENTRIES
        if not is_affordable or not is_wanted(size) or not is_checkable(clauses, size):
            continue
        for cocycle in (yield from extensions.random_cocycles(_COCYCLES, random)):
            if found := (yield from _with_witnesses(clauses, extensions.model(cocycle), random)):
                return Found(found, minimal=False, form=_describe(base, fibre))
    return None


def _factors(
    laws: Problem,
) -> Sliced[tuple[list[tuple[int, Interpretation]], list[tuple[int, Affine]]]]:
    """The bases and the fibres, each with its rank among those of its module."""
    search, bases, fibres = AffineSearch(laws), [], []
    for _, make in modules(_LARGEST_FACTOR):
        module = make()
        survivors = list(islice((yield from search.survivors(module)), _SURVIVORS_LOOKED_AT))
        yield Slice(300 + 30 * len(survivors))
        for rank, affine in enumerate(islice(_unlike(survivors), _FACTORS_PER_MODULE)):
            bases.append((rank, affine.interpretation(laws)))
            if module.modulus in _PRIMES and _is_linear(affine):
                fibres.append((rank, affine))
    return bases, fibres


def _unlike(models: list[Affine]) -> Iterator[Affine]:
    """For each choice of coefficients, the linear model and at most one that is not like it.

    Where all operations fix one element, moving that to 0 makes the model linear.
    """
    seen = set()
    for affine in models:
        elements = np.arange(affine.module.size)
        diagonals = [affine.apply(s, [elements] * len(s.args)) for s in affine.parameters]
        fixes_one = np.all([diagonal == elements for diagonal in diagonals], axis=0).any()
        coefficients = [parameters[:-1] for parameters in affine.parameters.values()]
        key = affine.module.similarity_class(np.concatenate(coefficients)), fixes_one
        if key not in seen:
            seen.add(key)
            linear = {s: np.append(p[:-1], 0) for s, p in affine.parameters.items()}
            yield Affine(affine.module, linear) if fixes_one else affine


def _is_linear(affine: Affine) -> bool:
    return not any(parameters[-1] for parameters in affine.parameters.values())


def _with_witnesses(
    clauses: Problem, model: Interpretation, random: np.random.Generator
) -> Sliced[Interpretation | None]:
    """The model of the laws, with random values for the other constants that satisfy the rest."""
    names = (symbol.name for symbol in clauses.signature.symbols if symbol.name not in model.tables)
    choices = {name: random.integers(_size(model), size=_WITNESS_CHOICES) for name in names}

    def meaning(symbol: Symbol, args: Any) -> Any:
        is_witness = symbol.name in choices
        return choices[symbol.name] if is_witness else model.tables[symbol.name].lookup(args)

    known: dict[Term, Any] = {}
    good = np.ones(_WITNESS_CHOICES, dtype=bool)
    for clause in clauses.formulas:
        if not clause.free:
            good &= holds(clause, meaning, known)
    yield Slice(
        200 + 5 * len(known) + sum(t.dense().values.size for t in model.tables.values()) / 20
    )
    if not good.any():
        return None
    model = model.updated({n: DenseTable.of((), row[good.argmax()]) for n, row in choices.items()})
    yield Slice(checking_work(clauses, _size(model)))
    return model if find_violation(clauses, model) is None else None


def _describe(base: Interpretation, fibre: Affine) -> str:
    return f"an extension of a base of size {_size(base)} by {fibre.module.name}"


def _size(model: Interpretation) -> int:
    return max(model.sizes.values())
