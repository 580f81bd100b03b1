"""A guess: each wide symbol depends only on its last few arguments.

A Skolem function takes every universal variable before it, the nearest last. With dozens of them
its table cannot be laid out, yet the witness often answers only to the latest choices. Unlike the
other passes, this one may lose every model, so a refutation after it proves nothing.
"""

from mfinder.logic.interpretation import Interpretation, shape_of
from mfinder.logic.problem import Problem
from mfinder.logic.recursion import fold
from mfinder.logic.syntax import Symbol, Term
from mfinder.logic.tables import widened
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.simplify import simplify
from mfinder.passes.step import Step


def keep_last_arguments(clauses: Problem, count: int) -> Step:
    constructors = {constructor.name for constructor in clauses.signature.selectors}
    shorter = {
        symbol: Symbol(symbol.name, symbol.args[-count:], symbol.result)
        for symbol in clauses.unknowns
        if len(symbol.args) > count and symbol.name not in constructors
    }

    def shortened(node: Term, args: list[Term]) -> Term:
        return shorter[node.head](*args[-count:]) if node.head in shorter else node.with_args(args)

    def undo(model: Interpretation) -> Interpretation:
        tables = {}
        for symbol in shorter:
            if symbol.name in model.tables:  # the search drops those that nothing needs
                places = range(len(symbol.args))[-count:]
                shape = shape_of(symbol, model.sizes)
                tables[symbol.name] = widened(model.tables[symbol.name], places, shape)
        return model.updated(tables)

    done: dict[Term, Term] = {}
    guessed = Definitions(clauses).rewrite(lambda clause: [fold(clause, shortened, done)])
    guessed = guessed.keeping(shorter.get(symbol, symbol) for symbol in clauses.signature.symbols)
    return Step(guessed, undo, keeps_every_model=False).then(simplify)
