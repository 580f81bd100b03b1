"""A larger model of some laws from two small ones: any *base*, and a linear *fibre*.

The new elements are pairs, and (x, s) * (y, t) = (x * y, as + bt + c(x, y)). With c = 0 that is the
direct product, which obeys every law that both factors do. Each law is a system of linear
equations in the values of c, whose solutions are the *cocycles*. So Gaussian elimination finds
them all, and most of them break laws that both factors obey. Group theory builds the quaternions
so; for magmas see Bolan and others, "The Equational Theories Project".
"""

from math import prod

import numpy as np

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Formula, Symbol, Term
from mfinder.logic.tables import DenseTable, cells_at, strides
from mfinder.logic.terms import in_order
from mfinder.search.guesses.affine import Affine
from mfinder.search.guesses.modules import Numbers, numbered, vectors
from mfinder.search.slices import Slice, Sliced

_WORK_PER_PIVOT = 20
_WORK_PER_ENTRY = 0.006

_Value = tuple[Numbers, Numbers]
"""A term at each assignment: its value in the base, and what each unknown adds in the fibre."""


class Extensions:
    """The extensions of one base by one fibre, whose modulus is prime. Both must obey the laws.

    Every sort of the base has the same size. The unknowns are the coordinates of c, cell by cell.
    """

    def __init__(self, laws: Problem, base: Interpretation, fibre: Affine) -> None:
        self._laws, self._base, self._fibre = laws, base, fibre
        self._size = max(base.sizes.values())
        self._prime, self._dimension = fibre.module.modulus, fibre.module.matrices.shape[1]
        self._first_cell: dict[Symbol, int] = {}
        cells = 0
        for symbol in laws.signature.symbols:
            self._first_cell[symbol] = cells
            cells += self._size ** len(symbol.args)
        self.unknowns = cells * self._dimension
        self.equations = sum(self._size ** len(law.free) for law in laws.formulas) * self._dimension

    def random_cocycles(self, count: int, random: np.random.Generator) -> Sliced[Numbers]:
        """One to a row."""
        system = np.vstack([self._equations(law) for law in self._laws.formulas])
        yield Slice(200 * len(self._laws.formulas) + 8 * _WORK_PER_ENTRY * system.size)
        return (yield from random_solutions(system, self._prime, count, random))

    def model(self, cocycle: Numbers) -> Interpretation:
        """The pair (x, s) is the element x × the fibre's size + s."""
        module = self._fibre.module
        size = self._size * module.size
        shifts = numbered(cocycle.reshape(-1, self._dimension), self._prime)
        tables = {}
        for symbol in self._first_cell:
            shape = [size] * len(symbol.args)
            below, within = np.divmod(cells_at(np.arange(prod(shape)), shape).T, module.size)
            linear = self._fibre.apply(symbol, list(within))
            shifted = module.plus[linear, shifts[self._cells(symbol, list(below))]]
            values = self._base.tables[symbol.name].lookup(list(below)) * module.size + shifted
            tables[symbol.name] = DenseTable.of(shape, values)
        return Interpretation(dict.fromkeys(self._base.sizes, size), tables)

    def _equations(self, law: Formula) -> Numbers:
        """A row for each assignment in the base and each coordinate of the fibre.

        The fibre obeys the law, so the variables' values in it cancel, and may as well be 0.
        """
        assignments = vectors(self._size, len(law.free))
        rows, coordinates = np.arange(len(assignments))[:, None], np.arange(self._dimension)
        zero = np.zeros((len(assignments), self._dimension, self.unknowns), dtype=np.int16)

        def value(term: Term, args: list[_Value]) -> _Value:
            symbol, below = term.head, [arg for arg, _ in args]
            forms = zero.copy()
            cells = np.reshape(self._cells(symbol, below), (-1, 1))
            forms[rows, coordinates, cells * self._dimension + coordinates] = 1
            matrices = self._fibre.module.matrices[self._fibre.parameters[symbol][:-1]]
            for matrix, (_, form) in zip(matrices.astype(np.int16), args, strict=True):
                for coordinate, column in enumerate(matrix):
                    forms += column[:, None] * form[:, None, coordinate]
            return self._base.tables[symbol.name].lookup(below), forms % self._prime

        variables = zip(in_order(law.free), assignments.T, strict=True)
        known: dict[Term, _Value] = {variable: (column, zero) for variable, column in variables}
        (_, left), (_, right) = (fold(side, value, known) for side in law.args[0].args)
        return ((left - right) % self._prime).reshape(-1, self.unknowns)

    def _cells(self, symbol: Symbol, args: list[Numbers]) -> Numbers | int:
        steps = strides([self._size] * len(args))
        return self._first_cell[symbol] + sum(a * n for a, n in zip(args, steps, strict=True))


def random_solutions(
    system: Numbers, prime: int, count: int, random: np.random.Generator
) -> Sliced[Numbers]:
    """Vectors that every row sends to 0, modulo the prime. Each such vector is as likely."""
    system = system[system.any(axis=1)]
    pivots: list[tuple[int, Numbers]] = []
    entries = 0
    for column in range(system.shape[1]):
        if len(rows := np.flatnonzero(system[:, column])):
            pivot = system[rows[0]] * pow(int(system[rows[0], column]), -1, prime) % prime
            pivots.append((column, pivot))
            changed = system[rows, column:]
            system[rows, column:] = (changed - changed[:, :1] * pivot[column:]) % prime
            entries += changed.size
    yield Slice(_WORK_PER_PIVOT * len(pivots) + _WORK_PER_ENTRY * entries)
    solutions = random.integers(prime, size=(system.shape[1], count))
    for column, pivot in reversed(pivots):
        solutions[column] = (solutions[column] - pivot @ solutions) % prime
    return solutions.T
