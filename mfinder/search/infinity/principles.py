"""Four things that no finite set has. To prove that every model has one is to rule out all sizes.

Each is about a *subset* of one sort: the elements that satisfy a formula, which may be `TRUE`.
A map or a relation may have parameters. Each claim is then made for all of their values.
"""

from dataclasses import dataclass

from mfinder.logic.sorts import Sort
from mfinder.logic.syntax import TRUE, And, Exists, Forall, Formula, Implies, Term, Variable
from mfinder.logic.terms import closure, conjoin, negate, substitute
from mfinder.passes.maps import Map


@dataclass(frozen=True, eq=False)
class Relation:
    """A formula about X and Y, as `variables` gives them. No parameter is called Z."""

    formula: Formula
    sort: Sort

    def __call__(self, left: Term, right: Term) -> Formula:
        x, y, _ = variables(self.sort)
        return substitute(self.formula, {x: left, y: right})


@dataclass(frozen=True, eq=False)
class Argument:
    """If all of its claims are true in a model, the subset is infinite there."""

    claims: list[Formula]
    """Closed formulas. The least likely comes first, so that a hopeless argument fails at once."""
    subset: Map
    wording: str
    """What the claims say, with a pair of braces for each of the `subjects`."""
    subjects: tuple[Term, ...]


def variables(sort: Sort) -> tuple[Variable, Variable, Variable]:
    return Variable("X", sort), Variable("Y", sort), Variable("Z", sort)


def injection(f: Map, subset: Map, same: Relation | None = None) -> Argument:
    """Start at the element c that f misses. Then c, f(c), f(f(c)), ... all differ.

    Any reflexive relation may stand for equality: if two of those elements were equal, they would
    be related, and cancelling f would relate a value of f to c.
    """
    x, y, _ = variables(f.argument.sort)
    equal = same or Relation(x == y, x.sort)
    claims = [
        _for_all(subset, [x, y], Implies(equal(f(x), f(y)), equal(x, y))),
        _for_some(subset, [y], _for_all(subset, [x], negate(equal(f(x), y)))),
    ]
    if subset.term is not TRUE:
        claims.append(_for_all(subset, [x], subset(f(x))))
    wording = "the map X ↦ {} is injective but misses an element"
    if same is None:
        return _argument(claims, subset, wording, f.term)
    claims.append(_for_all(subset, [x], same(x, x)))
    return _argument(claims, subset, wording + ", if {} is read as X = Y", f.term, same.formula)


def surjection(f: Map, subset: Map) -> Argument:
    """If f merges two elements of a finite set, it has too few values to cover that set."""
    x, y, _ = variables(f.argument.sort)
    claims = [
        _for_all(subset, [y], _for_some(subset, [x], f(x) == y)),
        _for_some(subset, [x, y], And(x != y, f(x) == f(y))),
    ]
    return _argument(claims, subset, "the map X ↦ {} is surjective but merges two elements", f.term)


def endless_order(below: Relation, subset: Map) -> Argument:
    """In a finite set, a path that always goes on must come back, and so put X below itself."""
    x, y, z = variables(below.sort)
    claims = [
        _for_all(subset, [x], _for_some(subset, [y], below(x, y))),
        _for_all(subset, [x], negate(below(x, x))),
        _for_all(subset, [x, y, z], Implies(And(below(x, y), below(y, z)), below(x, z))),
    ]
    if subset.term is not TRUE:
        claims.append(Exists([x], subset(x)))
    wording = "{} is a strict order with no last element"
    return _argument(claims, subset, wording, below.formula)


def endless_chain(step: Relation, subset: Map) -> Argument:
    """`injection`, for a relation: to choose a successor for each element is to give such a map."""
    x, y, z = variables(step.sort)
    claims = [
        _for_all(subset, [x, y, z], Implies(And(step(x, z), step(y, z)), x == y)),
        _for_all(subset, [x], _for_some(subset, [y], step(x, y))),
        _for_some(subset, [y], _for_all(subset, [x], negate(step(x, y)))),
    ]
    wording = "{} gives each X a Y that no other X has, and yet some Y is left over"
    return _argument(claims, subset, wording, step.formula)


def _argument(claims: list[Formula], subset: Map, wording: str, *subjects: Term) -> Argument:
    return Argument(list(map(closure, claims)), subset, wording, subjects)


def _for_all(subset: Map, members: list[Variable], body: Formula) -> Formula:
    inside = conjoin(map(subset, members))
    return Forall(members, body if inside is TRUE else Implies(inside, body))


def _for_some(subset: Map, members: list[Variable], body: Formula) -> Formula:
    return Exists(members, conjoin([*map(subset, members), body]))
