"""What names mean inside binders, for the readers that have `let` and quantifiers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import Symbol, Term, Variable
from mfinder.logic.terms import substitute


@dataclass(frozen=True, eq=False)
class Macro:
    """A name that is replaced by its definition wherever it is used."""

    name: str
    parameters: Sequence[Variable]
    body: Term

    @property
    def args(self) -> tuple[Sort, ...]:
        return tuple(parameter.sort for parameter in self.parameters)

    def __call__(self, *args: Term) -> Term:
        if not args and not self.parameters:
            return self.body
        Symbol(self.name, self.args, self.body.sort)(*args)  # for its check of the sorts
        return substitute(self.body, dict(zip(self.parameters, args, strict=True)))


class Scope:
    """Local names. The innermost binding of a name hides the others."""

    def __init__(self) -> None:
        self._bindings: defaultdict[str, list[Macro]] = defaultdict(list)
        self._live: set[str] = set()

    def get(self, name: str) -> Macro | None:
        bindings = self._bindings.get(name)
        return bindings[-1] if bindings else None

    @contextmanager
    def defining(self, macros: Sequence[Macro]) -> Iterator[None]:
        for macro in macros:
            self._bindings[macro.name].append(macro)
        yield
        for macro in macros:
            self._bindings[macro.name].pop()

    @contextmanager
    def quantifying(self, declared: Iterable[tuple[str, Sort]]) -> Iterator[list[Variable]]:
        """Bind variables. One that hides another is renamed, so that no `let` is captured."""
        variables, macros = [], []
        for name, sort in declared:
            own, number = name, len(self._bindings[name])
            while own in self._live:
                own, number = f"{name}_{number}", number + 1
            self._live.add(own)
            variables.append(Variable(own, sort))
            macros.append(Macro(name, (), variables[-1]))
        with self.defining(macros):
            yield variables
        self._live.difference_update(variable.name for variable in variables)
