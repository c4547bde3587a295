"""Places in rule files, and errors that point at them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(eq=False)
class Source:
    path: str
    text: str


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return " ".join(self.source.text[self.start : self.end].split())

    def __str__(self) -> str:
        return f"{self.source.path}:{self.line}:{self.column}"

    def marked(self) -> str:
        """The span's first line, underlined."""
        line = self.source.text.split("\n")[self.line - 1].replace("\t", " ")
        width = max(1, min(self.end - self.start, len(line) - self.column + 1))
        gutter = " " * len(str(self.line))
        return f"  {self.line} | {line}\n  {gutter} | {' ' * (self.column - 1)}{'^' * width}"


class Diagnostic(NamedTuple):
    span: Span
    message: str
    hint: str
    other: Span | None = None

    def render(self, severity: str = "error") -> str:
        lines = [f"{self.span}: {severity}: {self.message}", self.span.marked()]
        if self.other:
            lines += [f"  see also {self.other}", self.other.marked()]
        return "\n".join([*lines, f"  hint: {self.hint}"])


class RuleError(Exception):
    """The rule files are wrong."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.diagnostics = list(dict.fromkeys(diagnostics))
        super().__init__("\n\n".join(each.render() for each in self.diagnostics))


def error(span: Span, message: str, hint: str, other: Span | None = None) -> RuleError:
    return RuleError([Diagnostic(span, message, hint, other)])


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    """A "did you mean" hint if something known is close to `word`."""
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in sorted(known)}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"did you mean `{by_lower_case[close[0]]}`?" if close else otherwise
