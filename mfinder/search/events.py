"""What an observer of the search is told. Sizes are given by the names of the user's sorts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Started:
    """The search begins at these sizes. If `proved`, no sort can be smaller."""

    sizes: dict[str, int]
    proved: bool


@dataclass(frozen=True)
class Working:
    """These sizes are being tried, and have so many ground clauses so far."""

    sizes: dict[str, int]
    clauses: int


@dataclass(frozen=True)
class Refuted:
    """There is no model with these sizes."""

    sizes: dict[str, int]


Event = Started | Working | Refuted
