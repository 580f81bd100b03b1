"""Ways to walk a term without Python's stack: real terms are many thousands deep."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeVar


class _HasArgs(Protocol):
    @property
    def args(self) -> Sequence[Any]: ...


T = TypeVar("T")
Node = TypeVar("Node", bound=_HasArgs)

Recursion = Generator[Any, Any, T]
"""A recursive function that writes `(yield f(x))` for `f(x)`, and is called through `run`."""


def run(call: Recursion[T]) -> T:
    stack: list[Recursion[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as returned:
            stack.pop()
            value = returned.value
    return value  # type: ignore[no-any-return]


def each(calls: Iterable[Recursion[T]]) -> Recursion[list[T]]:
    """`(yield from each(f(x) for x in xs))` stands for `[f(x) for x in xs]`."""
    values = []
    for call in calls:
        values.append((yield call))
    return values


def postorder(
    roots: Iterable[Node], children: Callable[[Node], Sequence[Node]] | None = None
) -> Iterator[Node]:
    """Every node of the DAG once, after its children."""
    seen: set[Node] = set()
    stack: list[tuple[Node | None, Iterator[Node]]] = [(None, iter(roots))]
    while stack:
        parent, rest = stack[-1]
        for node in rest:
            if node not in seen:
                seen.add(node)
                if below := children(node) if children else node.args:
                    stack.append((node, iter(below)))
                    break
                yield node
        else:
            stack.pop()
            if parent is not None:
                yield parent


def fold(term: Node, combine: Callable[[Node, list[T]], T], done: dict[Node, T] | None = None) -> T:
    """A term's value, where each node's is made from the node and the values of its arguments.

    `done` holds the values that are known already, and gains the new ones.
    """
    values = {} if done is None else done
    stack = [term]
    while stack:
        node = stack.pop()
        if node not in values:
            if missing := [arg for arg in node.args if arg not in values]:
                stack += [node, *reversed(missing)]
            else:
                values[node] = combine(node, [values[arg] for arg in node.args])
    return values[term]


def render(
    term: Node, pieces: Callable[[Node], Sequence[Node | str]], limit: float = float("inf")
) -> str:
    """Print a term, given how one node is laid out. Stops after `limit` letters."""
    text: list[str] = []
    stack: list[Node | str] = [term]
    while stack and limit > 0:
        piece = stack.pop()
        if isinstance(piece, str):
            text.append(piece)
            limit -= len(piece)
        else:
            stack.extend(reversed(pieces(piece)))
    return "".join(text) + ("…" if stack else "")


def enclosed(nodes: Iterable[Node], left: str, between: str, right: str) -> list[Node | str]:
    """Nodes with text around and between them, for `render`."""
    pieces: list[Node | str] = []
    for node in nodes:
        pieces += [between, node]
    return [left, *pieces[1:], right]
