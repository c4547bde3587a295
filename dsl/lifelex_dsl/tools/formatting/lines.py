"""Sets words in lines, once it is settled which of them start one."""

from collections import defaultdict
from dataclasses import dataclass

from . import facts
from .placement import CONNECTIVES, OPERATORS, must_start_line, space_before
from .words import Phrase, Word

_STEP = 2
# A longer key of a `cite` sticks out, so that it does not push all the others aside.
_WIDEST_KEY = 42
_IN_COLUMNS = ("row", "renumbering", "confirmation", "entry")
# If one of these begins a line, its further terms and branches stand level with the first.
_LEVEL = ("binary", "conditional", "supposing", "solve", "repeat")


@dataclass(eq=False)
class Line:
    indent: int
    words: list[Word]
    # The text of each word, with the space before it.
    pieces: list[str]

    def column_of(self, position: int) -> int:
        return self.indent + sum(map(len, self.pieces[:position]))

    @property
    def text(self) -> str:
        return " " * self.indent + "".join(self.pieces)


def set_lines(words: list[Word]) -> list[Line]:
    lines: list[Line] = []
    line_of: list[Line] = []
    for word in words:
        if word.starts_line:
            lines.append(Line(_indent(word, words, line_of), [], []))
        line = lines[-1]
        text = facts.indented(word.text, line.indent) if word.kind == "BLOCK" else word.text
        line.pieces.append(space_before(word) + text if line.words else text)
        line.words.append(word)
        line_of.append(line)
    _align(lines)
    return lines


def _indent(word: Word, words: list[Word], line_of: list[Line]) -> int:
    """A line hangs from the one on which its phrase began."""
    phrase = word.joint
    if phrase.rule == "start":
        return 0
    head = line_of[phrase.first]
    leads = words[phrase.first].starts_line
    if phrase.rule == "prose":
        return head.indent if leads else head.column_of(head.words.index(words[phrase.first])) + 1
    if phrase.rule == "parameters" or word.opens == "suppositions":
        return head.indent + 2 * _STEP
    if word.follows in ("THEN", "ELSE", "WHEN"):
        return line_of[-1].indent + _STEP
    if leads and phrase.rule in _LEVEL and (word.opens in OPERATORS or word.opens in CONNECTIVES):
        return head.indent
    # The rest of a requirement's test lies deeper than the `where` and `else` that follow it.
    opener = head.words[0]
    in_test = opener.opens == "requirement" and phrase.rule != "requirement" and not must_start_line(word)
    return head.indent + _STEP * (2 if in_test else 1)


def _aligned_within(word: Word) -> Phrase | None:
    """The enactment, table or setting in whose columns a word stands."""
    rule = word.joint.rule
    if word.opens == "row":
        return word.joint
    if (rule, word.opens) in (("renumbering", "AS"), ("confirmation", "AS"), ("entry", "_ARROW")):
        return word.joint.parent
    return word.joint.parent if rule == "row" and (word.follows == "COMMA" or word.text == "->") else None


def _align(lines: list[Line]) -> None:
    columns: dict[tuple[int, Phrase], list[tuple[Line, int]]] = defaultdict(list)
    for line in (each for each in lines if each.words[0].opens in _IN_COLUMNS):
        stops = [(at, owner) for at, word in enumerate(line.words) if at and (owner := _aligned_within(word))]
        for number, (position, owner) in enumerate(stops):
            columns[number, owner].append((line, position))
    for (_, owner), column in sorted(columns.items(), key=lambda each: each[0][0]):
        ends = [line.column_of(position) for line, position in column]
        widest = max((each for each in ends if owner.rule == "table" or each <= _WIDEST_KEY), default=0)
        for (line, position), end in zip(column, ends, strict=True):
            line.pieces[position] = " " * (widest - end) + line.pieces[position]
