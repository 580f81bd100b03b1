"""The pass that removes the integers: bound the quantifiers, then translate from the leaves up."""

from dataclasses import replace
from itertools import combinations

from mfinder.logic.arithmetic import Arithmetic, ElementOf, NumberOf, Numeral, SizeOf
from mfinder.logic.guards import bound_quantifiers
from mfinder.logic.interpretation import Interpretation
from mfinder.logic.intervals import Interval, bounds_of, hull, implied_bounds
from mfinder.logic.polarity import polarities
from mfinder.logic.problem import Assertion, Problem, Signature
from mfinder.logic.recursion import Recursion, each, fold, postorder, run
from mfinder.logic.sorts import BOOL, INT, Sizes, Sort
from mfinder.logic.syntax import (
    And,
    Apply,
    Distinct,
    Equal,
    Exists,
    Ite,
    Not,
    Quantifier,
    Symbol,
    Term,
)
from mfinder.logic.terms import conjoin, in_order, replace_terms, substitute
from mfinder.passes.integers.arguments import argument_bounds, clamp_arguments
from mfinder.passes.integers.numbers import Number, Numbers
from mfinder.passes.integers.symbols import StandIn, is_wide
from mfinder.passes.new_symbols import Definitions
from mfinder.passes.step import Step, unchanged


def lower_integers(problem: Problem, largest: Sizes, narrow: bool = True) -> Step:
    """The result is right for numbered sorts of any size up to the `largest`.

    If `narrow`, a table has only the cells that formulas can read.
    """
    if not problem.has_arithmetic:
        return unchanged(problem)
    integers = problem.structure.integers or range(1)
    finite = (bound_quantifiers(formula, integers) for formula in problem.formulas)
    if any(INT in symbol.args for symbol in problem.signature.symbols):
        finite = (clamp_arguments(formula, Interval.of(integers)) for formula in finite)
    assertions = (
        replace(old, formula=new) for old, new in zip(problem.assertions, finite, strict=True)
    )
    bounded, witnesses = _name_wide_witnesses(problem.rewritten(assertions))
    stand_ins = _stand_ins(bounded, witnesses, integers, narrow)
    lowered = _translate(bounded, stand_ins, largest)
    unknowns = [stand_ins[symbol] for symbol in problem.unknowns if symbol in stand_ins]

    def undo(model: Interpretation) -> Interpretation:
        sizes = {s: len(integers) if s is INT else model.sizes[s] for s in problem.signature.sorts}
        restored = {each.old.name: each.restore(model, sizes, integers) for each in unknowns}
        # A stand-in for a given table has the same name, but other elements.
        replaced = {symbol.name for symbol in stand_ins}
        tables = {name: table for name, table in model.tables.items() if name not in replaced}
        tables |= {name: table for name, (table, _) in restored.items()}
        outside = {name: value for name, (_, value) in restored.items()}
        return Interpretation(sizes, tables, integers, outside).reduct(problem.signature)

    parts = {part.name: stand_in.old.name for stand_in in unknowns for part in stand_in.symbols}
    # Models that differ only in cells that no formula can read count as one.
    return Step(lowered, undo, keeps_every_model=True, parts=parts)


def _name_wide_witnesses(problem: Problem) -> tuple[Problem, dict[Symbol, range]]:
    """Skolemise ∃ over many integers now, so that the witness can be held in bits."""
    definitions, ranges = Definitions(problem), {}
    done: dict[tuple[Term, bool | None], Term] = {}

    def convert(node: Term, positive: bool | None) -> Recursion[Term]:
        if (key := (node, positive)) not in done:
            if isinstance(node, Quantifier) and isinstance(node, Exists) == positive:
                for wide in [variable for variable in node.head if is_wide(variable.sort)]:
                    witness = definitions.fresh("sk", in_order(node.free), INT)
                    ranges[witness.head] = bounds_of(NumberOf(wide), {}, Interval()).values
                    element = ElementOf(wide.sort, witness)
                    body = substitute(node.args[0], {wide: element})
                    node = node.with_args([replace_terms(body, {NumberOf(element): witness})])
            args = yield from each(map(convert, node.args, polarities(node, positive)))
            done[key] = node.with_args(args)
        return done[key]

    return definitions.rewrite(lambda formula: [run(convert(formula, True))]), ranges


def _stand_ins(
    problem: Problem, ranges: dict[Symbol, range], integers: range, narrow: bool
) -> dict[Symbol, StandIn]:
    unknowns, names = Interval.of(integers), problem.signature.names()
    witnesses = {
        n: Interval.of(ranges[n.head]) for n in postorder(problem.formulas) if n.head in ranges
    }
    # A witness may lie outside the unknowns' range, which bounds on applications take for granted.
    widest = hull([unknowns, *witnesses.values()])
    known = implied_bounds(And(*problem.formulas), True, widest)
    read_at = argument_bounds(problem.formulas, known, widest)

    first_integer = integers[:1]  # a sort cannot be empty, even if nothing reads it

    def within(bounds: Interval) -> range:
        return (bounds & unknowns).values or first_integer

    stand_ins, sought = {}, problem.structure.sought or integers
    for symbol in problem.signature.symbols:
        if INT not in symbol.axes:
            continue
        if symbol.name in problem.structure.tables:
            stand_ins[symbol] = StandIn.for_given(symbol, problem.structure, integers)
            continue
        places = range(len(symbol.args))
        if narrow:
            unread = Interval.of(first_integer)
            arguments = {n: within(read_at.get((symbol, n), unread)) for n in places}
        else:
            arguments = dict.fromkeys(places, integers)
        # Its values: a witness's range, else its bounds within the sought range, else any one.
        own = unknowns if symbol.args else known.get(symbol(), unknowns)
        values = ranges.get(symbol) or (own & Interval.of(sought)).values or sought[:1]
        stand_ins[symbol] = StandIn.for_unknown(symbol, arguments, values, names)
    return stand_ins


def _translate(problem: Problem, stand_ins: dict[Symbol, StandIn], largest: Sizes) -> Problem:
    added = [part for each in stand_ins.values() for part in each.parts]
    # A last assertion holds the place of the limits, and takes the definitions that they need.
    placeholder = Symbol(problem.signature.names().like("limits"), (), BOOL)()
    problem = problem.rewritten(
        [*problem.assertions, Assertion("the range of Int", placeholder)], added
    )
    definitions, names = Definitions(problem), problem.signature.names()
    numbers = Numbers(definitions, largest)

    def translate(node: Term, args: list[Term | Number]) -> Term | Number:
        terms = [arg for arg in args if isinstance(arg, Term)]
        operands = [arg for arg in args if isinstance(arg, Number)]
        match node:
            case Apply() if node.head in stand_ins:
                return stand_ins[node.head].read(args, numbers, names)
            case Numeral():
                return Number.constant(node.head)
            case NumberOf():
                return numbers.of(terms[0])
            case SizeOf():
                return numbers.size_of(node.head)
            case ElementOf():
                return numbers.element(operands[0], node.head)
            case Arithmetic() if node.sort is INT:
                return numbers.operate(node.head, *operands)
            case Arithmetic() | Equal() if operands:
                return numbers.compare(node.head, *operands)
            case Distinct() if operands:
                return conjoin(
                    Not(numbers.compare(None, *pair)) for pair in combinations(operands, 2)
                )
            case Ite() if operands:
                return numbers.choose(terms[0], *operands)
            case Quantifier():
                return type(node)((v for v in node.head if v in terms[0].free), *terms)
        return node.with_args(terms)

    done: dict[Term, Term | Number] = {}

    def rewrite(formula: Term) -> list[Term]:
        if formula is placeholder:
            return [limit for each in stand_ins.values() for limit in each.limits(numbers)]
        translated = fold(formula, translate, done)
        assert isinstance(translated, Term)
        return [translated]

    return _with_signature(definitions.rewrite(rewrite), stand_ins)


def _with_signature(problem: Problem, stand_ins: dict[Symbol, StandIn]) -> Problem:
    """Without Int, and without the tables that were made but not used."""
    nodes = list(postorder(problem.formulas))
    used = {node.head for node in nodes if isinstance(node, Apply)}
    unknowns = [symbol for symbol in problem.unknowns if symbol not in stand_ins]
    outside = [
        symbol for each in stand_ins.values() if each.table is None for symbol in each.symbols
    ]
    given = [s for s in problem.given if s not in stand_ins and s in used]
    symbols = tuple(dict.fromkeys([*unknowns, *outside, *given]))
    sorts: list[Sort] = [
        *problem.signature.sorts,
        *(s for f in symbols for s in (*f.args, f.result)),
    ]
    sorts += [node.sort for node in nodes]
    signature: Signature = replace(
        problem.signature,
        sorts=tuple(s for s in dict.fromkeys(sorts) if s not in (INT, BOOL)),
        symbols=symbols,
    )
    tables = {each.old.name: each.table for each in stand_ins.values() if each.table is not None}
    structure = replace(problem.structure, integers=None, sought=None)
    return replace(problem, signature=signature, structure=structure).with_tables(tables)
