"""Formats one file, and proves that only its layout has changed."""

from collections.abc import Iterator
from itertools import zip_longest

from ...core.diagnostics import RuleError, Source, Span, error
from . import facts
from .lines import Line
from .placement import BLOCKS, may_follow_blank, may_start_line, must_start_line, needs_blank
from .words import Word, read_words
from .wrapping import wrapped


def formatted(source: Source) -> str:
    """Raises a `RuleError` if the text does not parse. Lines end in a line feed."""
    words = read_words(source)
    for before, word in zip([None, *words], words, strict=False):
        commented = bool(word.comments_above or (before and before.comment_beside))
        word.starts_line = commented or must_start_line(word) or (word.starts_line and may_start_line(word))
    text = "\n".join(row for line in wrapped(words) for row in _rows(line)).strip("\n")
    text += "\n" if text else ""
    if text != source.text:
        _check_same(source, words, text)
    return text


def _rows(line: Line) -> Iterator[str]:
    """A line, with the comments and blank lines that go above it."""
    word, comments = line.words[0], line.words[0].comments_above
    blanks = [each.after_blank for each in comments] + [word.after_blank]
    # The comments from here on touch the word. Those before them stand apart.
    touching = max((at for at, blank in enumerate(blanks) if blank), default=0)
    if word.kind == "END":
        touching = len(comments)
    if not may_follow_blank(word):
        blanks = [False] * len(blanks)
    elif needs_blank(word):
        blanks[touching] = True
    closes_block = word.joint.rule == "start" and word.follows in BLOCKS
    for at, comment in enumerate(comments):
        closes_block = closes_block and comment.indented and at < touching
        yield "\n" * blanks[at] + ("  " if closes_block else " " * line.indent) + comment.text
    beside = line.words[-1].comment_beside
    yield "\n" * blanks[-1] + line.text + (f"  {beside}" if beside else "")


def _substance(word: Word) -> tuple[object, ...]:
    text = facts.indented(word.text, 0) if word.kind == "BLOCK" else word.text
    place = (word.kind, word.joint.rule, word.joint.first, word.joint.depth, word.opens)
    return text, place, [each.text for each in word.comments_above], word.comment_beside


def _check_same(source: Source, words: list[Word], text: str) -> None:
    try:
        again = read_words(Source(source.path, text))
    except RuleError:
        again = []
    for word, other in zip_longest(words, again[: len(words)]):
        if other is None or _substance(word) != _substance(other):
            span = Span(source, word.offset, word.offset + len(word.text))
            hint = "this is a fault of the formatter: please report it, with the file"
            raise error(span, "formatting would change what this file says, so it is left as it is", hint)
