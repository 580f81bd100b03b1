"""The sizes that the user asks for."""

import sys
from collections.abc import Mapping

from mfinder.logic.errors import UsageError
from mfinder.logic.interpretation import all_sizes
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import Sort
from mfinder.logic.terms import least_sizes
from mfinder.search.options import Options, SizeOption

ANY_SIZE = range(1, sys.maxsize)


def free_sorts(signature: Signature) -> list[Sort]:
    """The sorts whose size does not follow from their declaration."""
    return [s for s in signature.sorts if s.size is None and s not in signature.datatypes]


def requested_ranges(problem: Problem, options: Options) -> dict[Sort, range]:
    """For each free sort: its own options win over those for all sorts, and those over the file."""
    exact, least, most = (_by_name(o) for o in (options.size, options.min_size, options.max_size))
    sorts = free_sorts(problem.signature)
    for name in (*exact, *least, *most):
        if name != "*" and not any(sort.name == name for sort in sorts):
            names = ", ".join(sort.name for sort in sorts) or "none"
            raise UsageError(
                f"cannot choose a size for {name}; the sorts that take one are: {names}"
            )
    ranges = {}
    for sort in sorts:
        sizes = problem.scopes.get(sort, ANY_SIZE)
        for key in ("*", sort.name):
            low = max((option[key] for option in (exact, least) if key in option), default=None)
            high = min((option[key] for option in (exact, most) if key in option), default=None)
            if low and high and low > high:
                raise UsageError(f"no size of {sort} is both at least {low} and at most {high}")
            if low:
                sizes = range(low, sizes.stop if low < sizes.stop else ANY_SIZE.stop)
            if high:
                sizes = range(sizes.start if sizes.start <= high else 1, high + 1)
        ranges[sort] = sizes
    return ranges


def exact_sizes(problem: Problem, options: Options) -> dict[Sort, int]:
    """For the commands that work at one choice of sizes."""
    ranges = requested_ranges(problem, options)
    named = least_sizes(problem.formulas)
    for sort, sizes in ranges.items():
        if len(sizes) > 1:
            raise UsageError(f"{sort} needs a size: give --size N, or --size '{sort}=N'")
        if sizes.start < named.get(sort, 1):
            raise UsageError(f"the formulas mention {named[sort]} elements of {sort}")
    return all_sizes(problem.signature, {sort: sizes.start for sort, sizes in ranges.items()})


def _by_name(option: SizeOption) -> dict[str, int]:
    if isinstance(option, Mapping):
        return {str(name): int(size) for name, size in option.items()}
    return {} if option is None else {"*": int(option)}
