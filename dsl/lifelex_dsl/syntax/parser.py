"""Text to syntax tree, with syntax errors in plain words."""

import re
from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken
from lark.exceptions import VisitError

from ..core.diagnostics import RuleError, Source, Span, error, suggest
from .tree import File
from .tree_builder import TreeBuilder

_PLACES = {
    **dict.fromkeys(("provision", "exemption", "example", "enact"), "after any heading of the file"),
    **dict.fromkeys(("replace", "set", "require", "exception", "show"), "inside a provision, after its note"),
    **dict.fromkeys(("omit", "cite", "confirm", "leave"), "under the `enact` of its model"),
    **dict.fromkeys(("use", "export"), "under the heading of the file"),
}
_DESCRIPTIONS = {
    "NAME": "a name",
    "QUALIFIED": "a name",
    "_MODULE": "`module`",
    "_USE": "`use`",
    "_EXPORT": "`export`",
    "_RELEASED_FROM": "`released from`",
    "STRING": "text in quotes",
    "NUMBER": "a number",
    "DATE": "a date",
    "BLOCK": 'facts between """',
    "COMPARE": "a comparison",
    "AUDITED": "`audited`",
    "CHARTED": "`charted`",
    "TARGET": "`target`",
    **{f"_{each.upper()}": f"`{each}`" for each in ("input", "default", "label", "notation", "help")},
    "_EXHIBIT": "`exhibit`",
    "_SHOWS": "`shows`",
    **{f"_{each.upper()}": f"`{each}`" for each in ("parameter", "set", "confirm", "leave", "cite")},
    **{f"_{each.upper()}": f"`{each}`" for each in ("clause", "federation", "without")},
    "UNREAD": "`unread`",
    "_MEMBER_OF": "`within`",
    "_ARROW": "`->`",
    "_SOLVE_FOR": "`solve for`",
    "$END": "the end of the file",
}


@cache
def _parser(all_tokens: bool) -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    if all_tokens:
        return Lark(grammar, parser="lalr", keep_all_tokens=True, maybe_placeholders=False)
    return Lark(grammar, parser="lalr", propagate_positions=True)


def keywords() -> list[str]:
    """Every word that the grammar spells out."""
    patterns = " ".join(each.pattern.value for each in _parser(False).terminals)
    return sorted(set(re.findall(r"[a-z]{2,}", re.sub(r"\\.|\[.*?\]", " ", patterns))))


def parse_tree(source: Source, all_tokens: bool = False) -> Tree[Token]:
    """Lark's own tree. With `all_tokens` it holds the keywords and punctuation too."""
    try:
        return _parser(all_tokens).parse(source.text)
    except UnexpectedInput as problem:
        raise _syntax_error(source, problem, _parser(all_tokens)) from None


def parse(source: Source) -> File:
    tree = parse_tree(source)
    try:
        file: File = TreeBuilder(source).transform(tree)
    except VisitError as problem:
        if isinstance(problem.orig_exc, RecursionError):
            raise _too_deep(source, tree) from None
        raise problem.orig_exc from None
    except RecursionError:
        raise _too_deep(source, tree) from None
    return file


def _too_deep(source: Source, tree: Tree[Token]) -> RuleError:
    level = [tree]
    while below := [child for each in level for child in each.children if isinstance(child, Tree)]:
        level = below
    span = Span(source, level[0].meta.start_pos, level[0].meta.end_pos)
    return error(span, "this expression is nested too deeply", "give its parts names")


def _syntax_error(source: Source, problem: UnexpectedInput, parser: Lark) -> RuleError:
    start = problem.pos_in_stream or 0
    if not isinstance(problem, UnexpectedToken):
        character = source.text[start : start + 1]
        hint = "close the quotes on the same line" if character == '"' else "remove it, or put it in quotes"
        hint = 'write straight quotes, as "' if character in "“”„" else hint
        return error(Span(source, start, start + 1), f"unexpected character `{character}`", hint)
    word = str(problem.token)
    found = f"`{word.splitlines()[0]}`" if word else "end of file"
    terminals = {terminal.name: terminal.pattern.value for terminal in parser.terminals}
    accepted = problem.accepts or problem.expected
    expected = sorted({_DESCRIPTIONS.get(name) or f"`{terminals[name]}`" for name in accepted})
    if source.text[start : start + 2] in ("=>", "=<"):
        hint = f"write `{source.text[start + 1]}=`"
    elif word == "=" and "IS" in accepted:
        hint = "to compare two values, write `is`"
    elif accepted == {"COLON"} and (before := source.text[:start].split()[-1].lower()) in _PLACES:
        hint = f"`{before}` is written in lower case, {_PLACES[before]}"
    elif len(expected) <= 8:
        hint = "expected " + " or ".join(expected)
    elif "NUMBER" in accepted:
        hint = "expected a value here"
    else:
        keywords = [terminals[name] for name in accepted if name not in _DESCRIPTIONS]
        hint = suggest(word, keywords, "look for a missing operator, bracket or keyword just before it")
    return error(Span(source, start, start + max(1, len(word))), f"unexpected {found}", hint)
