"""A name's type, and where each text of the law sets it, in Markdown."""

import re
from collections.abc import Iterator
from contextlib import suppress

from lifelex_dsl.compile.enactment import enact
from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import RuleError, Span
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.syntax.loader import Rulebook

from ..law.vocabulary import VOCABULARY
from .symbols import Symbol, takers_of

_OPENED_BY_KIND = {
    "function",
    "table",
    "choice",
    "provision",
    "exemption",
    "target",
    "exhibit",
    "input",
    "case",
    "model",
    "jurisdiction",
    "federation",
    "clause",
}
_ABOUT = {
    "fact": "A fact of the spec.",
    "field": "A field of a record in the spec.",
    "clock": "Counts along a series.",
    "built-in": "A built-in function.",
    "relation": "Another policy, for `of` or `for each`.",
    "parameter": "A parameter.",
    "variable": "A variable of `repeat`.",
}
_LEADS = {"replacement": "Replaced by ", "exception": "An exception in "}


def described(rulebook: Rulebook, symbols: list[Symbol], seen_from: str) -> str:
    """`symbols` share one name: its versions, replacements and exceptions."""
    first = symbols[0]
    opening = f"{first.kind} " if first.kind in _OPENED_BY_KIND else "parameter " * bool(first.note)
    parts = [
        f"```law\n{opening}{first.name}{first.signature}\n```",
        _ABOUT.get(first.kind, _plain(first.note)),
    ]
    laws = []
    for jurisdiction in sorted(takers_of(rulebook, seen_from)):
        with suppress(RuleError):
            laws.append(enact(rulebook, jurisdiction, VOCABULARY))
    for each in symbols:
        if each.span and each.kind in ("definition", "function", "table", "choice", "case"):
            parts.append(_plain(_comment_above(each.span)))
        if each.provision:
            parts += _sources(rulebook, laws, each.provision, _LEADS.get(each.kind, ""))
    return "\n\n".join(filter(None, parts))


def _sources(rulebook: Rulebook, laws: list[Law], provision: s.Provision, lead: str) -> Iterator[str]:
    owner = next(file.part_of for file in rulebook.files if file.source is provision.span.source)
    bodies = (file.body for file in rulebook.files if owner and file.body and file.body.name == owner.name)
    model = next((each for each in bodies if each.is_model), None)
    own = f"{model.title} {provision.cite}" if model else provision.cite
    dates = f", {_plain(provision.dates.span.text)}" if provision.dates else ""
    state = f"{owner.name}, " if owner and not model else ""
    yield f"{lead}{state}**{_plain(own)}** (`{provision.key}`{dates}): {_plain(provision.note)}"
    cited = [(law, law.citations[provision]) for law in laws if model and provision in law.citations]
    yield "\n".join(
        f"- {law.jurisdiction}: {_plain(each.text)}" + " (its own wording is unread)" * each.model_text_only
        for law, each in cited
        if each.text != own
    )


def _comment_above(span: Span) -> str:
    comments: list[str] = []
    for line in reversed(span.source.text[: span.start].split("\n")[:-1]):
        if not line.lstrip().startswith("#"):
            break
        comments.insert(0, line.strip().lstrip("# "))
    return " ".join(comments)


def _plain(text: str) -> str:
    return re.sub(r"[\\*<\[]", r"\\\g<0>", text)
