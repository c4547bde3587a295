"""One editor's open files, and the diagnostics that it has been sent."""

import asyncio
from collections import defaultdict
from pathlib import Path
from urllib.parse import quote

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from lifelex_dsl.core.diagnostics import Diagnostic, Source, Span

from ..version import __version__
from .documents import Documents, Reading
from .findings import findings_of
from .folders import Stack, stack_of
from .positions import range_of

# In seconds: compiling waits for a pause in the typing.
_PAUSE = 0.2


def path_of(uri: str) -> Path:
    """A buffer that has never been saved gets a folder of its own, which does not exist."""
    name = to_fs_path(uri) if uri.startswith("file:") else None
    path = Path(name or f"/{quote(uri, safe='')}/unsaved.law")
    return path.parent.resolve() / path.name


class Session(LanguageServer):
    def __init__(self, named: Stack) -> None:
        super().__init__("lifelex", __version__, lsp.TextDocumentSyncKind.Full)
        self.documents = Documents()
        self._named = named
        self._uris: dict[Path, str] = {}
        self._shown: set[Path] = set()
        self._is_stale = self._was_saved = False
        self._checking: asyncio.Task[None] | None = None

    def edit(self, uri: str) -> None:
        self._uris[path_of(uri)] = uri
        self.documents.edit(path_of(uri), self.workspace.get_text_document(uri).source)
        self.check_soon()

    def source(self, uri: str) -> Source | None:
        return self.documents.buffers.get(path_of(uri))

    def reading(self, source: Source) -> Reading:
        return self.documents.read(self._stack(Path(source.path)))

    def location(self, span: Span) -> lsp.Location:
        return lsp.Location(self._uri(Path(span.source.path)), range_of(span, self.workspace.position_codec))

    def check_soon(self, saved: bool = False) -> None:
        self._was_saved |= saved
        self._is_stale = True
        if self._checking is None or self._checking.done():
            self._checking = asyncio.create_task(self._check())

    def _uri(self, path: Path) -> str:
        return self._uris.get(path) or path.as_uri()

    def _stack(self, path: Path) -> Stack:
        uris = list(self.workspace.folders) or filter(None, [self.workspace.root_uri])
        return stack_of(path, self._named, [path_of(each).resolve() for each in uris])

    async def _check(self) -> None:
        """Hover and completion are answered meanwhile. A result that an edit has overtaken is dropped."""
        while self._is_stale:
            self._is_stale = False
            await asyncio.sleep(_PAUSE)
            found: dict[Path, list[lsp.Diagnostic]] = defaultdict(list)
            # Reading every example takes longer than all the rest, so it waits for a save.
            examples_in = set() if self._was_saved else {*self.documents.buffers, *self._shown}
            for stack, edited in {self._stack(p): each for p, each in self.documents.buffers.items()}.items():
                if self._is_stale:
                    break
                errors, warnings = await asyncio.to_thread(
                    findings_of, self.documents.read(stack), edited, examples_in
                )
                for each in (*errors, *warnings):
                    shown, in_file = self._diagnostic(each, bool(errors)), found[Path(each.span.source.path)]
                    if shown not in in_file:
                        in_file.append(shown)
            if not self._is_stale:
                self._was_saved = False
                self._publish(found)

    def _diagnostic(self, found: Diagnostic, is_error: bool) -> lsp.Diagnostic:
        others = (
            [lsp.DiagnosticRelatedInformation(self.location(found.other), "see also")]
            if found.other
            else None
        )
        return lsp.Diagnostic(
            self.location(found.span).range,
            found.message + (f"\nhint: {found.hint}" if found.hint else ""),
            lsp.DiagnosticSeverity.Error if is_error else lsp.DiagnosticSeverity.Warning,
            source="lifelex",
            related_information=others,
        )

    def _publish(self, found: dict[Path, list[lsp.Diagnostic]]) -> None:
        for path in sorted({*found, *self._shown, *self.documents.buffers}):
            uri = self._uri(path)
            version = (
                self.workspace.get_text_document(uri).version if path in self.documents.buffers else None
            )
            self.text_document_publish_diagnostics(
                lsp.PublishDiagnosticsParams(uri, found.get(path, []), version)
            )
        self._shown = set(found)
