"""Breaks lines that are too long, at the loosest joint that helps. Text in quotes is never split."""

from itertools import accumulate, pairwise

from .lines import Line, set_lines
from .placement import is_good_break
from .words import Word

WIDTH = 120
# A break nearer than this to the margin would gain next to nothing.
_SHORTEST_HEAD = 8


def wrapped(words: list[Word]) -> list[Line]:
    # Each break is undone at most once, so the search ends.
    undone: set[Word] = set()
    while True:
        lines = set_lines(words)
        breaks = []
        for line, below in pairwise(lines):
            if word := _best_break(line):
                breaks.append(word)
                word.starts_line = True
                if below.words[0] not in undone and _runs_into(word, line, below.words[0]):
                    undone.add(below.words[0])
                    below.words[0].starts_line = False
        if not breaks:
            return lines
        _part_branches(words, breaks)


def _best_break(line: Line) -> Word | None:
    if len(line.text.partition("\n")[0]) <= WIDTH:
        return None
    places = [
        (word, column)
        for word, column in zip(
            line.words, accumulate(map(len, line.pieces), initial=line.indent), strict=False
        )
        if column >= line.indent + _SHORTEST_HEAD and is_good_break(word)
    ]
    fitting = [word for word, column in reversed(places) if column <= WIDTH]
    if not fitting:
        return places[0][0] if places else None
    return min(fitting, key=lambda word: (word.joint.depth, word.opens == "THEN" or word.follows == "LPAR"))


def _runs_into(moved: Word, line: Line, below: Word) -> bool:
    """What is moved down from a list or a sum joins the rest of it, and does not stand alone."""
    alike = moved.joint is below.joint and moved.joint.rule in ("call", "parameters", "binary")
    return alike and not below.comments_above and not line.words[-1].comment_beside


def _part_branches(words: list[Word], breaks: list[Word]) -> None:
    """Once an `if` takes several lines, each `else` has its own."""
    parted = {word.joint for word in breaks if word.joint.rule == "conditional"}
    for word in words:
        if word.opens == "ELSE" and word.joint in parted:
            word.starts_line = True
