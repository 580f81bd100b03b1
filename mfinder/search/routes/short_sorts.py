"""At which sizes the inferred sorts are grounded, and what a refutation there proves.

A model can always be grown in a monotone sort, so such a sort need not be as large as its parent
while we search. There are two ways to leave it smaller.

- It is *capped* at its proved bound. No model needs more, so nothing is lost.
- It is *short*: smaller still, as a guess. A refutation that blames it proves nothing, so it
  grows and is tried again.
"""

from dataclasses import dataclass

from mfinder.logic.sorts import Sizes, Sort
from mfinder.search.preparation import Prepared

_OFTEN_BLAMED = 12  # a short sort that has had to grow this far will likely need its full size


@dataclass(frozen=True)
class Trial:
    """The sizes of one grounding."""

    sizes: Sizes
    short: frozenset[Sort]
    can_grow: list[Sort]
    """The sorts whose growth, now or at later sizes, might give a model."""


class ShortSorts:
    """Chooses the sizes of each `trial`. After a refutation, `grow` enlarges the blamed sorts.

    It remembers their sizes from one attempt to the next.
    """

    def __init__(self, prepared: Prepared, monotone: frozenset[Sort]) -> None:
        self._prepared = prepared
        self._needed = {sort: prepared.floors.get(sort, 1) for sort in monotone}

    def capped(self, full: Sizes) -> Sizes:
        bounds = self._prepared.bounds
        return {
            sort: min(size, bounds.get(sort, size)) if sort in self._needed else size
            for sort, size in full.items()
        }

    def trial(self, full: Sizes, may_be_short: bool) -> Trial:
        sizes, short, can_grow = {}, set(), []
        for sort, size in self.capped(full).items():
            sizes[sort] = min(size, self._needed.get(sort, size)) if may_be_short else size
            if sizes[sort] < size:
                short.add(sort)
            is_capped = size < full[sort]
            if sort in short or not (is_capped or self._is_fixed(sort)):
                can_grow.append(sort)
        return Trial(sizes, frozenset(short), can_grow)

    def grow(self, trial: Trial, blamed: list[Sort]) -> None:
        for sort in self._needed.keys() & blamed:
            size = trial.sizes[sort]
            if sort not in trial.short:
                step = 1
            else:
                step = 1 + (size // 2 if size < _OFTEN_BLAMED else 2 * size)
            self._needed[sort] = max(self._needed[sort], size + step)

    def _is_fixed(self, sort: Sort) -> bool:
        return bool(sort.size) or sort.declared in self._prepared.clauses.structure.elements
