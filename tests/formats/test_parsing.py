"""Our way of running Lark's tables gives Lark's trees, with the shortcuts and without."""

import gc
import pkgutil
import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark, Tree, UnexpectedInput

import mfinder
from mfinder.formats.mace4 import operators
from mfinder.formats.parsing.tables import tables_of
from mfinder.formats.parsing.trees import Syntax
from mfinder.formats.smtlib import expressions
from mfinder.formats.source import Source
from mfinder.formats.tptp import statements
from tests.formats.test_mutations import TEXTS, more, mutated

GRAMMARS = {"tptp": statements.GRAMMAR, "smtlib": expressions.GRAMMAR, "mace4": operators.GRAMMAR}
FULL_OF_SHORTCUTS = {
    "tptp": "fof(a, axiom, ![X, Y]: (p(X, c) => ? [Z] : q(f(X),c,g(h(Z,Y))))). cnf(b,plain,~r(X) | a = X)."
    "tff('c$', axiom, ![X: s,\n Y:'t$', Z: $int]: 'p$'('f'(X,'a'), 'b')).",
    "smtlib": "(declare-const c U) (assert (forall ((x U)) (=> (p x c) (p (f x) c c 1 |d| -2))))",
    "mace4": "formulas(sos). p(x, c) -> q(f(x) * y,g(0,$a)'). end_of_list.",
}


@cache
def lark_without_shortcuts(language):
    text = pkgutil.get_data("mfinder.grammar", f"{language}.lark").decode()
    for terminal in GRAMMARS[language].shortcuts:
        text = re.sub(rf" \| {terminal}\b", "", text)
    return Lark(text, parser="lalr", maybe_placeholders=False)


def plain(tree, with_places):
    match tree:
        case Tree(data="list", children=[bracket, *children]) if bracket.type == "OPEN":
            return [plain(child, with_places) for child in children]
        case Tree(data=rule, children=children) | Syntax(rule, children):
            return str(rule), [plain(child, with_places) for child in children]
        case list():
            return [plain(child, with_places) for child in tree]
    return tree.type, str(tree), tree.start_pos if with_places else None


def compare_with_lark(language, text):
    source = Source(text)
    for with_places in (True, False):
        try:
            expected = lark_without_shortcuts(language).parse(text).children
        except UnexpectedInput:
            with pytest.raises(mfinder.InputError):
                list(GRAMMARS[language].parse(source, with_places))
        else:
            trees = list(GRAMMARS[language].parse(source, with_places))
            assert plain(trees, with_places) == plain(expected, with_places)


@pytest.mark.parametrize("language", GRAMMARS)
def test_valid_texts(language):
    for text in ["", FULL_OF_SHORTCUTS[language], *TEXTS[language]]:
        compare_with_lark(language, text)


@pytest.mark.parametrize("language", GRAMMARS)
@more
@given(st.data())
def test_damaged_texts(language, data):
    original = data.draw(st.sampled_from([FULL_OF_SHORTCUTS[language], TEXTS[language][0]]))
    compare_with_lark(language, data.draw(mutated(original)))


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("tptp", "fof(a, axiom, p(X)).\nfof(b, axiom, )."),
        ("smtlib", "(assert p)\n(assert q))"),
        ("mace4", "nonsense.\nformulas(sos))."),
    ],
)
def test_a_syntax_error_is_reported_before_an_earlier_error_of_meaning(language, text):
    with pytest.raises(mfinder.InputError, match=r"^<text>:2:\d+: "):
        mfinder.parse(text, language)


def test_a_repeated_phrase_is_blamed_where_it_is_wrong():
    with pytest.raises(mfinder.InputError, match=r"^<text>:1:34: variable X is not bound"):
        mfinder.parse("fof(a, axiom, (![X]: p(X)) & ~ p(X)).")


def test_damaged_tables_are_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    patterns = tables_of("smtlib").patterns
    (file,) = (tmp_path / "mfinder").iterdir()
    file.write_text(file.read_text()[:100])
    assert tables_of("smtlib").patterns == patterns
    assert len(file.read_text()) > 100


def test_tables_need_no_cache(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert "SYMBOL" in tables_of("smtlib").patterns


def test_reading_leaves_the_collector_on():
    gc.enable()
    with pytest.raises(mfinder.InputError):
        mfinder.parse("fof(")
    assert gc.isenabled()
