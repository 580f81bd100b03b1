"""Answers in plain sentences."""

from collections.abc import Mapping, Sequence

from mfinder.logic.model import Model
from mfinder.search.events import Started

_LISTED = 5


def describe_sizes(sizes: Mapping[str, int]) -> str:
    if len(sizes) == 1:
        return f"size {next(iter(sizes.values()))}"
    return "sizes " + ", ".join(f"{sort} = {size}" for sort, size in sizes.items())


def describe_model(model: Model, minimal: bool, refutes_conjecture: bool) -> str:
    found = (
        "The conjecture does not follow: found a countermodel"
        if refutes_conjecture
        else "Found a model"
    )
    if not model.sizes:
        return f"{found}."
    return f"{found} of {describe_sizes(model.sizes)}{'; none is smaller' if minimal else ''}."


def describe_refuted(start: Started | None, refuted: Sequence[Mapping[str, int]]) -> str:
    if start and len(start.sizes) == 1:
        ((sort, first),) = start.sizes.items()
        below = range(1, first) if start.proved else ()
        if sizes := sorted({*below, *(choice[sort] for choice in refuted)}):
            return f"No model has size {_runs(sizes)}."
    if not refuted:
        return "No size was refuted."
    others = f", nor {len(refuted) - _LISTED} other choices" if len(refuted) > _LISTED else ""
    return f"No model has {'; '.join(map(describe_sizes, refuted[-_LISTED:]))}{others}."


def _runs(numbers: list[int]) -> str:
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return ", ".join(f"{a} to {b}" if a < b else f"{a}" for a, b in zip(firsts, lasts, strict=True))
