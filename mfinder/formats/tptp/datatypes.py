"""The datatypes that the subroles `datatype` and `datatype_constructor` declare."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from mfinder.formats.datatypes import Constructor, axioms
from mfinder.formats.tptp.statements import Statement
from mfinder.logic.errors import Inappropriate, InputError, SortError
from mfinder.logic.problem import Assertion
from mfinder.logic.sorts import INT, Sort
from mfinder.logic.syntax import Symbol


class Datatypes:
    """Collects declarations. Only at the end of the input are all constructors known."""

    def __init__(self) -> None:
        self._declarations: dict[Sort, Statement] = {}
        self._constructors: dict[Sort, dict[Symbol, None]] = {}

    def note(self, statement: Statement, declared: Sort | Symbol) -> None:
        """Take from a declaration what its subrole says."""
        match statement.subrole, declared:
            case "datatype", Sort() as sort:
                self._declarations.setdefault(sort, statement)
                self._constructors.setdefault(sort, {})
            case "datatype", _:
                raise SortError("a datatype is a type; its members are `type-datatype_constructor`")
            case "datatype_constructor", Symbol() as symbol:
                self._add_constructor(symbol)
            case "datatype_constructor", _:
                raise SortError("a constructor is a symbol; its type is `type-datatype`")

    def constructors(self) -> dict[Sort, tuple[Symbol, ...]]:
        """The constructors of each datatype. A datatype comes after those that it is made of."""
        parts = {}
        for sort, constructors in self._constructors.items():
            if not constructors:
                error = SortError(f"the datatype {sort} has no `type-datatype_constructor`")
                raise self._place(error, sort)
            parts[sort] = [s for c in constructors for s in c.args if s in self._constructors]
        try:
            order = list(TopologicalSorter(parts).static_order())
        except CycleError as cycle:
            sort = cycle.args[1][0]
            refusal = Inappropriate.feature(f"recursive datatypes ({sort})")
            raise self._place(refusal, sort) from None
        return {sort: tuple(self._constructors[sort]) for sort in order}

    def assertions(self) -> Iterator[Assertion]:
        for constructors in self.constructors().values():
            yield from axioms([Constructor(symbol) for symbol in constructors])

    def _place(self, error: InputError, sort: Sort) -> InputError:
        statement = self._declarations[sort]
        return statement.source.place(error, statement.body.offset)

    def _add_constructor(self, symbol: Symbol) -> None:
        sort = symbol.result
        if sort not in self._constructors:
            raise SortError(f"{symbol.name} constructs {sort}, which no `type-datatype` declares")
        if INT in symbol.args:
            raise Inappropriate.feature(f"datatypes with a field of type $int ({sort})")
        self._constructors[sort][symbol] = None
