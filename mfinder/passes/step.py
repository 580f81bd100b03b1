"""What a pass returns.

Every pass keeps satisfiability at each choice of sizes, which is what lets a refuted size count
as refuted for the user's problem.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Problem


@dataclass(frozen=True)
class Step:
    """A simpler problem, and the way back from its models. `then` adds another pass."""

    problem: Problem
    undo: Callable[[Interpretation], Interpretation]
    """Turns a model of the new problem, given tables included, into a model of the old one."""
    keeps_every_model: bool
    """Whether each model of the old problem comes from one of the new."""
    parts: Mapping[str, str] = field(default_factory=dict)
    """New symbols that hold a part of an old one's table, each with the old one's name."""
    needs: frozenset[str] = frozenset()
    """The symbols whose tables `undo` reads, though they may not be the user's."""

    def then(self, apply: "Pass") -> "Step":
        later = apply(self.problem)
        return Step(
            later.problem,
            lambda model: self.undo(with_data(later.undo(model), self.problem)),
            self.keeps_every_model and later.keeps_every_model,
            {**self.parts, **later.parts},
            self.needs | later.needs,
        )


def with_data(model: Interpretation, problem: Problem) -> Interpretation:
    """The model with the problem's given tables, which searches and passes may leave out."""
    if not problem.given:
        return model
    structure = problem.structure
    missing = (symbol for symbol in problem.given if symbol.name not in model.tables)
    tables = {symbol.name: structure.table(symbol, model.sizes) for symbol in missing}
    return replace(model.updated(tables), outside={**model.outside, **structure.outside})


Pass = Callable[[Problem], Step]


def extension(old: Problem, new: Problem) -> Step:
    """The step of a pass that only adds symbols: to undo it, forget them."""
    return Step(new, lambda model: model.reduct(old.signature), keeps_every_model=True)


def unchanged(problem: Problem) -> Step:
    return extension(problem, problem)
