"""mfinder: a many-sorted, MACE-style finite model finder."""

from mfinder.api import load, parse, solve
from mfinder.logic.errors import InputError
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem
from mfinder.search.result import Outcome, Result, Status

__all__ = [
    "InputError",
    "Model",
    "Outcome",
    "Problem",
    "Result",
    "Status",
    "load",
    "parse",
    "solve",
]
