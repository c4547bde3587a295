"""What a product is laid out from."""

from typing import Any

from ...files.document import Document
from ...files.text import Folder
from ..spec.cells import Cells
from ..spec.model import Spec


class Stated:
    """A valid spec and its cells, with the document and the folder that it came from."""

    def __init__(self, document: Document, folder: Folder, spec: Spec, cells: Cells) -> None:
        self.document, self.folder, self.spec, self.cells = document, folder, spec, cells

    def stated(self, *path: str | int) -> Any:
        """The spec's value at a path of keys, or None."""
        value: Any = self.spec
        for key in path:
            value = value[key] if isinstance(key, int) else getattr(value, key, None)
        return value
