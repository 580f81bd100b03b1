"""What every route offers: an attempt at one choice of sizes."""

from dataclasses import dataclass
from typing import Protocol

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.sorts import Sizes, Sort
from mfinder.search.slices import Sliced


@dataclass(frozen=True)
class Refutation:
    """There is no model while the blamed sorts keep their sizes, however much the others grow.

    To blame every sort refutes only the sizes that were tried.
    """

    blamed: frozenset[Sort]


Attempt = Sliced[Interpretation | Refutation]


class Route(Protocol):
    """A way to search at fixed sizes. Several of its attempts may be under way at once."""

    def attempt(self, sizes: Sizes) -> Attempt:
        """Given the user's sorts' sizes, find a model of the prepared clauses or refute them.

        Raises `TooLarge` if it cannot work at these sizes.
        """
