"""Which maps, relations and subsets to try. These are guesses: every claim must still be proved.

They are taken from the terms and atoms of the clauses. Each argument comes with its *odds*, which
are low if a clause looks like one of its claims, and high if its terms are large.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice, permutations, product, starmap

from mfinder.logic.problem import Signature
from mfinder.logic.recursion import fold, postorder
from mfinder.logic.sorts import BOOL, Sort
from mfinder.logic.syntax import (
    TRUE,
    And,
    Apply,
    Equal,
    Exists,
    Formula,
    Not,
    Or,
    Symbol,
    Term,
    Variable,
)
from mfinder.logic.terms import in_order, negate, replace_terms, substitute
from mfinder.passes.clauses import atom_of, is_positive, standard_variables
from mfinder.passes.maps import Map, cancelled, laws, stages
from mfinder.passes.monotonicity import monotone_sorts
from mfinder.search.infinity import principles
from mfinder.search.infinity.premises import Premises, size_of_term, symbols_in
from mfinder.search.infinity.principles import Argument, Relation, variables

_MOST_MAPS, _MOST_RELATIONS, _MOST_SUBSETS, _MOST_EQUIVALENCES = 40, 20, 3, 2
_READ_CLAUSES, _LARGEST_TERM, _MOST_VARIABLES = 300, 10, 4
_MOST_GUESSES, _GUESSES_PER_FUNCTION = 10, 3
_UNSUPPORTED = 8  # the odds against an argument that no clause suggests


class Candidates:
    """The arguments by which one sort might be infinite."""

    def __init__(self, premises: Premises, sort: Sort) -> None:
        self._premises, self._sort = premises, sort
        # In a monotone sort an element may have a twin, so no claim that X = Y can be proved.
        self._has_equality = sort not in monotone_sorts(premises.problem)
        self._transitive = {c: None for clause in premises.clauses for c in _chained(clause)}
        self._conditions: defaultdict[Symbol, Counter[Formula]] = defaultdict(Counter)
        for clause in premises.clauses:
            conditions = list(self._conditions_in(clause))
            for symbol in symbols_in([clause]):
                self._conditions[symbol].update(conditions)
        self._injections: dict[Term, Map] = {}
        self._surjections: dict[Term, Map] = {}
        for clause in premises.clauses[:_READ_CLAUSES]:
            self._note_maps(clause)

    def __iter__(self) -> Iterator[tuple[float, Argument]]:
        """Each argument after its odds."""
        equivalences = self._equivalences()
        for f in self._maps():
            injective = any(map(f.is_instance_of, self._injections.values()))
            surjective = any(map(f.is_instance_of, self._surjections.values()))
            for odds, subset in self._subsets(f.term):
                if self._has_equality:
                    yield _odds(odds, injective), principles.injection(f, subset)
                    yield _odds(1.5 * odds, surjective), principles.surjection(f, subset)
                for same in equivalences:
                    yield _odds(odds, False), principles.injection(f, subset, same)
        x, y, _ = variables(self._sort)
        for r in self._relations():
            is_transitive = r.formula.head in self._transitive
            for odds, subset in self._subsets(r.formula):
                yield _odds(odds, is_transitive), principles.endless_order(r, subset)
                for strict in (And(r(x, y), Not(r(y, x))), negate(r(x, y))):
                    order = principles.endless_order(Relation(strict, r.sort), subset)
                    yield _odds(3 * odds, is_transitive), order
                if self._has_equality:
                    yield _odds(odds, False), principles.endless_chain(r, subset)

    def _note_maps(self, clause: Formula) -> None:
        """The maps that the clause shows to be injective or surjective, but for its conditions."""
        equations = [each for each in clause.args if isinstance(atom_of(each), Equal)]
        self._injections |= {f.term: f for f in cancelled(clause.with_args(equations))}
        for equation in equations[:2]:
            for x, term in laws(clause.with_args([equation])):
                if isinstance(x, Variable) and x in term.free and x is not term:
                    for inner in stages(term, x)[1:-1]:
                        first, last = Map.of(inner, x), Map.of(term, inner)
                        self._injections[first.term] = first
                        self._surjections[last.term] = last

    def _maps(self) -> list[Map]:
        maps = self._injections | self._surjections
        for term in (*self._applications(), *self._round_trips()):
            if term.sort is self._sort:
                maps |= {f.term: f for f in (Map.of(term, x) for x in self._own_variables(term))}
        return [
            f
            for f in maps.values()
            if f.argument.sort is self._sort is f.term.sort and self._premises.can_be_worded(f.term)
        ][:_MOST_MAPS]

    def _round_trips(self) -> Iterator[Term]:
        """Through another sort and back."""
        unary = [f for f in self._premises.problem.signature.functions if len(f.args) == 1]
        outward = [f for f in unary if f.args[0] is self._sort and f.result is not self._sort]
        for there, back in product(outward, unary):
            if back.args[0] is there.result:
                yield back(there(variables(self._sort)[0]))

    def _relations(self) -> list[Relation]:
        x, y, _ = variables(self._sort)
        atoms = [term for term in self._applications() if term.sort is BOOL]
        atoms.sort(key=lambda atom: atom.head not in self._transitive)
        conditional = (c for c in self._premises.clauses if len(c.args) > 1)
        literals = map(atom_of, (literal for clause in conditional for literal in clause.args))
        atoms += [a for a in literals if isinstance(a, Equal) and self._is_usable(a)]
        formulas: dict[Formula, None] = {}
        for atom in atoms:
            for left, right in permutations(self._own_variables(atom), 2):
                names = standard_variables([left, right, atom]) | {left: x, right: y}
                formulas[substitute(atom, names)] = None
        return [Relation(formula, self._sort) for formula in formulas][:_MOST_RELATIONS]

    def _equivalences(self) -> list[Relation]:
        """The predicates that a clause says are reflexive, which may stand for equality."""
        x, y, _ = variables(self._sort)
        facts = (clause.args[0] for clause in self._premises.clauses if len(clause.args) == 1)
        return [
            Relation(fact.head(x, y), self._sort)
            for fact in facts
            if isinstance(fact, Apply)
            and fact.head.args == (self._sort, self._sort)
            and isinstance(fact.args[0], Variable)
            and fact.args[0] is fact.args[1]
            and self._premises.can_be_worded(fact)
        ][:_MOST_EQUIVALENCES]

    def _subsets(self, subject: Term) -> Iterator[tuple[float, Map]]:
        """The whole sort, and the conditions under which clauses speak of the subject."""
        symbols = symbols_in([subject])
        odds = size_of_term(subject) * (2 if any(map(self._premises.is_skolem, symbols)) else 1)
        x = variables(self._sort)[0]
        yield odds, Map(TRUE, x)
        conditions: Counter[Formula] = Counter()
        for symbol in sorted(symbols, key=lambda symbol: symbol.name):
            conditions.update(self._conditions[symbol])
        for place, (condition, _) in enumerate(conditions.most_common(_MOST_SUBSETS), 2):
            if self._is_usable(condition):
                yield place * odds, Map(condition, x)

    def _conditions_in(self, clause: Formula) -> Iterator[Formula]:
        """p(X) if the clause has that as a condition, and r(X, b) if it is the fact r(a, b)."""
        x = variables(self._sort)[0]
        for literal in clause.args:
            atom = atom_of(literal)
            if not isinstance(atom, Apply):
                continue
            if len(clause.args) == 1 and not atom.free:
                members = (arg for arg in atom.args if arg.sort is self._sort)
                yield from (replace_terms(literal, {member: x}) for member in members)
            elif len(atom.free) == 1 and len(clause.args) > 1:
                members = (arg for arg in atom.args if arg.sort is self._sort and arg in atom.free)
                yield from (replace_terms(negate(literal), {member: x}) for member in members)

    def _applications(self) -> list[Term]:
        """Each symbol applied to variables, and then the terms and atoms of the clauses."""
        general = (
            symbol(*(Variable(f"X{n}", sort) for n, sort in enumerate(symbol.args, 1)))
            for symbol in self._premises.problem.signature.symbols
        )
        nodes = (node for node in postorder(self._premises.clauses) if isinstance(node, Apply))
        return [term for term in (*general, *nodes) if self._is_usable(term)]

    def _is_usable(self, term: Term) -> bool:
        is_small = 0 < len(term.free) <= _MOST_VARIABLES and size_of_term(term) <= _LARGEST_TERM
        return is_small and bool(symbols_in([term])) and self._premises.can_be_worded(term)

    def _own_variables(self, term: Term) -> list[Variable]:
        return [variable for variable in in_order(term.free) if variable.sort is self._sort]


def with_guesses(claim: Formula, clauses: list[Formula]) -> Formula:
    """An equivalent claim, with ∃Y. p(Y) as p(c) ∨ p(f(X)) ∨ ... ∨ ∃Y. p(Y).

    Z3 seldom thinks of a term that it has not been shown.
    """
    functions = sorted(Signature.of(clauses).functions, key=lambda function: len(function.args))
    constants = [function() for function in functions if not function.args]

    def guessed(node: Term, args: list[Term]) -> Term:
        node = node.with_args(args)
        if not isinstance(node, Exists) or len(node.head) > 1:
            return node
        (y,), known = node.head, [*in_order(node.free), *constants[:_MOST_GUESSES]]

        def terms(function: Symbol) -> Iterator[Term]:
            choices = ([term for term in known if term.sort is sort] for sort in function.args)
            return islice(starmap(function, product(*choices)), _GUESSES_PER_FUNCTION)

        # What must exist for each X likely depends on X.
        fitting = [f for f in functions if f.result is y.sort and (node.free or not f.args)]
        fitting.sort(key=lambda function: not function.args)
        guesses = islice(chain.from_iterable(map(terms, fitting)), _MOST_GUESSES)
        return Or(*(substitute(node.body, {y: guess}) for guess in guesses), node)

    return fold(claim, guessed)


def _odds(odds: float, is_suggested: bool) -> float:
    return odds if is_suggested else _UNSUPPORTED * odds


def _chained(clause: Formula) -> list[object]:
    """The predicates that stand twice among a clause's conditions, and also as its conclusion."""
    uses = Counter((atom_of(literal).head, is_positive(literal)) for literal in clause.args)
    return [head for (head, sign) in uses if sign and head and uses[head, False] == 2]
