"""Between offsets in a text and the protocol's lines and columns, which count the editor's code units."""

from itertools import accumulate

from lsprotocol import types as lsp
from pygls.workspace import PositionCodec

from lifelex_dsl.core.diagnostics import Span

# pygls's own conversions also end a line at a form feed or U+2028, which the protocol does not.


def offset_of(text: str, position: lsp.Position, codec: PositionCodec) -> int:
    lines = text.split("\n")
    if position.line >= len(lines):
        return len(text)
    ends = accumulate(map(codec.client_num_units, lines[position.line]))
    column = sum(each <= position.character for each in ends)
    return sum(len(each) + 1 for each in lines[: position.line]) + column


def range_of(span: Span, codec: PositionCodec) -> lsp.Range:
    def position(offset: int) -> lsp.Position:
        before = span.source.text[:offset]
        return lsp.Position(before.count("\n"), codec.client_num_units(before.rpartition("\n")[2]))

    return lsp.Range(position(span.start), position(span.end))
