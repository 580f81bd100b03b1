"""Sort inference: the most general sorting of a problem (Poremba 2019, Definitions 54 to 56).

As in Hindley-Milner type inference, every argument position, result and variable starts with a
sort variable of its own, and those that must agree are unified. Each class becomes a sort whose
parent is the declared one. It has its parent's domain, so the models stay the same (Theorem 57),
but it can be permuted alone: that is where the extra symmetry comes from.

Within a formula, variables of one name share a sort. In a clause, that loses no generality.
"""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.names import Names
from mfinder.logic.problem import Assertion, Problem, Signature
from mfinder.logic.recursion import postorder
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import Apply, Element, Formula, Not, Quantifier, Symbol, Term, Variable
from mfinder.passes.step import Step, unchanged
from mfinder.passes.unionfind import UnionFind


class _Slot:
    """A sort variable."""

    def __init__(self, declared: Sort) -> None:
        self.declared = declared


class _Sorting:
    def __init__(self, signature: Signature) -> None:
        self.classes: UnionFind[_Slot] = UnionFind()
        self.positions = {
            s: [_Slot(sort) for sort in (*s.args, s.result)] for s in signature.symbols
        }
        self.slots = [slot for slots in self.positions.values() for slot in slots]
        self._settled: dict[Term, dict[Term, _Slot]] = {}
        """Nodes that are sorted alike in every formula, each with the slots of its variables."""

    def unify(self, first: _Slot, second: _Slot) -> None:
        self.classes.union(first, second)

    def unify_within(self, formula: Formula) -> tuple[list[Term], dict[Term, _Slot]]:
        """Visit the formula's new nodes. Returns them, and the slots that belong to it alone.

        An element has no slot: it names the same index in whichever sort it is used.
        """
        own: dict[Term, _Slot] = {}

        def unsettled(node: Term) -> list[Term]:
            for arg in node.args:
                for variable, position in self._settled.get(arg, {}).items():
                    if own.setdefault(variable, position) is not position:
                        self.unify(own[variable], position)
            return [arg for arg in node.args if arg not in self._settled]

        nodes = list(postorder([formula], unsettled))

        def slot(term: Term) -> _Slot:
            if isinstance(term, Apply):
                return self.positions[term.head][-1]
            if term not in own:
                own[term] = _Slot(_operand_sort(term))
                self.slots.append(own[term])
            return own[term]

        for node in nodes:
            if isinstance(node, Quantifier):
                for variable in node.head:
                    slot(variable)
            for place, arg in enumerate(node.args):
                if arg.sort is not BOOL:
                    wanted = (
                        self.positions[node.head][place] if isinstance(node, Apply) else slot(node)
                    )
                    if not isinstance(arg, Element):
                        self.unify(wanted, slot(arg))
            if isinstance(node, Apply | Not) and all(map(self._is_placed, node.args)):
                self._settled[node] = self._places_in(node)
        return nodes, own

    def _is_placed(self, arg: Term) -> bool:
        """Whether the position that it fills says all there is to say of its sorts."""
        return arg in self._settled or (not arg.args and arg.sort is not BOOL)

    def _places_in(self, node: Apply | Not) -> dict[Term, _Slot]:
        """For each variable of a node that is about to be settled, a position that it fills."""
        places: dict[Term, _Slot] = {}
        for place, arg in enumerate(node.args):
            if isinstance(arg, Variable):
                places[arg] = self.positions[node.head][place]
            elif arg in self._settled:
                places.update(self._settled[arg])
        return places

    def new_sorts(self, signature: Signature) -> dict[_Slot, Sort]:
        """A sort for each class. A declared sort that does not split stays as it is."""
        roots: defaultdict[Sort, dict[_Slot, None]] = defaultdict(dict)
        for slot in self.slots:
            roots[slot.declared][self.classes.find(slot)] = None
        names = Names(sort.name for sort in signature.sorts)
        sorts = {}
        for parent, classes in roots.items():
            for root in classes:
                if len(classes) == 1 or parent.declared is BOOL:
                    sorts[root] = parent
                else:
                    name = names.numbered(f"{parent.name.lstrip('$')}_")
                    sorts[root] = Sort(name, parent=parent, size=parent.size, start=parent.start)
        return sorts


class Merge(NamedTuple):
    """A formula forces two positions, such as f|1 and g|0, to have one sort."""

    formula: str
    first: str
    second: str


def merges(problem: Problem) -> list[Merge]:
    """The unifications of `infer_sorts` that join positions of symbols, in order."""
    found: list[Merge] = []

    class Noting(_Sorting):
        def unify(self, first: _Slot, second: _Slot) -> None:
            roots = self.classes.find(first), self.classes.find(second)
            known = [
                names.get(slot) or names.get(root)
                for slot, root in zip((first, second), roots, strict=True)
            ]
            if roots[0] is not roots[1] and known[0] and known[1]:
                found.append(Merge(assertion.name, known[0], known[1]))
            super().unify(first, second)
            if name := known[0] or known[1]:
                names.setdefault(roots[0], name)
                names.setdefault(second, name)

    sorting = Noting(problem.signature)
    # f|1 is the first argument of f, and f|0 its result.
    names = {
        slot: f"{symbol.name}|{place % len(slots)}"
        for symbol, slots in sorting.positions.items()
        for place, slot in enumerate(slots, 1)
    }
    for assertion in problem.assertions:
        sorting.unify_within(assertion.formula)
    return found


def _operand_sort(term: Term) -> Sort:
    """For an equation or `distinct`, the sort of its sides."""
    return term.args[-1].sort if term.args else term.sort


def infer_sorts(problem: Problem) -> Step:
    old = problem.signature
    sorting = _Sorting(old)
    visits = [sorting.unify_within(formula) for formula in problem.formulas]
    new_sorts = sorting.new_sorts(old)
    children = {sort: [s for s in new_sorts.values() if s.parent is sort] for sort in old.sorts}
    if not any(children.values()):
        return unchanged(problem)

    def sort_of(slot: _Slot) -> Sort:
        return new_sorts[sorting.classes.find(slot)]

    symbols = {
        symbol: Symbol(symbol.name, map(sort_of, slots[:-1]), sort_of(slots[-1]))
        for symbol, slots in sorting.positions.items()
    }
    new: dict[Term, Term] = {}
    assertions = []
    for assertion, (nodes, own) in zip(problem.assertions, visits, strict=True):
        sorts = {term: sort_of(slot) for term, slot in own.items()}
        for node in nodes:
            new[node] = _resorted(node, [new[arg] for arg in node.args], symbols, sorts)
        assertions.append(Assertion(assertion.name, new[assertion.formula]))

    def undo(model: Interpretation) -> Interpretation:
        sizes = {sort: model.sizes[split[0] if split else sort] for sort, split in children.items()}
        return Interpretation(sizes, model.tables)

    inferred = tuple(child for sort, split in children.items() for child in split or [sort])
    signature = replace(old, sorts=inferred, symbols=tuple(symbols.values()))
    sorted_ = replace(problem, signature=signature, assertions=tuple(assertions))
    return Step(sorted_, undo, keeps_every_model=True)


def _resorted(
    node: Term, args: list[Term], symbols: dict[Symbol, Symbol], sorts: dict[Term, Sort]
) -> Term:
    def placed(arg: Term, sort: Sort) -> Term:
        return Element(sort, arg.index) if isinstance(arg, Element) else arg

    match node:
        case Variable():
            return Variable(node.name, sorts.get(node, BOOL))
        case Apply():
            return symbols[node.head](*map(placed, args, symbols[node.head].args))
        case Quantifier():
            return type(node)((Variable(v.name, sorts[v]) for v in node.head), *args)
    return node.with_args(placed(arg, sorts[node]) if node in sorts else arg for arg in args)
