"""Each scheme gives the formulas printed in Poremba's thesis; `precedence`, those of Drescher's."""

from itertools import product

from mfinder import Element, Ledger, Signature, Sort, function, predicate
from mfinder.symmetry.schemes.combining import SCHEMES, break_symmetries
from mfinder.testing import Interpretations

A, B, C = Sort("a"), Sort("b"), Sort("c")


def formulas(schemes, symbols, sizes, spent=()):
    ledger = Ledger(sizes, frozenset(Element(sort, number - 1) for sort, number in spent))
    chosen = [SCHEMES[name] for name in schemes.split(",")]
    constraints = break_symmetries(chosen, Signature(tuple(sizes), tuple(symbols)), ledger)
    return [str(constraint.formula) for constraint in constraints]


def constants(names, sort):
    return [function(name, [], sort) for name in names.split()]


def test_ordered_and_canonicity_constraints_of_section_6_1():
    assert formulas("constants", constants("c1 c2 c3", A), {A: 4}) == [
        "c1 = a1",
        "c2 = a1 ∨ c2 = a2",
        "c3 = a1 ∨ c3 = a2 ∨ c3 = a3",
        "c2 = a2 → c1 = a1",
        "c3 = a2 → (c1 = a1 ∨ c2 = a1)",
        "c3 = a3 → (c1 = a2 ∨ c2 = a2)",
    ]


def test_constants_of_two_sorts_after_theorem_67():
    found = formulas("constants", constants("x1 x2", A) + constants("y1 y2", B), {A: 2, B: 2})
    ordered = [formula for formula in found if "→" not in formula]
    assert ordered == ["x1 = a1", "x2 = a1 ∨ x2 = a2", "y1 = b1", "y2 = b1 ∨ y2 = b2"]


def test_constants_beside_spent_elements_after_theorem_67():
    assert formulas("constants", constants("c1 c2", A), {A: 5}, [(A, 3), (A, 4)])[:2] == [
        "c1 = a1 ∨ c1 = a3 ∨ c1 = a4",
        "c2 = a1 ∨ c2 = a2 ∨ c2 = a3 ∨ c2 = a4",
    ]


def test_ordered_range_constraints_of_theorem_61():
    assert formulas("functions", [function("f", [A], A)], {A: 4}) == [
        "f(a1) = a1 ∨ f(a1) = a2",
        "f(a2) = a1 ∨ f(a2) = a2 ∨ f(a2) = a3",
        "f(a3) = a1 ∨ f(a3) = a2 ∨ f(a3) = a3 ∨ f(a3) = a4",
    ]


def test_a_function_after_constants_as_in_section_6_2():
    symbols = [*constants("c1 c2", A), function("f", [A], A)]
    assert formulas("constants,functions", symbols, {A: 4})[-2:] == [
        "f(a1) = a1 ∨ f(a1) = a2 ∨ f(a1) = a3",
        "f(a2) = a1 ∨ f(a2) = a2 ∨ f(a2) = a3 ∨ f(a2) = a4",
    ]


def test_cells_of_higher_arity_come_in_order_of_their_largest_argument():
    found = formulas("functions", [function("g", [A, A], A)], {A: 7})
    cells = ["g(a1, a1)", "g(a1, a2)", "g(a2, a1)", "g(a2, a2)", "g(a1, a3)", "g(a2, a3)"]
    assert [formula[:9] for formula in found] == cells


def test_strong_ordered_range_constraints_of_section_7_1():
    assert formulas("drd", [function("f", [A], B)], {A: 3, B: 4}) == [
        "f(a1) = b1",
        "f(a2) = b1 ∨ f(a2) = b2",
        "f(a3) = b1 ∨ f(a3) = b2 ∨ f(a3) = b3",
    ]


def test_the_latin_square_of_section_7_2():
    assert formulas("drd", [function("f", [A, B], C)], {A: 9, B: 9, C: 9}) == [
        " ∨ ".join(f"f(a1, b{i}) = c{j}" for j in range(1, i + 1)) for i in range(1, 10)
    ]


def test_drd_beside_spent_elements_after_theorem_68():
    spent = [(A, 1), (B, 1), (B, 2), (C, 1), (C, 2)]
    assert formulas("drd", [function("f", [B, C], A)], {A: 6, B: 2, C: 2}, spent) == [
        "f(b1, c1) = a2 ∨ f(b1, c1) = a1",
        "f(b1, c2) = a2 ∨ f(b1, c2) = a3 ∨ f(b1, c2) = a1",
        "f(b2, c1) = a2 ∨ f(b2, c1) = a3 ∨ f(b2, c1) = a4 ∨ f(b2, c1) = a1",
        "f(b2, c2) = a2 ∨ f(b2, c2) = a3 ∨ f(b2, c2) = a4 ∨ f(b2, c2) = a5 ∨ f(b2, c2) = a1",
    ]


def test_the_membership_ladder_of_section_8_1():
    found = formulas("predicates", [predicate("P", A)], {A: 6})
    assert found == [f"P(a{i}) → P(a{i - 1})" for i in range(2, 7)]


def test_one_row_of_a_binary_predicate_as_in_section_8_2():
    assert formulas("predicates", [predicate("Q", A, B)], {A: 4, B: 4}) == [
        "Q(a1, b2) → Q(a1, b1)",
        "Q(a1, b3) → Q(a1, b2)",
        "Q(a1, b4) → Q(a1, b3)",
    ]
    assert formulas("predicates", [predicate("R", A, A)], {A: 4}) == []


def test_a_ladder_after_a_constant_as_in_section_9():
    symbols = [*constants("c", A), predicate("P", A)]
    assert formulas("constants,predicates", symbols, {A: 3}) == ["c = a1", "P(a3) → P(a2)"]


def test_precedence_formulas():
    assert formulas("precedence", constants("u v w", A), {A: 3}) == [
        "u ≠ a2",
        "u ≠ a3",
        "v = a2 → u = a1",
        "v ≠ a3",
        "w = a2 → (u = a1 ∨ v = a1)",
        "w = a3 → v = a2",
    ]


def test_precedence_is_dreschers_constraint_5_15():
    signature, sizes = Signature((A,), tuple(constants("v1 v2 v3 v4 v5", A))), {A: 4}
    constraints = SCHEMES["precedence"](signature, Ledger(sizes))
    survivors = Interpretations.all(signature, sizes).models(*constraints)

    def holds(values):
        def first(value, otherwise):
            return values.index(value) if value in values else otherwise

        return all(first(j, 6) < first(k, 7) for k in range(4) for j in range(k))

    found = {tuple(int(model[name].array) for name in model) for model in survivors}
    assert found == set(filter(holds, product(range(4), repeat=5)))
