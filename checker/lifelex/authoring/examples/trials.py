"""An example under one jurisdiction's law, and `rules test`, which runs them all."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lifelex_dsl.compile.law import Law
from lifelex_dsl.compile.typecheck import Checker
from lifelex_dsl.core.diagnostics import Diagnostic, RuleError, Span, error, suggest
from lifelex_dsl.runtime.scope import Scope
from lifelex_dsl.syntax import tree as s

from ...files.document import Document, parse_document
from ...files.text import Folder
from ...law.library import Library, scope_of
from ...product.product import Product
from .expectations import check_expectation, miss_of


class Trial(NamedTuple):
    example: s.Example
    product: Product
    law: Law

    def scope(self) -> Scope:
        """Each supposition may use those before it."""
        scope = scope_of(self.law, self.product)
        for name, value in self.example.suppositions:
            scope = scope.supposing({name.name: scope.evaluate(value)})
        return scope

    def misses(self, scope: Scope) -> Iterator[str]:
        for each in self.example.expectations:
            if found := miss_of(each, scope, self.product):
                heading = f"{each.span}: {self.example.title} ({self.law.jurisdiction})"
                yield f"{heading}\n{each.span.marked()}\n  {found}\n"


def _products(library: Library, files: Sequence[s.File]) -> Iterator[tuple[s.Example, Product]]:
    cases: dict[str, s.Case] = {}
    layers = library.rulebook.layers
    for case in (each for file in library.rulebook.files for each in file.cases):
        other = cases.get(case.name.name)
        if other and layers.get(other.facts.source) == layers.get(case.facts.source):
            raise error(case.name.span, "this case is defined twice", "rename one", other.name.span)
        cases[case.name.name] = case
    for example in (each for file in files for each in file.examples):
        if example.case and example.case.name not in cases:
            hint = suggest(example.case.name, cases, 'write it as `case name """..."""`')
            raise error(example.case.span, f"unknown case `{example.case.name}`", hint)
        blocks = [cases[example.case.name].facts if example.case else None, example.facts]
        document = Document(example.span.source.path, {"name": example.title}, {(): example.span.line})
        for block in filter(None, blocks):
            _overlay(document, block)
        yield example, Product(document, Folder(Path(example.span.source.path).parent), library.spec_model)


def _overlay(document: Document, block: Span) -> None:
    """An example's keys replace its case's, and `key: null` removes one."""
    layer = parse_document(block.source.text[block.start : block.end], block.source.path, block.line)
    if not isinstance(layer.data, dict):
        raise error(block, "these are not the keys of a spec", "write `key: value` lines")
    keys = _found_from(layer.data, Path(layer.file).parent, Path(document.file).parent)
    document.data = {key: value for key, value in (document.data | keys).items() if value is not None}
    if layer.file == document.file:
        document.lines |= layer.lines


def _found_from(value: Any, written_in: Path, folder: Path) -> Any:
    """A file that a case names, and the example's own folder lacks, is looked for beside the case."""
    if isinstance(value, list):
        return [_found_from(each, written_in, folder) for each in value]
    if not isinstance(value, dict):
        return value
    keys = {key: _found_from(each, written_in, folder) for key, each in value.items()}
    if isinstance(name := keys.get("file"), str) and written_in != folder and not (folder / name).exists():
        keys["file"] = str((written_in / name).resolve())
    return keys


def _problems(trial: Trial) -> Iterator[Diagnostic]:
    checker = Checker(trial.law)
    try:
        for name, value in trial.example.suppositions:
            checker.expect(value, checker.type_of(name))
    except RuleError as problem:
        yield from problem.diagnostics
    for expectation in trial.example.expectations:
        try:
            check_expectation(trial.law, expectation)
        except RuleError as problem:
            yield from problem.diagnostics


def trials_of(library: Library, paths: Sequence[Path] = (), every: bool = False) -> list[Trial]:
    """The user's own, or with `every`, also those of the rules beneath. Raises with the errors of all."""
    files = library.rulebook.files if every else library.files_in(paths)
    trials = [
        Trial(each, product, law)
        for each, product in _products(library, files)
        for law in library.laws_of(product)
    ]
    if problems := [each for trial in trials for each in _problems(trial)]:
        raise RuleError(problems)
    return trials


def run_examples(trials: list[Trial]) -> tuple[str, bool]:
    """The text to print, and whether every example holds."""
    misses: dict[Span, list[str]] = {}
    for trial in trials:
        misses.setdefault(trial.example.span, []).extend(trial.misses(trial.scope()))
    failed = sum(map(bool, misses.values()))
    lines = [line for each in misses.values() for line in each]
    total = f"examples: {len(misses) - failed} passed, {failed} failed\n"
    return "\n".join([*lines, total]), bool(misses) and not failed
