"""Tseitin's encoding, for the ground formulas that symmetry schemes give."""

from collections.abc import Iterable
from itertools import combinations

from mfinder.ground.layout import TRUE_ATOM, Layout, Literals, blocks_of
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.syntax import (
    And,
    Apply,
    Distinct,
    Element,
    Equal,
    Formula,
    Iff,
    Implies,
    Ite,
    Not,
    Or,
    Term,
)
from mfinder.logic.terms import domain_of


def encode(formulas: Iterable[Formula], layout: Layout) -> list[Literals]:
    """Blocks of clauses. The atoms that name subformulas are added to the layout."""
    encoder = _Encoder(layout)
    for formula in formulas:
        encoder.require(formula)
    return blocks_of(encoder.clauses)


class _Encoder:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._literals: dict[Formula, int] = {}
        self.clauses: list[list[int]] = []

    def require(self, formula: Formula) -> None:
        if isinstance(formula, Implies):
            formula = Or(Not(formula.args[0]), formula.args[1])
        options = formula.args if isinstance(formula, Or) else (formula,)
        literals = [run(self._literal(option)) for option in options]
        if (cell := _ranged_cell(options)) is None:
            self.clauses.append(literals or [-TRUE_ATOM])
        else:
            # Ruling out the other values says the same, in unit clauses.
            atoms = (self._atom(cell, value) for value in domain_of(cell.sort, self._layout.sizes))
            self.clauses += [[-atom] for atom in atoms if atom not in literals]

    def _literal(self, formula: Formula) -> Recursion[int]:
        if formula not in self._literals:
            self._literals[formula] = yield from self._define(formula)
        return self._literals[formula]

    def _define(self, formula: Formula) -> Recursion[int]:
        if isinstance(formula, Not):
            return -(yield self._literal(formula.args[0]))  # type: ignore[no-any-return]
        if isinstance(formula, And | Or):
            sign = 1 if isinstance(formula, Or) else -1  # a ∧ b is ¬(¬a ∨ ¬b)
            options = [sign * part for part in (yield from each(map(self._literal, formula.args)))]
            either = self._layout.new_atom()
            self.clauses += [[-either, *options], *([either, -option] for option in options)]
            return sign * either
        if _is_cell(formula):
            return self._atom(formula)
        if isinstance(formula, Equal) and isinstance(value := formula.args[1], Element):
            if isinstance(formula.args[0], Element):
                return TRUE_ATOM if formula.args[0] is value else -TRUE_ATOM
            if _is_cell(formula.args[0]):
                return self._atom(formula.args[0], value)
        return (yield self._literal(self._simpler(formula)))  # type: ignore[no-any-return]

    def _simpler(self, formula: Formula) -> Formula:
        """The same formula, one step nearer to ¬, ∧ and ∨ over cells."""
        match formula, formula.args:
            case Implies(), [premise, conclusion]:
                return ~premise | conclusion
            case Iff(), [left, right]:
                return Ite(left, right, ~right)
            case Ite(), [condition, then, otherwise]:
                return (condition & then) | (~condition & otherwise)
            case Distinct(), terms:
                return And(*(left != right for left, right in combinations(terms, 2)))
            case Equal(), [left, right] if not isinstance(right, Element):
                domain = domain_of(left.sort, self._layout.sizes)
                return Or(*((left == value) & (right == value) for value in domain))
            case Equal(), [Ite() as choice, value]:
                condition, then, otherwise = choice.args
                return Ite(condition, then == value, otherwise == value)
        # What is left has a nested term, as in p(f(a)): take each value of f(a) as a case.
        term = formula.args[0] if isinstance(formula, Equal) else formula
        inner = next(arg for arg in term.args if not isinstance(arg, Element))
        options = []
        for value in domain_of(inner.sort, self._layout.sizes):
            known = term.with_args(value if arg is inner else arg for arg in term.args)
            case = known if term is formula else known == formula.args[1]
            options.append((inner == value) & case)
        return Or(*options)

    def _atom(self, cell: Term, *value: Term) -> int:
        start, strides, _ = self._layout.tables[cell.head]
        indices = (element.head[0] for element in (*cell.args, *value))
        return start + sum(int(stride * i) for stride, i in zip(strides, indices, strict=True))


def _is_cell(term: Term) -> bool:
    return isinstance(term, Apply) and all(isinstance(arg, Element) for arg in term.args)


def _ranged_cell(options: tuple[Formula, ...]) -> Term | None:
    """The cell t, if the options are t = a, t = b, ..."""
    if not all(isinstance(o, Equal) and isinstance(o.args[1], Element) for o in options):
        return None
    cells = list({option.args[0] for option in options})
    return cells[0] if len(cells) == 1 and _is_cell(cells[0]) else None
