"""The requests and notifications that the server answers."""

from collections.abc import Sequence
from pathlib import Path

from lsprotocol import types as lsp

from lifelex_dsl.core.diagnostics import RuleError, Span
from lifelex_dsl.syntax.loader import Rulebook
from lifelex_dsl.syntax.parser import keywords
from lifelex_dsl.tools.formatting.formatter import formatted

from ..errors import Place
from ..installation import shipped
from .cursor import Cursor, cursor_at
from .folders import Folder, Stack
from .hover import described
from .positions import offset_of
from .session import Session, path_of
from .symbols import named, visible

_Kind = lsp.CompletionItemKind
_ICONS = {
    **dict.fromkeys(("function", "table", "built-in"), _Kind.Function),
    **dict.fromkeys(("choice", "type"), _Kind.Enum),
    **dict.fromkeys(("provision", "exemption", "target", "model", "jurisdiction", "case"), _Kind.Module),
    "fact": _Kind.Field,
}
_AtPlace = lsp.HoverParams | lsp.DefinitionParams | lsp.CompletionParams


def serve(rules: str | None, extra: Sequence[str]) -> None:
    paths = [Path(rules) if rules else shipped("rules"), *map(Path, extra)]
    for path in (each for each in paths if not each.is_dir()):
        raise Place(str(path)).error("there is no such folder")
    base, *others = dict.fromkeys(Folder(each.resolve()) for each in paths)
    session = Session(Stack(base, tuple(others)))
    session.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(_opened)
    session.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    session.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    session.feature(lsp.TEXT_DOCUMENT_DID_SAVE)(_saved)
    session.feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_changed_on_disk)
    session.feature(lsp.TEXT_DOCUMENT_HOVER)(_hover)
    session.feature(lsp.TEXT_DOCUMENT_DEFINITION)(_definition)
    session.feature(lsp.TEXT_DOCUMENT_COMPLETION)(_completion)
    session.feature(lsp.TEXT_DOCUMENT_FORMATTING)(_formatting)
    session.start_io()


# pygls passes the session to a handler whose first parameter is named `ls`.
def _opened(ls: Session, params: lsp.DidOpenTextDocumentParams) -> None:
    ls.edit(params.text_document.uri)


def _changed(ls: Session, params: lsp.DidChangeTextDocumentParams) -> None:
    ls.edit(params.text_document.uri)


def _closed(ls: Session, params: lsp.DidCloseTextDocumentParams) -> None:
    ls.documents.buffers.pop(path_of(params.text_document.uri), None)
    ls.check_soon()


def _saved(ls: Session, params: lsp.DidSaveTextDocumentParams) -> None:
    ls.check_soon(saved=True)


def _changed_on_disk(ls: Session, params: lsp.DidChangeWatchedFilesParams) -> None:
    ls.check_soon(saved=True)


def _place(session: Session, params: _AtPlace) -> tuple[Rulebook, Cursor] | None:
    if source := session.source(params.text_document.uri):
        offset = offset_of(source.text, params.position, session.workspace.position_codec)
        if cursor := cursor_at(source, offset):
            return session.reading(source).rulebook, cursor
    return None


def _hover(ls: Session, params: lsp.HoverParams) -> lsp.Hover | None:
    if not (place := _place(ls, params)) or not (symbols := named(*place)):
        return None
    rulebook, (word, _) = place
    text = described(rulebook, symbols, word.source.path)
    return lsp.Hover(lsp.MarkupContent(lsp.MarkupKind.Markdown, text), ls.location(word).range)


def _definition(ls: Session, params: lsp.DefinitionParams) -> list[lsp.Location]:
    symbols = named(*place) if (place := _place(ls, params)) else []
    return [ls.location(each.span) for each in symbols if each.span]


def _completion(ls: Session, params: lsp.CompletionParams) -> list[lsp.CompletionItem]:
    if not (place := _place(ls, params)):
        return []
    items = {
        each.name: lsp.CompletionItem(
            each.name,
            kind=_ICONS.get(each.kind, _Kind.Variable),
            detail=each.signature.lstrip(":= ") or each.kind,
        )
        for each in reversed(visible(*place))
    }
    for word in keywords() if place[1].space == "value" else ():
        items.setdefault(word, lsp.CompletionItem(word, kind=_Kind.Keyword))
    return [items[each] for each in sorted(items)]


def _formatting(ls: Session, params: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
    if not (source := ls.source(params.text_document.uri)):
        return None
    try:
        text = formatted(source)
    except RuleError:
        # The diagnostics say why.
        return None
    if text == source.text:
        return []
    if "\r\n" in ls.workspace.get_text_document(params.text_document.uri).source:
        text = text.replace("\n", "\r\n")
    return [lsp.TextEdit(ls.location(Span(source, 0, len(source.text))).range, text)]
