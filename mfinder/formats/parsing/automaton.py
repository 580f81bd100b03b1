"""Running LALR(1) tables: shift a token, or reduce by a rule, until the text ends.

The trees are those of Lark. A rule whose name begins with `_` leaves its children to its parent,
and punctuation is dropped. Each state looks only for the terminals that it can use.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mfinder.formats.parsing.tables import END, START, Tables
from mfinder.formats.parsing.trees import remembered, token

Shortcuts = Mapping[str, Callable[[str], Sequence[Any]]]
"""Terminals that match a common phrase whole, each with the trees that the phrase stands for."""

NO_TOKEN = ""
"""What a scanner finds where none of its terminals matches."""

Stack = tuple[int, int, Any]
"""A state, where the trees of its symbol begin in the list of trees, and the stack below."""
_Reduction = tuple[str, bool, range, dict[int, Any]]
"""A rule, whether it has a node, the pops that lead to its first symbol, and a memo of `_goto`."""
_Action = int | _Reduction | None
"""A state to shift to, a reduction, or a syntax error."""
_Scanner = tuple[Callable[[str, int], Any], dict[int, tuple[str, Any]]]
"""A pattern's `match`, and for each of its groups the terminal and what makes its trees."""


@dataclass
class Stuck(Exception):
    """No action fits. The `terminal` was `found` by a match that began at the last token's end."""

    stack: Stack
    terminal: str
    found: re.Match[str]


class Automaton:
    """The parser of one grammar. It either gives tokens their places, or takes the shortcuts."""

    def __init__(
        self,
        tables: Tables,
        node: Callable[[str, list[Any]], Any],
        shortcuts: Shortcuts,
        with_places: bool,
    ) -> None:
        self._tables, self._node, self._with_places = tables, node, with_places
        self.terminals = [t for t in tables.patterns if not (with_places and t in shortcuts)]
        self._makers = {t: shortcuts.get(t) or _alone(t) for t in tables.kept}
        self._actions: dict[int, dict[str, _Action]] = {}
        self._scanners: dict[frozenset[str], _Scanner] = {}
        self._states: list[Any] = [None] * len(tables.shifts)

    def run(self, text: str) -> Iterator[Any]:
        """The children of the rule `start`, each as soon as it is complete. Raises `Stuck`."""
        states, node, with_places = self._states, self._node, self._with_places
        trees: list[Any] = []
        # The top of the stack is kept apart, since most reductions change nothing else.
        state, mark, position = self._tables.first_state, 0, 0
        below: Any = None
        between_statements = self._between_statements()
        while True:
            match, groups, actions = states[state] or self._prepare(state)
            found = match(text, position)
            group = found.lastindex
            terminal, make = groups[group]
            action = actions.get(terminal)
            while type(action) is tuple:
                rule, has_node, pops, gotos = action
                for _ in pops:
                    _, mark, below = below
                if has_node:
                    if rule == START:
                        return
                    trees[mark:] = (node(rule, trees[mark:]),)
                state, action = gotos.get(below[0]) or self._goto(below[0], action, terminal)
                if state in between_statements:
                    yield from trees
                    trees.clear()
            if action is None:
                raise Stuck((state, mark, below), terminal, found)
            below = state, mark, below
            state, mark, position = action, len(trees), found.end()
            if make is None:
                continue
            if with_places:
                trees.append(token(terminal, found[group], found.start(group)))
            else:
                trees += make(found[group])

    def accepts(self, stack: Stack, terminal: str) -> bool:
        """Whether the terminal could come next. LALR's tables alone offer too many."""
        shifts, reductions = self._tables.shifts, self._tables.reductions
        while terminal in reductions[stack[0]]:
            rule, length = reductions[stack[0]][terminal]
            if rule == START:
                return True
            for _ in range(length):
                stack = stack[2]
            stack = shifts[stack[0]][rule], 0, stack
        return terminal in shifts[stack[0]]

    def _between_statements(self) -> set[int]:
        rows = enumerate(self._tables.reductions)
        return {state for state, row in rows if END in row and row[END][0] == START}

    def _goto(self, below: int, reduction: _Reduction, terminal: str) -> tuple[int, _Action]:
        """The state after a reduction, and its action. Rules such as `_a: b` are passed over."""
        rule, _, _, gotos = reduction
        while True:
            state = self._tables.shifts[below][rule]
            rule, length = self._tables.reductions[state].get(terminal, ("", 0))
            if length != 1 or not rule.startswith("_"):
                gotos[below] = state, self._actions_of(state).get(terminal)
                return gotos[below]  # type: ignore[no-any-return]

    def _actions_of(self, state: int) -> dict[str, _Action]:
        if state not in self._actions:
            actions: dict[str, _Action] = dict(self._tables.shifts[state])
            for terminal, (rule, length) in self._tables.reductions[state].items():
                actions[terminal] = rule, not rule.startswith("_"), range(length - 1), {}
            self._actions[state] = actions
        return self._actions[state]

    def _prepare(self, state: int) -> Any:
        """A state's scanner is compiled when it is first needed, which keeps start-up short."""
        actions = self._actions_of(state)
        usable = frozenset(actions).intersection(self.terminals)
        if usable not in self._scanners:
            self._scanners[usable] = self._scanner(usable)
        self._states[state] = *self._scanners[usable], actions
        return self._states[state]

    def _scanner(self, usable: Collection[str]) -> _Scanner:
        patterns = self._tables.patterns
        choices = {t: patterns[t] for t in self.terminals if t in usable}
        choices |= {END: r"\Z", NO_TOKEN: ""}
        gap = "|".join(patterns[terminal] for terminal in self._tables.ignored)
        either = "|".join(f"(?P<t{n}>{choice})" for n, choice in enumerate(choices.values()))
        pattern = re.compile(f"(?:{gap})*+(?:{either})")
        return pattern.match, {
            pattern.groupindex[f"t{n}"]: (terminal, self._makers.get(terminal))
            for n, terminal in enumerate(choices)
        }


def _alone(terminal: str) -> Callable[[str], Sequence[Any]]:
    return remembered(lambda spelling: (token(terminal, spelling),))
