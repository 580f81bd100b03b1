"""For each clause and each choice of sizes: split it, or leave it whole.

Splitting pays when all of the pieces are small enough to ground in full. A clause that must be
grounded lazily anyway is better whole: its instances then mention the cells of the problem's own
tables, and the engine learns more from those. The exception is a clause so wide that it would take
too long to find its falsified instances.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, prod

from mfinder.ground.given_tables import expected_instances
from mfinder.ground.layout import MOST_CLAUSES, Layout
from mfinder.ground.patterns import Pattern, Patterns
from mfinder.logic.errors import TooLarge
from mfinder.logic.problem import Problem, Signature
from mfinder.logic.sorts import Sizes
from mfinder.logic.syntax import Apply, Formula, Symbol
from mfinder.logic.tables import Table
from mfinder.passes.clauses import atom_of
from mfinder.passes.flatten import flatten
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.split import Splitter
from mfinder.request.options import Options
from mfinder.techniques import THRESHOLDS

_JOINED_ROWS = 1_000_000
_WORTH_NEW_ATOMS = 2  # a clause with data is split only for this many times fewer instances
_FILLED = 0.9  # of a table's cells


@dataclass(frozen=True)
class Encoding:
    """The clauses to ground, over a signature with the predicates that splitting gave them."""

    signature: Signature
    sizes: Sizes
    data: Mapping[Symbol, Table]
    patterns: list[Pattern]
    eager_instances: float
    """A clause with more instances than this is grounded lazily."""

    def layout(self) -> Layout:
        if self.eager_instances == inf and sum(self.instances()) > MOST_CLAUSES:
            raise TooLarge(f"the ground problem would have over {MOST_CLAUSES:,} clauses")
        return Layout(self.signature, self.sizes, self.data)

    def instances(self) -> list[float]:
        return [expected_instances(pattern, self.sizes, self.data) for pattern in self.patterns]


class Encoder:
    """Flattens the clauses once. `encode` then chooses which to split at given sizes."""

    def __init__(self, clauses: Problem, options: Options) -> None:
        self._flat = flatten(clauses).problem
        self._maker = Patterns()
        self._whole = {clause: self._maker.of(clause) for clause in self._flat.formulas}
        self._splitter = Splitter(Definitions(self._flat)) if options.uses("split") else None
        self._pieces: dict[Formula, list[Pattern]] = {}
        self._patterns: dict[Formula, Pattern] = dict(self._whole)
        units = (c.args[0] for c in self._flat.formulas if len(c.args) == 1 and not c.free)
        atoms = map(atom_of, units if options.uses("facts") else ())
        self._facts = Counter(a.head for a in atoms if isinstance(a, Apply) and len(a.args) > 1)

    def instances(self, sizes: Sizes) -> int:
        """How many ground instances the clauses have if none is split."""
        return sum(pattern.instances(sizes) for pattern in self._whole.values())

    def encode(self, sizes: Sizes, lazily: bool) -> Encoding:
        if lazily and self._facts and self._rests_on_facts(sizes):
            full = self.encode(sizes, lazily=False)
            if sum(full.instances()) <= THRESHOLDS["facts.instances"]:
                return full
        flat = self._flat
        data = {symbol: flat.structure.table(symbol, sizes) for symbol in flat.given}
        chosen = (self._choose(clause, sizes, data, lazily) for clause in self._whole)
        patterns = list(dict.fromkeys(pattern for choice in chosen for pattern in choice))
        tables = (literal.table for pattern in patterns for literal in pattern.literals)
        symbols = [*flat.signature.symbols, *(t for t in tables if isinstance(t, Symbol))]
        signature = replace(flat.signature, symbols=tuple(dict.fromkeys(symbols)))
        eager_instances = THRESHOLDS["lazy.instances"] if lazily else inf
        return Encoding(signature, sizes, data, patterns, eager_instances)

    def _rests_on_facts(self, sizes: Sizes) -> bool:
        """Whether a bulky clause reads a table that unit clauses all but fill.

        The facts prune its instances, and the engine will need nearly all that are left.
        """
        filled = {
            predicate
            for predicate, count in self._facts.items()
            if count >= _FILLED * prod(sizes[sort] for sort in predicate.args)
        }
        return any(
            any(literal.table in filled for literal in pattern.literals)
            and pattern.instances(sizes) > THRESHOLDS["lazy.instances"]
            for pattern in self._whole.values()
        )

    def _choose(
        self, clause: Formula, sizes: Sizes, data: Mapping[Symbol, Table], lazily: bool
    ) -> Sequence[Pattern]:
        whole = self._whole[clause]
        if self._splitter is None or whole.instances(sizes) <= THRESHOLDS["split.small_clause"]:
            return [whole]
        if clause not in self._pieces:
            self._pieces[clause] = list(map(self._pattern, self._splitter.pieces(clause)))
        pieces = self._pieces[clause]
        if data and any(literal.table in data for literal in whole.literals):
            apart = sum(expected_instances(piece, sizes, data) for piece in pieces)
            is_worth_it = apart * _WORTH_NEW_ATOMS < expected_instances(whole, sizes, data)
            return pieces if is_worth_it else [whole]
        small = THRESHOLDS["split.small_piece"]
        if not lazily or all(piece.instances(sizes) <= small for piece in pieces):
            return pieces
        joined = max(_JOINED_ROWS, sum(piece.assignments(sizes) for piece in pieces))
        return [whole] if whole.assignments(sizes) <= joined else pieces

    def _pattern(self, piece: Formula) -> Pattern:
        if piece not in self._patterns:
            self._patterns[piece] = self._maker.of(piece)
        return self._patterns[piece]
