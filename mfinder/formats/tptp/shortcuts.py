"""The trees that the shortcuts of `grammar/tptp.lark` stand for."""

from typing import Any

from mfinder.formats.parsing.automaton import Shortcuts
from mfinder.formats.parsing.trees import Syntax, remembered, syntax, token, tokens_of

_language, _word, _variable = tokens_of("LANGUAGE"), tokens_of("WORD"), tokens_of("VARIABLE")


def _opening(phrase: str) -> list[Any]:
    name, role, _ = phrase[4:].split(",")
    return [_language(phrase[:3]), token("WORD", name), _role(role)]


@remembered
def _role(word: str) -> Syntax:
    return syntax("role", [_word(word.lstrip())])


@remembered
def _prefix(phrase: str) -> list[Any]:
    names = phrase[1:].strip("[]: ").replace(" ", "").split(",")
    bindings = [syntax("binding", [_variable(name)]) for name in names]
    return [token("QUANTIFIER", phrase[0]), *bindings]


@remembered
def _flat_term(phrase: str) -> list[Syntax]:
    name, _, rest = phrase.partition("(")
    if not rest:
        return [_leaf(name)]
    arguments = rest[:-1].replace(" ", "").split(",")
    return [syntax("application", [_word(name), *map(_leaf, arguments)])]


@remembered
def _leaf(name: str) -> Syntax:
    if name[0].isupper():
        return syntax("variable", [_variable(name)])
    return syntax("application", [token("WORD", name)])


@remembered
def _functor(phrase: str) -> list[Any]:
    return [_word(phrase[:-1])]


SHORTCUTS: Shortcuts = {
    "OPENING": _opening,
    "PREFIX": _prefix,
    "FLAT_TERM": _flat_term,
    "FUNCTOR": _functor,
}
