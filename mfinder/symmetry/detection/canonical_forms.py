"""Canonical forms of constraints (Lecoutre and Tabary, section 3.2).

Nests of one connective are flattened, negations pushed inwards, comparisons oriented, and linear
arithmetic gathered into weighted sums. Forms are numbered as they are met, and a commutative
operator sorts its operands by number. So constraints with the same number mean the same.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

from mfinder.logic.arithmetic import Arithmetic, Numeral, Operator
from mfinder.logic.recursion import Recursion, each, run
from mfinder.logic.sorts import BOOL, INT
from mfinder.logic.syntax import (
    And,
    Distinct,
    Equal,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantifier,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.terms import operands, substitute
from mfinder.symmetry.detection.graphs import DetectionGaveUp

_ONE = -1  # stands for the constant of a sum
_COMMUTATIVE = (Operator.MULTIPLY, Operator.MIN, Operator.MAX)

Sum = Counter[int]
"""The coefficient of each form."""


class Node(NamedTuple):
    """An operator or a symbol, and the numbers of its operands' forms."""

    label: Hashable
    operands: tuple[int, ...]
    commutes: bool


class Forms:
    """Numbers the canonical forms that it meets. A form's number is its place in `nodes`.

    It raises `DetectionGaveUp` once it has looked at more than `work` operands.
    """

    def __init__(self, work: int) -> None:
        self.nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}
        self._formulas: dict[tuple[Formula, bool, int], int] = {}
        self._sums: dict[tuple[Term, int], Sum] = {}
        self._work = work

    def constraints(self, formulas: Iterable[Formula]) -> list[int]:
        """The forms of the formulas' conjuncts, each once."""
        return self._flat("and", [run(self._formula(f, True, 0)) for f in formulas])

    def below(self, root: int) -> list[int]:
        """A form's nodes, each after its operands."""
        found, stack = {root}, [root]
        while stack:
            new = set(self.nodes[stack.pop()].operands) - found
            found |= new
            stack += new
        return sorted(found)

    def renamed(self, nodes: list[int], labels: Mapping[Symbol, Hashable]) -> int:
        """The last of these nodes, with other labels in place of symbols."""
        new: dict[int, int] = {}
        for number in nodes:
            label, parts, commutes = self.nodes[number]
            label = labels.get(label, label) if isinstance(label, Symbol) else label
            new[number] = self._node(label, (new[part] for part in parts), commutes)
        return new[nodes[-1]]

    def _node(self, label: Hashable, parts: Iterable[int], commutes: bool = False) -> int:
        node = Node(label, tuple(sorted(parts) if commutes else parts), commutes)
        self._spend(1 + len(node.operands))
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def _spend(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise DetectionGaveUp

    def _flat(self, label: str, parts: Iterable[int]) -> list[int]:
        """The parts, each once. One that has this label is replaced by its operands."""
        nested = (self.nodes[p].operands if self.nodes[p].label == label else [p] for p in parts)
        return list(dict.fromkeys(part for group in nested for part in group))

    def _junction(self, is_and: bool, parts: Iterable[int]) -> int:
        label = "and" if is_and else "or"
        flat = self._flat(label, parts)
        return flat[0] if len(flat) == 1 else self._node(label, flat, True)

    def _formula(self, formula: Formula, positive: bool, depth: int) -> Recursion[int]:
        if (key := (formula, positive, depth)) not in self._formulas:
            self._formulas[key] = yield from self._convert(formula, positive, depth)
        return self._formulas[key]

    def _convert(self, formula: Formula, positive: bool, depth: int) -> Recursion[int]:
        match formula, formula.args:
            case Not(), [operand]:
                return (yield self._formula(operand, not positive, depth))  # type: ignore[no-any-return]
            case Implies(), [premise, conclusion]:
                return (yield self._formula(~premise | conclusion, positive, depth))  # type: ignore[no-any-return]
            case And() | Or(), _:
                flat = operands(formula, type(formula))
                parts = yield from each(self._formula(part, positive, depth) for part in flat)
                return self._junction(isinstance(formula, And) == positive, parts)
            case Quantifier(), _:
                return (yield from self._quantified(formula, positive, depth))
            case Equal() | Distinct() | Arithmetic(), [left, right] if left.sort is INT:
                return (yield from self._comparison(formula, positive, left, right, depth))
            case Equal() | Iff() | Distinct(), [_, _] as sides:
                are_equal = positive != isinstance(formula, Distinct)
                parts = yield from each(self._term(side, depth) for side in sides)
                return self._node("=" if are_equal else "≠", parts, True)
        atom = yield from self._application(formula, depth)
        return atom if positive else self._node("not", [atom])

    def _quantified(self, binder: Term, positive: bool, depth: int) -> Recursion[int]:
        """Variables are named by their place, and ∀ goes into each conjunct."""
        bound = [Variable(f" {depth + n}", old.sort) for n, old in enumerate(binder.head)]
        body = substitute(binder.args[0], dict(zip(binder.head, bound, strict=True)))
        inner = yield self._formula(body, positive, depth + len(bound))
        is_universal = isinstance(binder, Forall) == positive
        label = is_universal, tuple(variable.head for variable in bound)
        parts = self._flat("and" if is_universal else "or", [inner])
        return self._junction(is_universal, [self._node(label, [part]) for part in parts])

    def _comparison(
        self, atom: Formula, positive: bool, left: Term, right: Term, depth: int
    ) -> Recursion[int]:
        difference = Sum((yield self._sum(Operator.SUBTRACT(left, right), depth)))
        if not isinstance(atom, Arithmetic):
            are_equal = positive != isinstance(atom, Distinct)
            return self._either_sign("= 0" if are_equal else "≠ 0", difference)
        # On integers, d < 0 is d + 1 ≤ 0, and ¬(d ≤ 0) is 1 − d ≤ 0.
        if atom.head is Operator.LESS:
            difference[_ONE] += 1
        if not positive:
            difference = _scaled(difference, -1)
            difference[_ONE] += 1
        return self._node("≤ 0", [self._weighted(difference)])

    def _term(self, term: Term, depth: int) -> Recursion[int]:
        if term.sort is INT:
            return self._weighted((yield self._sum(term, depth)))
        if term.sort is BOOL:
            return (yield self._formula(term, True, depth))  # type: ignore[no-any-return]
        if (key := (term, True, depth)) not in self._formulas:
            self._formulas[key] = yield self._application(term, depth)
        return self._formulas[key]

    def _application(self, term: Term, depth: int) -> Recursion[int]:
        parts = yield from each(self._term(arg, depth) for arg in term.args)
        label = term.head if isinstance(term.head, Symbol) else (type(term), term.head)
        return self._node(label, parts, isinstance(term, Distinct) or term.head in _COMMUTATIVE)

    def _sum(self, term: Term, depth: int) -> Recursion[Sum]:
        if (term, depth) not in self._sums:
            self._sums[term, depth] = total = yield from self._linear(term, depth)
            self._spend(len(total))
        return self._sums[term, depth]

    def _linear(self, term: Term, depth: int) -> Recursion[Sum]:
        if isinstance(term, Numeral):
            return Sum({_ONE: term.head})
        sums = []
        if isinstance(term, Arithmetic):
            sums = yield from each(self._sum(arg, depth) for arg in term.args)
        match term.head, sums:
            case Operator.ADD | Operator.SUBTRACT, [left, right]:
                total = _scaled(right, 1 if term.head is Operator.ADD else -1)
                total.update(left)
                return total
            case Operator.NEGATE, [operand]:
                return _scaled(operand, -1)
            case Operator.MULTIPLY, [left, right] if {_ONE} in (set(left), set(right)):
                factor, other = (left, right) if set(left) == {_ONE} else (right, left)
                return _scaled(other, factor[_ONE])
            case Operator.MULTIPLY, _:
                label = Arithmetic, Operator.MULTIPLY
                forms = (self.nodes[self._weighted(each)] for each in sums)
                nested = (n.operands if n.label == label else [self._numbers[n]] for n in forms)
                return Sum([self._node(label, (part for group in nested for part in group), True)])
            case Operator.ABS, [operand]:
                return Sum([self._either_sign("abs", operand)])
        return Sum([(yield self._application(term, depth))])

    def _either_sign(self, label: str, total: Sum) -> int:
        """The form of an operator, such as abs, that cannot tell x − y from y − x."""
        return self._node(label, [self._weighted(total), self._weighted(_scaled(total, -1))], True)

    def _weighted(self, total: Sum) -> int:
        by_coefficient = defaultdict(list)
        for form, coefficient in total.items():
            if coefficient and form != _ONE:
                by_coefficient[coefficient].append(form)
        if not total[_ONE] and list(by_coefficient) == [1] and len(by_coefficient[1]) == 1:
            return by_coefficient[1][0]
        groups = (self._node(("times", k), forms, True) for k, forms in by_coefficient.items())
        return self._node(("plus", total[_ONE]), groups, True)


def _scaled(total: Sum, factor: int) -> Sum:
    return Sum({form: coefficient * factor for form, coefficient in total.items()})
