"""Clauses that follow from a problem in its finite models, though not in its infinite ones.

A map from a finite set to itself is injective exactly when it is surjective. So if a composition
of such maps is injective, each of them is a bijection. The law X = Y * ((X * X) * Y) composes
X ↦ X * X, Z ↦ Z * Y and Z ↦ Y * Z to the identity, so squaring, each column and each row are
bijections. And a one-sided inverse is two-sided, so the three may be *rotated*, as in
Z = (Y * (Z * Y)) * (Y * (Z * Y)). A solver would need a pigeonhole argument to find that out.

The clauses hold where the sorts that were inferred from one sort are finite and equally large. So
they can refute one choice of sizes. They must not be used to bound the sizes, or to find blame.
"""

from collections.abc import Iterator
from itertools import pairwise

from mfinder.logic.names import Names
from mfinder.logic.problem import Assertion, Problem
from mfinder.logic.recursion import postorder
from mfinder.logic.syntax import Apply, Formula, Or, Symbol, Term, Variable
from mfinder.logic.terms import in_order, replace_terms, substitute
from mfinder.passes.clauses import standard_variables
from mfinder.passes.maps import Map, cancelled, laws, stages
from mfinder.passes.step import Step, extension

_MOST_LAWS, _MOST_BIJECTIONS = 200, 50
_MOST_PARAMETERS, _MOST_APPLICATIONS = 2, 3  # of a map whose clauses are worth their instances


def add_finite_facts(clauses: Problem, inverses: bool = False) -> Step:
    return extension(clauses, FiniteFacts(clauses).added_to(clauses, inverses))


class FiniteFacts:
    """What finiteness adds to a problem in clause form. It is false if that is nothing."""

    def __init__(self, clauses: Problem) -> None:
        equations = [each for each in clauses.assertions if any(laws(each.formula))][:_MOST_LAWS]
        injections = {m: each.name for each in clauses.assertions for m in cancelled(each.formula)}
        identities = [(e.name, *sides) for e in equations for sides in _identities(e.formula)]
        stated = {_law(variable, term) for _, variable, term in identities}
        rotations: dict[Formula, str] = {}
        evident: list[Map] = []  # the identity itself, and maps with a stated two-sided inverse
        for name, variable, term in identities:
            new = [each for each in _rotations(variable, term) if each not in stated]
            rotations |= dict.fromkeys(new, name)
            if not new:
                evident += _links(term, variable)
        self._bijections = {
            bijection: name
            for bijection, name in _bijections(injections, equations).items()
            if _is_small(bijection) and not any(map(bijection.is_instance_of, evident))
        }
        cancellations = {
            _cancellation(bijection): name
            for bijection, name in self._bijections.items()
            if not any(map(bijection.is_instance_of, injections))
        }
        self._facts = [Assertion(name, fact) for fact, name in (cancellations | rotations).items()]

    def __bool__(self) -> bool:
        return bool(self._facts or self._bijections)

    def added_to(self, clauses: Problem, inverses: bool) -> Problem:
        """Add the facts to the clauses that they were found in, or to a later form of those.

        With `inverses`, a new function for each bijection says that it is surjective. Its table
        follows from the others. That helps a SAT engine, but only slows the kernel.
        """
        facts, names, symbols = list(self._facts), clauses.signature.names(), []
        for bijection, name in self._bijections.items() if inverses else ():
            x, y = bijection.argument, Variable("Y", bijection.term.sort)
            fixed = bijection.parameters
            inverse = Symbol(names.numbered("inverse"), (v.sort for v in (*fixed, y)), x.sort)
            symbols.append(inverse)
            facts.append(Assertion(name, Or(bijection(inverse(*fixed, y)) == y)))
            facts.append(Assertion(name, Or(inverse(*fixed, bijection(x)) == x)))
        return clauses.rewritten([*clauses.assertions, *facts], symbols)


def _bijections(injections: dict[Map, str], equations: list[Assertion]) -> dict[Map, str]:
    """Maps that are bijections in every finite model, each with the formula that shows it."""
    found: dict[Map, str] = {}

    def is_known(link: Map) -> bool:
        return any(map(link.is_instance_of, found))

    def note_injection(term: Term, variable: Variable, name: str) -> None:
        for link in _links(term, variable):
            if len(found) < _MOST_BIJECTIONS and not is_known(link):
                for special in [known for known in found if known.is_instance_of(link)]:
                    del found[special]
                found[link] = name

    for injection, name in injections.items():
        note_injection(injection.term, injection.argument, name)
    # If one side of a law is a bijection, as X is, the other is too. That may settle an earlier
    # law, so each is read twice.
    for law in (*equations, *equations):
        for left, right in laws(law.formula):
            for x in in_order(left.free & right.free):
                if stages(left, x)[-1] is left and all(map(is_known, _links(left, x))):
                    note_injection(right, x, law.name)
    return found


def _links(term: Term, variable: Variable) -> Iterator[Map]:
    return (Map.of(outer, inner) for inner, outer in pairwise(stages(term, variable)))


def _is_small(bijection: Map) -> bool:
    applications = sum(isinstance(node, Apply) for node in postorder([bijection.term]))
    return len(bijection.parameters) <= _MOST_PARAMETERS and applications <= _MOST_APPLICATIONS


def _cancellation(injection: Map) -> Formula:
    x, y = injection.argument, Variable("Y", injection.argument.sort)
    return Or(injection(x) != injection(y), x == y)


def _identities(clause: Formula) -> Iterator[tuple[Variable, Term]]:
    """X and t, if the clause is the law X = t(X)."""
    for variable, term in laws(clause):
        if isinstance(variable, Variable) and variable in term.free:
            yield variable, term


def _rotations(variable: Variable, term: Term) -> Iterator[Formula]:
    """From X = s(t(X)), the law Z = t(s(Z))."""
    for inner in stages(term, variable)[1:-1]:
        z = Variable(Names(each.name for each in term.free).like("Z"), inner.sort)
        outer = replace_terms(term, {inner: z})
        yield _law(z, substitute(inner, {variable: outer}))


def _law(variable: Variable, term: Term) -> Formula:
    return Or(substitute(term == variable, standard_variables([variable, term])))
