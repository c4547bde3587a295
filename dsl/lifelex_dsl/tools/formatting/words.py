"""A file as a row of words, each with its place in the grammar and the comments before it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lark import Token, Tree

from ...core.diagnostics import Source
from ...syntax.parser import parse_tree

_PRECEDENCE = {"PLUS": "+", "MINUS": "+", "TIMES": "*", "DIVIDED": "*"}


class Comment(NamedTuple):
    text: str
    after_blank: bool
    indented: bool


@dataclass(eq=False)
class Phrase:
    """One use of a rule of the grammar. A run of `else if`, or of operators that bind alike, is one."""

    rule: str
    parent: "Phrase | None"
    # The position of its first word.
    first: int
    depth: int


@dataclass(eq=False)
class Word:
    text: str
    kind: str
    offset: int
    # The smallest phrase that holds this word and the one before it, and the two parts of it that meet
    # here. A part is named after its rule, in lower case, or after its terminal, in capitals.
    joint: Phrase
    follows: str
    opens: str
    starts_line: bool = False
    after_blank: bool = False
    comments_above: list[Comment] = field(default_factory=list)
    comment_beside: str = ""


def read_words(source: Source) -> list[Word]:
    """The last word is empty: it stands for the end of the file, and holds the closing comments."""
    words: list[Word] = []
    end = 0
    for word, length in _walk(parse_tree(source, all_tokens=True), len(source.text)):
        _read_gap(source.text[end : word.offset], words[-1] if words else None, word)
        words.append(word)
        end = word.offset + length
    return words


def _walk(tree: Tree[Token], size: int) -> Iterator[tuple[Word, int]]:
    file = Phrase("start", None, 0, 0)
    # A stack, as a long sum is deeper than Python lets a function recurse.
    pending = [(tree, file, position) for position in reversed(range(len(tree.children)))]
    count = 0
    meeting: tuple[Phrase, str, str] | None = None
    while pending:
        parent, phrase, position = pending.pop()
        part = parent.children[position]
        meeting = meeting or (phrase, _label(parent.children[position - 1]) if position else "", _label(part))
        if isinstance(part, Token):
            text = str(part) if part.type in ("STRING", "BLOCK") else " ".join(part.split())
            yield Word(text, part.type, part.start_pos or 0, *meeting), len(part)
            count, meeting = count + 1, None
            continue
        if not _continues(parent, position):
            phrase = Phrase(str(part.data), phrase, count, phrase.depth + 1)
        pending += [(part, phrase, each) for each in reversed(range(len(part.children)))]
    yield Word("", "END", size, file, _label(tree.children[-1]) if tree.children else "", "END"), 0


def _label(part: Tree[Token] | Token) -> str:
    return part.type if isinstance(part, Token) else str(part.data)


def _continues(parent: Tree[Token], position: int) -> bool:
    part = parent.children[position]
    if not isinstance(part, Tree) or part.data != parent.data:
        return False
    if part.data == "binary":
        inner, outer = (_label(each.children[1]) for each in (part, parent))
        return _PRECEDENCE.get(inner, inner) == _PRECEDENCE.get(outer, outer)
    return part.data == "conditional" and position == len(parent.children) - 1


def _read_gap(gap: str, before: Word | None, after: Word) -> None:
    """Only white space and comments lie between two words."""
    lines = gap.split("\n")
    after.starts_line = len(lines) > 1
    if before:
        before.comment_beside = lines.pop(0).strip()
    blank = False
    for number, line in enumerate(lines, 1):
        if line.strip():
            after.comments_above.append(Comment(line.strip(), blank, line[0] != "#"))
            blank = False
        elif number < len(lines):
            blank = True
    after.after_blank = blank
