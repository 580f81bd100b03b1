"""Which route a worker takes. Each is imported only when it is used."""

from functools import cache, partial
from math import prod

from mfinder.logic.problem import Problem
from mfinder.logic.sorts import Sizes
from mfinder.request.options import Options
from mfinder.search.preparation import Prepared
from mfinder.search.routes.finite import FiniteRoute
from mfinder.search.routes.rivals import Outlook, Rivals
from mfinder.search.routes.route import Route
from mfinder.search.routes.sat import SatRoute
from mfinder.search.routes.staged import StagedRoute
from mfinder.techniques import THRESHOLDS

_RACERS = ("auto", "cadical", "z3-euf", "glucose")
"""The back end of each worker in turn, unless the user chooses one."""

_FLATTENING = 100  # times as many instances
_FEW_INSTANCES = 2_000_000


def route_for(prepared: Prepared, options: Options, worker: int) -> Route:
    """Its models are those of the prepared clauses."""
    route = partial(_route, options=options, worker=worker)
    # With several sorts to grow, a refutation that cannot say which is worth little.
    if options.uses("finite") and len(prepared.growing) <= 1:
        return FiniteRoute(prepared, route)
    return route(prepared)


def _route(prepared: Prepared, options: Options, worker: int) -> Route:
    backend = _backend(options, worker)

    @cache
    def kernel() -> Route:
        from mfinder.search.routes.kernel import KernelRoute

        return KernelRoute(prepared, options)

    if backend == "kernel":
        return kernel()
    if backend == "z3-euf" or backend.startswith("pysmt:"):
        from mfinder.search.routes.euf import EufRoute

        return EufRoute(prepared, backend)
    sat = SatRoute(prepared, options, backend)
    # With several sorts to grow, a refutation that cannot say which is worth little.
    if backend != "auto" or len(prepared.growing) > 1 or not options.may_use_the_kernel("kernel"):
        return sat

    def outlook(sizes: Sizes) -> Outlook:
        inferred, clauses = prepared.inferred_sizes(sizes), prepared.unnamed
        unflattened = sum(prod(inferred[v.sort] for v in each.free) for each in clauses.formulas)
        flattening_is_cheap = sat.flat_instances(sizes) < _FLATTENING * unflattened
        # The choices among relations are many, and it takes learning to make them.
        has_relations = any(len(s.args) > 1 and s.is_predicate for s in clauses.unknowns)
        if flattening_is_cheap or has_relations or unflattened > _FEW_INSTANCES:
            return Outlook.POOR
        is_large = max(sizes.values(), default=0) >= THRESHOLDS["kernel.large_size"]
        return Outlook.GOOD if is_large and not clauses.given else Outlook.FAIR

    return Rivals(sat, kernel, outlook, prepared.head_start("kernel.head_start"))


def route_by_size(problem: Problem, options: Options, worker: int) -> Route:
    """For a problem whose tables depend on its size. Its models are those of the problem itself."""
    backend = _backend(options, worker)

    @cache
    def kernel() -> Route:
        from mfinder.search.routes.kernel import ArithmeticRoute

        return ArithmeticRoute(problem, options)

    if backend == "kernel":
        return kernel()
    staged = StagedRoute(problem, options.without("kernel"), partial(route_for, worker=worker))
    if backend != "auto" or not options.may_use_the_kernel("kernel"):
        return staged
    return Rivals(staged, kernel, lambda _: Outlook.GOOD)


def _backend(options: Options, worker: int) -> str:
    return _RACERS[worker % len(_RACERS)] if options.backend == "auto" else options.backend
