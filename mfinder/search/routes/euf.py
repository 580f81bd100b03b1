"""The EUF route: instantiate the clauses unflattened, and let an SMT solver do the rest."""

from itertools import islice

from mfinder.backends.engine import EufEngine, open_euf_engine
from mfinder.formats.smtlib.instances import write_instances
from mfinder.formats.smtlib.writer import ENGINE_PREFIX, Printer
from mfinder.ground.euf import euf_formulas
from mfinder.logic.sorts import Sizes
from mfinder.search.preparation import Prepared
from mfinder.search.routes.route import Attempt, Refutation
from mfinder.search.slices import Slice, Sliced

_LINES = 5000
_FIRST_WORK = 250_000.0


class EufRoute:
    """A `Route`. Its refutations blame every sort."""

    def __init__(self, prepared: Prepared, engine: str) -> None:
        self._prepared, self._engine = prepared, engine

    def attempt(self, sizes: Sizes) -> Attempt:
        inferred = self._prepared.inferred_sizes(sizes)
        clauses, constraints = self._prepared.clauses, self._prepared.symmetry_formulas(inferred)
        printer = Printer(clauses.signature, ENGINE_PREFIX)
        lines = write_instances(euf_formulas(clauses, inferred, constraints), inferred, printer)
        engine = open_euf_engine(self._engine, printer)
        while commands := list(islice(lines, _LINES)):
            engine.add(commands)
            yield Slice(10_000 + sum(map(len, commands)) / 4, len(commands))
        if (yield from solve_in_slices(engine)):
            return engine.model(inferred)
        return Refutation(frozenset(sizes))


def solve_in_slices(engine: EufEngine) -> Sliced[bool]:
    """Whether the engine's formulas have a model.

    The engine starts afresh in each slice. So each gets four times the work of the one before,
    which keeps the wasted share small.
    """
    work = _FIRST_WORK
    while (answer := engine.solve(work)) is None:
        yield Slice(work)
        work *= 4
    return answer
