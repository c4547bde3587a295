"""Gives every name in a file the key of what it means there, so that later passes see one space of names.

A file in a module sees that module's names, and the exports of those that it uses. Any other file sees every
export, and the names that were released before there were modules. An example sees everything.
"""

from collections.abc import Container, Iterator, Sequence
from dataclasses import is_dataclass

from ..core.diagnostics import Diagnostic, Source, Span, suggest
from . import tree as s
from .modules import Module, check_modules, modules_of, written

_NO_NAMES = (Span, Source, s.Literal, s.Row, s.Label, str)


def link(
    files: Sequence[s.File], beneath: Sequence[s.File] = (), built_in: Container[str] = ()
) -> list[Diagnostic]:
    """The files `beneath` are linked already, and stay as they are. Linking a file twice does no harm."""
    everything = [*beneath, *files]
    modules = modules_of(everything)
    wholes = {file.body.name for file in everything if file.body and file.body.kind != "jurisdiction"}
    for file in files:
        if file.module:
            whole = file.module.name.partition(".")[0]
            file.part_of = s.Name(file.module.span, whole) if whole in wholes else None
    if not modules:
        return []
    problems = list(check_modules(files, modules))
    index = _Index(everything, modules)
    for file in files:
        view = _View(file, index)
        if view.module:
            _give_keys(file, view.module)
        for parts, sees_all in (
            ([file.declarations, file.enactments, file.provisions], False),
            (file.examples, True),
        ):
            for name in _references(parts):
                found = view.key_of(written(name), name.span, sees_all)
                if isinstance(found, str):
                    name.name = found
                elif written(name) in built_in:
                    name.name = written(name)
                else:
                    problems.append(found)
    return problems


def _give_keys(file: s.File, module: Module) -> None:
    for declaration in (each for each in file.all_declarations() if not isinstance(each, s.Choice)):
        declaration.name = module.keys[written(declaration)]
        if isinstance(declaration, s.Definition) and isinstance(declaration.body, s.Recurrence):
            declaration.body.name = declaration.name


def spellings(files: Sequence[s.File]) -> dict[str, str]:
    """By each way in which a person may name a module's value, its key. A short name must be unambiguous."""
    modules = modules_of(files)
    found = {f"{each.name}.{name}": key for each in modules.values() for name, key in each.keys.items()}
    for name, homes in _Index(files, modules).homes.items():
        if len(homes := [each for each in homes if name in each.exports] or homes) == 1:
            found[name] = homes[0].keys[name]
    return found


class _Index:
    def __init__(self, files: Sequence[s.File], modules: dict[str, Module]) -> None:
        self.modules = modules
        self.homes: dict[str, list[Module]] = {}
        for module in modules.values():
            for name in module.keys:
                self.homes.setdefault(name, []).append(module)
        # What the files outside any module declare: by jurisdiction, or under None for all of them.
        self._states = {file.body.name for file in files if file.body and file.body.kind == "jurisdiction"}
        self.open_names: dict[str | None, set[str]] = {None: set()}
        for file in (each for each in files if not each.module):
            names = self.open_names.setdefault(self.state_of(file), set())
            names.update(each.name for each in file.all_declarations())

    def state_of(self, file: s.File) -> str | None:
        return file.part_of.name if file.part_of and file.part_of.name in self._states else None


class _View:
    """The names as one file sees them."""

    def __init__(self, file: s.File, index: _Index) -> None:
        self._index, self._uses = index, {each.name for each in file.uses}
        self.module = index.modules[file.module.name] if file.module else None
        self._open = index.open_names[None] | index.open_names.get(index.state_of(file), set())

    def key_of(self, name: str, span: Span, sees_all: bool) -> str | Diagnostic:
        """A name that no module has is left for the type checker, which knows the facts and the builtins."""
        if "." in name:
            return self._qualified(name, span, sees_all)
        if self.module and name in self.module.keys:
            return self.module.keys[name]
        homes = self._index.homes.get(name, [])
        is_free = sees_all or not self.module
        if not homes or (is_free and (name in self._open or any(each.keys[name] == name for each in homes))):
            return name
        seen = [each for each in homes if name in each.exports and (is_free or each.name in self._uses)]
        seen = seen or homes * sees_all
        if len(seen) > 1:
            hint = "write " + " or ".join(f"`{each.name}.{name}`" for each in seen)
            return Diagnostic(span, f"more than one module has `{name}`", hint)
        if seen:
            return seen[0].keys[name]
        if name in self._open:
            return name
        return self._hidden(next((each for each in homes if name in each.exports), homes[0]), name, span)

    def _qualified(self, qualified: str, span: Span, sees_all: bool) -> str | Diagnostic:
        home, _, name = qualified.rpartition(".")
        if (module := self._index.modules.get(home)) is None:
            hint = suggest(home, self._index.modules, "write a module's name, a dot, and a name of its own")
            return Diagnostic(span, f"no module is named `{home}`", hint)
        if name not in module.keys:
            hint = suggest(name, module.exports, "`lifelex rules list --names` shows the names")
            return Diagnostic(span, f"`{home}` has no `{name}`", hint)
        is_offered = name in module.exports and (not self.module or home in self._uses)
        if sees_all or is_offered or module is self.module:
            return module.keys[name]
        return self._hidden(module, name, span)

    def _hidden(self, home: Module, name: str, span: Span) -> Diagnostic:
        if name in home.exports:
            message = f"`{name}` is in `{home.name}`, which this file does not use"
            return Diagnostic(span, message, f"add `use {home.name}` under the file's heading")
        hint = f"use one of its exports, or if the module is yours, add `export {name}` to it"
        return Diagnostic(span, f"`{name}` is private to `{home.name}`", hint)


def _references(root: object) -> Iterator[s.Name]:
    """The names of values and functions. Provisions, models, cases and relations are in no module."""
    pending: list[tuple[object, frozenset[str]]] = [(root, frozenset())]
    while pending:
        node, local = pending.pop()
        parts: Sequence[object] = ()
        match node:
            case s.Name():
                if written(node) not in local:
                    yield node
            case s.Call():
                yield node.callee
                parts = [node.arguments, node.where]
            case s.Supposing():
                yield from node.names
                parts = [node.body, node.values]
            case s.Repeat():
                parts = [node.first, node.last, node.initial]
                pending.append((node.step, local | {node.counter, node.carried}))
            case s.Function():
                pending.append((node.body, frozenset(each.name for each in node.parameters)))
            case s.Related():
                parts = [node.body]
            case list():
                parts = node
            case _ if not isinstance(node, _NO_NAMES):
                parts = _fields(node)
        pending += [(each, local) for each in reversed(parts) if each is not None]


def _fields(node: object) -> list[object]:
    fields = node._asdict() if hasattr(node, "_asdict") else vars(node) if is_dataclass(node) else None
    if fields is None:
        return list(node) if isinstance(node, tuple) else []
    return [each for name, each in fields.items() if name not in _NOT_VALUES]


# The fields that hold the name of something other than a value.
_NOT_VALUES = frozenset({"under", "over", "unless", "model", "omissions", "case", "rows"})
