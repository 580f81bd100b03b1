"""Test a symmetry-breaking scheme against the definition of soundness, by brute force.

Needs the `testing` extra. The names in `__all__` are part of mfinder's API.
"""

from importlib.util import find_spec

if not find_spec("hypothesis"):
    raise ModuleNotFoundError(
        "mfinder.testing needs the `testing` extra: pip install '.[testing]' in a clone",
        name="hypothesis",
    )

from mfinder.oracle.brute_force import Interpretations
from mfinder.oracle.permutations import act, domain_permutations, orbits
from mfinder.testing.soundness import (
    Strength,
    UnsoundScheme,
    UntestedScheme,
    check_scheme,
    strength,
)
from mfinder.testing.strategies import formulas, interpretations, problems, signatures

__all__ = [
    "Interpretations",
    "Strength",
    "UnsoundScheme",
    "UntestedScheme",
    "act",
    "check_scheme",
    "domain_permutations",
    "formulas",
    "interpretations",
    "orbits",
    "problems",
    "signatures",
    "strength",
]
