"""Finds the rules that a file belongs to."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lifelex_dsl.syntax.loader import is_law

_MODEL = re.compile(rb'^\s*(?:model|module)\s+\w+\s*"', re.MULTILINE)


class Folder(NamedTuple):
    path: Path
    # A file that lies in no workspace may lie anywhere, so only its neighbours are read.
    with_subfolders: bool = True

    def holds(self, file: Path) -> bool:
        return file.is_relative_to(self.path) if self.with_subfolders else file.parent == self.path

    def law_files(self) -> Iterator[Path]:
        """But for those of a whole copy of the rules within it, such as an installed one."""
        for parent, below, names in os.walk(self.path):
            below[:] = [each for each in below if self.with_subfolders and _is_searched(Path(parent, each))]
            files = (Path(parent, each) for each in names if not each.startswith("."))
            yield from (each for each in files if is_law(each) and each.is_file())


class Stack(NamedTuple):
    """A folder of rules, and those on top of it."""

    base: Folder
    extra: tuple[Folder, ...] = ()
    # Whether the one on top was only come upon, and may turn out to be whole in itself.
    is_guess: bool = False

    @property
    def folders(self) -> tuple[Folder, ...]:
        return self.base, *self.extra


def stack_of(file: Path, named: Stack, workspaces: Sequence[Path]) -> Stack:
    """`named` is what the server was started with."""
    if any(each.holds(file) for each in named.folders):
        return named
    if copy := next((each for each in file.parents if _is_copy(each)), None):
        return Stack(Folder(copy))
    workspace = next((each for each in file.parents if each in workspaces), None)
    own = Folder(workspace) if workspace else Folder(file.parent, with_subfolders=False)
    return Stack(named.base, (*named.extra, own), is_guess=True)


def _is_searched(folder: Path) -> bool:
    return not folder.name.startswith(".") and folder.name != "node_modules" and not _is_copy(folder)


def _is_copy(folder: Path) -> bool:
    """Whether it is laid out as the shipped rules are: with rules in `shared`, and a model somewhere."""
    try:
        return any(folder.glob("shared/*.law")) and any(
            _MODEL.search(each.read_bytes()) for each in folder.rglob("*.law") if each.is_file()
        )
    except OSError:
        return False
