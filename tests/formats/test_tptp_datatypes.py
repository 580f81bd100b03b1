"""TPTP's subroles, and the datatypes that they declare."""

import pytest

import mfinder
from mfinder.formats.smtlib.model_writer import write_model
from mfinder.formats.tptp.model_writer import write_interpretation
from mfinder.formats.tptp.writer import write_tptp
from tests.support import tptp


def datatype(name, *constructors):
    lines = [f"tff(t, type-datatype, {name}: $tType)."]
    return " ".join(lines + [f"tff(c, type-datatype_constructor, {c})." for c in constructors])


COLOUR = datatype("colour", "red: colour", "green: colour")
PAINT = COLOUR + datatype("paint", "bare: paint", "coat: (colour * $o) > paint")
PAIR = datatype("pair", "both: ($i * $i) > pair")
OPTION = datatype("option", "none: option", "some: $i > option")
FIVE_PAIRS = "tff(a, axiom, ?[A: pair, B: pair, C: pair, D: pair, E: pair]: $distinct(A,B,C,D,E))."


@pytest.mark.parametrize(
    ("declared", "conjecture"),
    [
        (COLOUR, "red != green"),
        (COLOUR, "![C: colour]: (C = red | C = green)"),
        (PAINT, "coat(red, $true) != coat(green, $true) & bare != coat(red, $false)"),
        (PAINT, "![P: paint]: (P = bare | ?[C: colour, B: $o]: P = coat(C, B))"),
        (OPTION, "none != some(a)"),
        (PAIR, "both(a, b) = both(b, a) => a = b"),
    ],
)
def test_constructors_are_distinct_and_injective_and_build_every_value(declared, conjecture):
    problem = tptp(f"{declared} tff(g, conjecture, {conjecture}).")
    assert mfinder.solve(problem, timeout=30).status == "Theorem"


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (PAINT, {"colour": 2, "paint": 5}),
        (PAIR + FIVE_PAIRS, {"$i": 3, "pair": 9}),
        (OPTION + "tff(a, axiom, some(a) != some(b)).", {"$i": 2, "option": 3}),
        (
            datatype("box") + COLOUR + "tff(c, type-datatype_constructor, put: colour > box).",
            {"box": 2, "colour": 2},
        ),
    ],
)
def test_models_have_the_right_sizes_and_are_read_back(text, sizes):
    problem = tptp(text)
    model = mfinder.solve(problem, smallest=True, timeout=30).model
    assert model.sizes == sizes
    for lines in (write_interpretation(model, "m"), write_model(model)):
        assert mfinder.check(problem, "\n".join(lines)) is None
    exported = tptp("\n".join(write_tptp(problem)))
    assert mfinder.solve(exported, smallest=True, timeout=30).model.sizes == sizes


@pytest.mark.parametrize(
    ("text", "options", "count"),
    [
        (COLOUR + "tff(t, type, c: colour).", {}, 2),
        (PAINT + "tff(t, type, c: paint).", {}, 5),
        (OPTION + "tff(t, type, c: option).", {"size": 3}, 2),
        (PAIR + "tff(t, type, c: pair).", {"size": 2}, 2),
    ],
)
def test_counts(text, options, count):
    assert len(list(mfinder.models(tptp(text), **options))) == count


def test_a_model_in_which_constructors_meet_is_refused():
    merged = "tff(m, interpretation, ![C: colour]: C = red & green = red)."
    assert mfinder.check(tptp(COLOUR), merged) == "the declaration of colour is false"
    plain = tptp(COLOUR.replace("-datatype_constructor", "").replace("-datatype", ""))
    assert mfinder.check(plain, merged) is None
    with pytest.raises(mfinder.InputError, match="contradicts the declaration of colour"):
        mfinder.check(plain, COLOUR + merged)


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        (datatype("n", "z: n", "s: n > n"), "Inappropriate", "recursive datatypes (n)"),
        (
            datatype("a") + datatype("b", "z: b", "f: a > b", "g: b > a"),
            "Inappropriate",
            "recursive datatypes",
        ),
        (datatype("n", "box: $int > n"), "Inappropriate", "field of type $int"),
        ("tff(t, type-codatatype, s: $tType).", "Inappropriate", "codatatypes"),
        ("tff(t, type-codatatype_constructor, c: colour).", "Inappropriate", "codatatypes"),
        ("tff(t, type-datatyp, s: $tType).", "Inappropriate", "type-datatyp"),
        ("tff(t, type-datatype(x), s: $tType).", "Inappropriate", "type-datatype(…)"),
        ("tff(t, type-[datatype], s: $tType).", "Inappropriate", "type-[…]"),
        ("tff(t, type-a:datatype, s: $tType).", "Inappropriate", "type-a:datatype"),
        ("fof(m, interpretation-herbrand, p).", "Inappropriate", "interpretation-herbrand"),
        ("fof(m, axiom-datatype, p).", "InputError", "belongs to the role `type`"),
        (datatype("void"), "TypeError", "has no `type-datatype_constructor`"),
        ("tff(t, type-datatype, blue: colour).", "TypeError", "a datatype is a type"),
        ("tff(t, type-datatype_constructor, s: $tType).", "TypeError", "is a symbol"),
        ("tff(t, type-datatype_constructor, c: $i).", "TypeError", "no `type-datatype` declares"),
    ],
)
def test_what_is_refused(text, status, message):
    with pytest.raises(mfinder.InputError) as caught:
        tptp(f"{COLOUR}\n{text}")
    assert (caught.value.status, caught.value.line) == (status, 2)
    assert message in caught.value.message


def test_an_unknown_subrole_of_a_formula_gets_a_warning():
    problem = tptp("fof(a, axiom-local, p). fof(b, axiom-mine, q).")
    assert problem.warnings == ("<text>:1:32: ignoring the subrole `mine` of b",)


def test_a_conjecture_is_no_part_of_an_interpretation():
    with pytest.raises(mfinder.InputError, match="cannot have a conjecture"):
        mfinder.check(tptp("tff(a, axiom, p)."), "tff(m, conjecture, p).")
