"""The trees that the shortcuts of `grammar/tptp.lark` stand for."""

from typing import Any

from mfinder.formats.parsing.automaton import Shortcuts
from mfinder.formats.parsing.trees import Syntax, Token, remembered, syntax, token, tokens_of

_TERMINALS = {"'": "QUOTED", "$": "DOLLAR_WORD"}
_language, _variable = tokens_of("LANGUAGE"), tokens_of("VARIABLE")


@remembered
def _word(spelling: str) -> Token:
    return token(_TERMINALS.get(spelling[0], "WORD"), spelling)


def _opening(phrase: str) -> list[Any]:
    name, role, _ = phrase[4:].split(",")
    return [_language(phrase[:3]), _word(name), _role(role)]


@remembered
def _role(word: str) -> Syntax:
    return syntax("role", [_word(word.lstrip())])


@remembered
def _prefix(phrase: str) -> list[Any]:
    bindings = phrase[1:].strip("[]: ").split(",")
    return [token("QUANTIFIER", phrase[0]), *map(_binding, bindings)]


@remembered
def _binding(phrase: str) -> Syntax:
    name, _, type_ = phrase.partition(":")
    types = [syntax("type_name", [_word(type_.lstrip())])] if type_ else []
    return syntax("binding", [_variable(name.lstrip()), *types])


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
    return syntax("application", [_word(name)])


@remembered
def _functor(phrase: str) -> list[Any]:
    return [_word(phrase[:-1])]


SHORTCUTS: Shortcuts = {
    "OPENING": _opening,
    "PREFIX": _prefix,
    "FLAT_TERM": _flat_term,
    "FUNCTOR": _functor,
}
