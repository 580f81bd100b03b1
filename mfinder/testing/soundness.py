"""Is a scheme sound, and how much does it cut?

A scheme is sound if every orbit keeps a member that satisfies its constraints. No formula of the
problem comes into it: the models of any problem are a union of orbits.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from hypothesis import HealthCheck, Phase, find, settings
from hypothesis.errors import NoSuchExample

from mfinder.formats.text import write_text
from mfinder.logic.errors import UsageError
from mfinder.logic.interpretation import all_sizes
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import INT, Sizes, Sort
from mfinder.logic.syntax import Formula
from mfinder.oracle.brute_force import Interpretations, count_interpretations
from mfinder.oracle.permutations import act, domain_permutations, orbits
from mfinder.request.options import Options
from mfinder.request.ranges import requested_ranges
from mfinder.symmetry.schemes.combining import (
    DETECTED,
    Scheme,
    Schemes,
    break_symmetries,
    choices_in,
    is_built_in,
    name_of,
    schemes_of,
)
from mfinder.symmetry.schemes.ledger import Ledger
from mfinder.testing.cases import cases

_MOST_TRIED_IN_FULL = 20_000  # with more interpretations than this, orbits are sampled
_SAMPLED_ORBITS = 40


class UnsoundScheme(AssertionError):
    """No relabelling of the `lost` interpretation satisfies the `constraints`."""

    def __init__(self, lost: Model, ledger: Ledger, constraints: list[Formula]) -> None:
        self.lost, self.ledger, self.constraints = lost, ledger, constraints
        spent = [str(element) for sort in ledger.sizes for element in ledger.spent(sort)]
        sections = {
            "With the signature": map(str, lost.signature.symbols),
            "and these elements spent": [", ".join(spent)] if spent else [],
            "the constraints": map(str, constraints),
            "reject every relabelling of": filter(None, write_text(lost)),
        }
        bodies = {
            title: "".join(f"\n    {line}" for line in lines) for title, lines in sections.items()
        }
        report = "\n".join(title + body for title, body in bodies.items() if body)
        super().__init__(f"the scheme loses an orbit.\n{report}")


class UntestedScheme(AssertionError):
    """A scheme gave no constraint in any case that was tried, so nothing was shown about it."""


@dataclass(frozen=True)
class Strength:
    """A sound scheme leaves at least one survivor per orbit, and a complete one exactly one."""

    interpretations: int
    orbits: int
    survivors: int


def strength(scheme: Schemes, signature: Signature, sizes: int | Mapping[Any, int]) -> Strength:
    """`sizes` is as the `size` of `solve`, and a key may also be a sort."""
    _warn_of_detected(scheme)
    sizes = _sizes_of(signature, sizes)
    everything = Interpretations.all(signature, sizes)
    survivors = everything.satisfy(*_constraints(scheme, signature, Ledger(sizes)))
    return Strength(len(everything), len(np.unique(orbits(everything))), int(survivors.sum()))


def _sizes_of(signature: Signature, asked: int | Mapping[Any, int]) -> Sizes:
    entries = asked if isinstance(asked, Mapping) else {"*": asked}
    by_sort = {key: size for key, size in entries.items() if isinstance(key, Sort)}
    by_name = {key: size for key, size in entries.items() if key not in by_sort}
    ranges = requested_ranges(Problem(signature, ()), Options(size=by_name))
    free = {sort: sizes.start for sort, sizes in ranges.items() if len(sizes) == 1}
    sizes = all_sizes(signature, free | by_sort) | by_sort
    for symbol in signature.symbols:
        for sort in (*symbol.args, symbol.result):
            if sizes.get(sort) == 0:
                key = "the sort itself" if sort is INT else 'its name or "*"'
                raise UsageError(f"strength needs a size for {sort}; give one under {key}")
    return {sort: size for sort, size in sizes.items() if size}


def check_scheme(
    scheme: Schemes,
    *,
    signature: Signature | None = None,
    examples: int = 1000,
    extended: bool = True,
) -> None:
    """Raise `UnsoundScheme`, with a small counterexample, if one is found. Runs repeat exactly.

    A list of schemes is combined as `solve` would. Signatures are drawn, unless one is given.
    Unless `extended` is off, the scheme also meets ledgers on which some elements are spent.
    Raises `UntestedScheme` if a scheme of the user's never gave a constraint.
    """
    if signature is not None and not isinstance(signature, Signature):
        raise UsageError("signature must be a Signature, such as a problem's `signature`")
    _warn_of_detected(scheme)
    schemes = [each if is_built_in(each) else _Watched(each) for each in schemes_of(scheme)]
    effort = settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate, Phase.shrink],
    )
    # Pure problems first: a counterexample with nothing spent is the easier one to read.
    for spends in (False, True) if extended else (False,):
        tried = cases(signature, spends)
        try:
            case = find(tried, lambda c: bool(lost_orbit(schemes, *c)), settings=effort)
        except NoSuchExample:
            continue
        raise lost_orbit(schemes, *case) or AssertionError("the scheme is not deterministic")
    for each in schemes:
        if isinstance(each, _Watched) and not each.gave_constraints:
            cure = "pass" if signature is None else "pass another"
            raise UntestedScheme(
                f"the scheme {name_of(each)} never gave a constraint, so nothing was tested; "
                f"{cure} signature= with symbols that it constrains"
            )


class _Watched:
    """A scheme that notes whether it has ever given a constraint."""

    def __init__(self, scheme: Scheme) -> None:
        self._scheme, self.__name__, self.gave_constraints = scheme, name_of(scheme), False

    def __call__(self, signature: Signature, ledger: Ledger) -> list[Formula]:
        formulas = list(self._scheme(signature, ledger))
        self.gave_constraints |= bool(formulas)
        return formulas


def _warn_of_detected(scheme: Schemes) -> None:
    for name in choices_in(scheme):
        if name in DETECTED:
            message = f"the kit leaves out the scheme {name}: it needs a problem, not a signature"
            warnings.warn(message, stacklevel=3)


def lost_orbit(scheme: Schemes, signature: Signature, ledger: Ledger) -> UnsoundScheme | None:
    constraints = _constraints(scheme, signature, ledger)
    if not constraints:
        return None
    if count_interpretations(signature, ledger.sizes) <= _MOST_TRIED_IN_FULL:
        members = Interpretations.all(signature, ledger.sizes)
        orbit = orbits(members, ledger)
    else:
        members = _sampled_orbits(signature, ledger)
        orbit = np.arange(len(members)) % _SAMPLED_ORBITS
    lost = np.setdiff1d(orbit, orbit[members.satisfy(*constraints)])
    return UnsoundScheme(members[lost[0]], ledger, constraints) if len(lost) else None


def _constraints(scheme: Schemes, signature: Signature, ledger: Ledger) -> list[Formula]:
    return [c.formula for c in break_symmetries(schemes_of(scheme), signature, ledger)]


def _sampled_orbits(signature: Signature, ledger: Ledger) -> Interpretations:
    """Some interpretations, followed by their images under each other permutation."""
    sample = Interpretations.sample(signature, ledger.sizes, _SAMPLED_ORBITS)
    images = [act(permutation, sample).tables for permutation in domain_permutations(ledger)]
    tables = {name: np.concatenate([image[name] for image in images]) for name in sample.tables}
    return Interpretations(signature, ledger.sizes, tables, len(images) * _SAMPLED_ORBITS)
