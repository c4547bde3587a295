"""Ways through the syntax tree, for the tools that read rules without running them."""

from collections.abc import Hashable, Iterator, Sequence

from ..core.diagnostics import Span
from . import tree as s


def rules_in(file: s.File) -> list[object]:
    """All of it but the examples."""
    return [file.declarations, file.enactments, file.provisions]


def outermost(node: object) -> Iterator[s.Expr]:
    """The expressions in any part of a file that lie in no other expression. A table's rows hold none."""
    if isinstance(node, s.Expr):
        yield node
    elif isinstance(node, s.File | s.Provision | s.Definition | s.Function):
        yield from outermost(list(vars(node).values()))
    elif isinstance(node, list | tuple) and not isinstance(node, Span):
        for each in node:
            yield from outermost(each)


def expressions(node: object) -> Iterator[s.Expr]:
    """Every expression in any part of a file, at any depth."""
    return (each for outer in outermost(node) for each in outer.walk())


def free_names(node: object, local: frozenset[str] = frozenset()) -> set[str]:
    """The names that it takes from outside, for its own subject or for a related one."""
    if isinstance(node, s.Name):
        return {node.name} - local
    if isinstance(node, s.Repeat):
        bounds = free_names([node.first, node.last, node.initial], local)
        return bounds | free_names(node.step, local | {node.counter, node.carried})
    if isinstance(node, s.Function):
        return free_names(node.body, frozenset(each.name for each in node.parameters))
    parts = node.children() if isinstance(node, s.Node) else outermost(node)
    return {name for each in parts for name in free_names(each, local)}


def shape(node: object, parameters: Sequence[str] = ()) -> Hashable:
    """Equal for two that say the same, wherever they stand and whatever their parameters are called."""
    parts: list[object] = []
    pending = [node]
    while pending:
        each = pending.pop()
        if isinstance(each, s.Name):
            parts.append((s.Name, parameters.index(each.name) if each.name in parameters else each.name))
        elif isinstance(each, s.Node):
            parts.append(type(each))
            pending += vars(each).values()
        elif isinstance(each, Span):
            continue
        elif isinstance(each, list | tuple):
            parts.append((list, len(each)))
            pending += each
        else:
            parts.append(each)
    return tuple(parts)
