"""What stands at the cursor, read from the text alone: while it is being typed, a file seldom parses."""

import re
from typing import Literal, NamedTuple

from lifelex_dsl.core.diagnostics import Source, Span

# Each has names of its own.
Space = Literal["value", "type", "provision", "case", "body", "field"]

_NOT_CODE = re.compile(r'"""[\s\S]*?(?:"""|\Z)|"[^"\n]*"?|#.*')
_NAME = re.compile(r"\b[A-Za-z_]\w*", re.ASCII)
_LEADS: dict[Space, re.Pattern[str]] = {
    "type": re.compile(r"(:|\bchoice\s)\s*\Z"),
    "provision": re.compile(
        r"(\b(provision|exemption|under|over|omit|cite|holds|finding)|\n\s*(target|exhibit))\s+\Z"
    ),
    "field": re.compile(r"'s\s+\Z"),
    "case": re.compile(r'("\s*given|\bcase)\s+\Z'),
    "body": re.compile(r"(\b(enact|model|jurisdiction|without|part\s+of)|jurisdiction\s.*\swithin)\s+\Z"),
}
_LOOK_BACK = 200


class Cursor(NamedTuple):
    # Empty between words.
    word: Span
    space: Space


def code_of(source: Source) -> str:
    """The text, with blanks for its comments and for what stands in quotes."""
    return _NOT_CODE.sub(
        lambda found: re.sub(r".", " " if found[0][0] == "#" else '"', found[0]), source.text
    )


def callee_of_label(word: Span) -> str | None:
    """The function in whose call the word names an argument, if it does."""
    code, depth = code_of(word.source), 0
    if not (code[word.end :].lstrip().startswith("=") and code[: word.start].rstrip().endswith(("(", ","))):
        return None
    for place in reversed(range(word.start)):
        if (depth := depth + (code[place] == ")") - (code[place] == "(")) < 0:
            names = _NAME.findall(code[max(0, place - _LOOK_BACK) : place])
            return names[-1] if names and names[-1] != "with" else None
    return None


def cursor_at(source: Source, offset: int) -> Cursor | None:
    """None in a comment or in quotes."""
    for each in _NOT_CODE.finditer(source.text):
        is_closed = each[0][0] == each[0][-1] == '"' and len(each[0]) > 1
        if each.start() < offset <= each.end() - is_closed:
            return None
    code = code_of(source)
    words = _NAME.finditer(code, code.rfind("\n", 0, offset) + 1)
    word = next((each for each in words if each.end() >= offset), None)
    start, end = word.span() if word and word.start() <= offset else (offset, offset)
    before = "\n" + code[max(0, start - _LOOK_BACK) : start]
    spaces: list[Space] = [space for space, lead in _LEADS.items() if lead.search(before)]
    return Cursor(Span(source, start, end), spaces[0] if spaces else "value")
