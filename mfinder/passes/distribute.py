"""Distribute ∨ over ∧ to get clauses.

A disjunction has the product of its parts' numbers of clauses. Where that product is too large,
the part with the most clauses is replaced by a name, so the result stays linear. Expects
Skolemised formulas.
"""

from itertools import chain, product
from math import prod

from mfinder.logic.problem import Problem
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.syntax import And, Forall, Formula, Not, Or
from mfinder.logic.terms import in_order, operands
from mfinder.passes.clauses import clause_of
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, extension

Clauses = list[tuple[Formula, ...]]

_PRODUCT = 8


def distribute(problem: Problem) -> Step:
    definitions = Definitions(problem)

    def clauses(formula: Formula) -> Recursion[Clauses]:
        if isinstance(formula, Forall):
            return (yield clauses(formula.body))  # type: ignore[no-any-return]
        if not isinstance(formula, And | Or):
            return [(formula,)]
        parts = operands(formula, type(formula))
        sets = yield from each(map(clauses, parts))
        if isinstance(formula, And):
            return list(chain.from_iterable(sets))
        count = prod(map(len, sets))
        for place in sorted(range(len(parts)), key=lambda place: -len(sets[place])):
            if count <= _allowance(parts[place], is_alone=count == len(sets[place])):
                break
            name = definitions.fresh("part", in_order(parts[place].free))
            definitions.add(*(clause_of((Not(name), *clause)) for clause in sets[place]))
            count, sets[place] = count // len(sets[place]), [(name,)]
        return [tuple(chain.from_iterable(choice)) for choice in product(*sets)]

    return extension(problem, definitions.rewrite(lambda f: map(clause_of, run(clauses(f)))))


def _allowance(part: Formula, is_alone: bool) -> int:
    """How many clauses a disjunction may have before this part is named.

    If no other part has several clauses, copying their literals costs less than a name with many
    arguments would. So the allowance doubles with each of the part's variables.
    """
    return _PRODUCT << min(len(part.free), 6) if is_alone else _PRODUCT
