"""An audit's summary as one page that needs no network and no script."""

from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any

from ...files.document import Json
from ..html import environment
from . import audit_tables


def page(summary: Json, parts: ModuleType) -> str:
    return environment().get_template("audit.html").render(summary=summary, parts=parts)


def render(summary: Json, results: Iterable[Any]) -> Iterator[bytes]:
    yield page(summary, audit_tables).encode(errors="replace")
