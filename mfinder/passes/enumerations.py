"""Turn the constructors of an enumeration datatype into the elements that they name.

The datatype's axioms then say nothing and can go. They mentioned every constructor, so only now
are the values that no formula mentions seen to be interchangeable.
"""

from dataclasses import replace

from mfinder.logic.interpretation import Interpretation
from mfinder.logic.problem import Assertion, Problem, Role, Signature
from mfinder.logic.syntax import Element, Term
from mfinder.logic.tables import DenseTable
from mfinder.logic.terms import replace_terms
from mfinder.passes.step import Step, unchanged


def number_enumerations(problem: Problem) -> Step:
    enumerations = {
        sort: problem.structure.elements.get(sort) or [c.name for c in constructors]
        for sort, constructors in problem.signature.datatypes.items()
        if not any(constructor.args for constructor in constructors)
    }
    if not enumerations:
        return unchanged(problem)
    indices = {
        constructor: names.index(constructor.name)
        for sort, names in enumerations.items()
        for constructor in problem.signature.datatypes[sort]
    }
    done: dict[Term, Term] = {c(): Element(c.result, index) for c, index in indices.items()}

    def is_needed(assertion: Assertion) -> bool:
        if assertion.role is not Role.DECLARATION:
            return True
        return any(s not in indices for s in Signature.of([assertion.formula]).symbols)

    def undo(model: Interpretation) -> Interpretation:
        return model.updated({c.name: DenseTable.of([], index) for c, index in indices.items()})

    numbered = problem.rewritten(
        replace(old, formula=replace_terms(old.formula, done))
        for old in filter(is_needed, problem.assertions)
    ).keeping(symbol for symbol in problem.signature.symbols if symbol not in indices)
    structure = replace(problem.structure, elements={**problem.structure.elements, **enumerations})
    return Step(replace(numbered, structure=structure), undo, keeps_every_model=True)
