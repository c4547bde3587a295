"""Finds the rules, and compiles each jurisdiction's law when it is first needed."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np
from platformdirs import user_cache_path

from lifelex_dsl.compile.compiler import compile_law
from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.layers import stacked
from lifelex_dsl.core.diagnostics import RuleError, suggest
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax.loader import Rulebook, load
from lifelex_dsl.syntax.tree import File

from ..errors import LifelexError, Place
from ..installation import shipped
from ..product.product import Product, SpecSource, load_product
from ..product.spec.model import Spec
from .inputs import facts_of, spec_model_of
from .policy import Policy
from .vocabulary import VOCABULARY

RulesFolder = str | os.PathLike[str] | None
ExtraRules = RulesFolder | Iterable[str | os.PathLike[str]]

# The shipped rules as hatch_build.py parsed them.
_PREPARED = Path(__file__).with_name("rules.parsed")
# Kept apart from the rulebook, which other processes are sent: compiled law cannot be pickled.
_COMPILED: WeakKeyDictionary[Rulebook, dict[str, Law]] = WeakKeyDictionary()


@contextmanager
def rule_errors() -> Iterator[None]:
    try:
        # An infinity, or the NaN that follows from it, could slip through a comparison as a pass.
        with np.errstate(over="raise"):
            yield
    except RuleError as problem:
        raise LifelexError(str(problem)) from None
    except RecursionError:
        raise LifelexError("error: the rules are nested too deeply to evaluate") from None
    except (OverflowError, FloatingPointError):
        raise LifelexError("error: the rules give a number too large to hold") from None


def _loaded(folder: Path, examples: bool, prepared: Path | None = None) -> Rulebook:
    try:
        if not folder.is_dir():
            hint = "name the folder that holds this file" if folder.exists() else "there is no such folder"
            raise Place(str(folder)).error("no rules found here", hint)
        cache = Path(os.environ.get("LIFELEX_CACHE") or user_cache_path("lifelex"))
        return load(folder, cache, examples, prepared)
    except OSError as problem:
        raise Place(str(problem.filename)).error(f"cannot read this file: {problem.strerror}") from None


def _folders(extra: ExtraRules) -> list[Path]:
    listed = list(extra) if isinstance(extra, Iterable) and not isinstance(extra, str) else [extra]
    if not all(each is None or isinstance(each, str | os.PathLike) for each in listed):
        raise LifelexError("error: extra rules are given by the paths of their folders")
    return list({Path(each).resolve(): Path(each) for each in listed if each is not None}.values())


class Library:
    def __init__(self, folder: RulesFolder = None, extra: ExtraRules = (), examples: bool = False) -> None:
        self.folder = shipped("rules") if folder is None else Path(folder)
        self.rulebook = _loaded(self.folder, examples, _PREPARED)
        if not self.rulebook.jurisdictions:
            hint = "a rules folder holds .law files, at least one of which declares a jurisdiction"
            if self.rulebook.files:
                hint += "; to put these on top of the shipped rules, use --extra-rules"
            raise Place(str(self.folder)).error("no rules found here", hint)
        for each in _folders(extra):
            layer = _loaded(each, examples=True)
            if not any(
                file.provisions or file.declarations or file.examples or file.body for file in layer.files
            ):
                raise Place(str(each)).error(
                    "no rules found here", "its .law files are missing, or hold nothing"
                )
            self.rulebook = stacked(self.rulebook, layer)

    @classmethod
    def of(cls, folder: Path, rulebook: Rulebook) -> "Library":
        """For rules that are already read, as an editor's unsaved ones are."""
        library = cls.__new__(cls)
        library.folder, library.rulebook = folder, rulebook
        return library

    @cached_property
    def spec_model(self) -> type[Spec]:
        return spec_model_of(self.rulebook)

    def product(self, source: SpecSource) -> Product:
        """A spec that may state the inputs of these rules."""
        return load_product(source, self.spec_model)

    def law(self, jurisdiction: str, named_at: Place) -> Law:
        known = self.rulebook.jurisdictions
        code = next((each for each in known if each.lower() == jurisdiction.lower()), None)
        if code is None:
            titles = {each.body.title.lower(): each.body.name for each in self.rulebook.files if each.body}
            if (meant := titles.get(jurisdiction.lower())) in known:
                raise named_at.error(f"give `{jurisdiction}` by its code, {meant}")
            hint = suggest(jurisdiction, known, "") if len(jurisdiction) > 2 else ""
            raise named_at.error(f"the rules cover {', '.join(known)}, not `{jurisdiction}`", hint)
        laws = _COMPILED.setdefault(self.rulebook, {})
        if code not in laws:
            laws[code] = compile_law(self.rulebook, code, VOCABULARY, next(reversed(laws.values()), None))
        return laws[code]

    def files_in(self, paths: Sequence[Path]) -> list[File]:
        """The user's own rule files, or those in some paths, which may start from the rules folder."""

        def lies_in(file: File, path: Path) -> bool:
            own = Path(file.source.path).resolve()
            return any(own.is_relative_to(each.resolve()) for each in (path, self.folder / path))

        files = self.rulebook.own_files
        for path in paths:
            if not any(lies_in(file, path) for file in files):
                raise Place(str(path)).error(
                    "this is no file or folder of the rules",
                    "for a folder of your own, write --extra-rules before it",
                )
        return [file for file in files if not paths or any(lies_in(file, each) for each in paths)]

    def laws_of(self, product: Product) -> list[Law]:
        place = product.document.place("jurisdiction")
        return list(dict.fromkeys(self.law(each, place) for each in product.spec.jurisdiction))


def scope_of(law: Law, product: Product, defaults: dict[str, str] | None = None) -> Scope:
    return Scope(
        law, Policy(product, facts_of(law), product.covers[-1], {} if defaults is None else defaults)
    )
