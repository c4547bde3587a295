"""What each module of a folder declares, exports and uses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from ..core.diagnostics import Diagnostic, suggest
from . import tree as s


def written(node: s.Name | s.Declaration) -> str:
    """As its file spells it. Linking changes `name` to the one that is the same in every file."""
    text = node.span.text
    return text if text.replace(".", "_").isidentifier() else node.name


@dataclass
class Module:
    name: str
    # By each name that it declares, the key that a compiled law knows it by.
    keys: dict[str, str] = field(default_factory=dict)
    exports: set[str] = field(default_factory=set)
    uses: dict[str, s.Name] = field(default_factory=dict)


def modules_of(files: Sequence[s.File]) -> dict[str, Module]:
    """A name's key is its module's name and its own, unless it was released before there were modules."""
    released = {(line.module.name, name) for file in files for line in file.released for name in line.names}
    modules: dict[str, Module] = {}
    for file in files:
        if file.module:
            module = modules.setdefault(file.module.name, Module(file.module.name))
            for name in (written(each) for each in file.all_declarations() if not isinstance(each, s.Choice)):
                module.keys[name] = name if (module.name, name) in released else f"{module.name}.{name}"
            module.exports |= {each.text for each in file.exports}
            module.uses |= {each.name: each for each in file.uses}
    return modules


def check_modules(files: Sequence[s.File], modules: dict[str, Module]) -> Iterator[Diagnostic]:
    for file in files:
        for used in (each for each in file.uses if each.name not in modules):
            hint = suggest(used.name, modules, f"begin its files with `module {used.name}`")
            yield Diagnostic(used.span, f"no module is named `{used.name}`", hint)
        own = modules[file.module.name].keys if file.module else {}
        for name in (each for each in file.exports if each.text not in own):
            hint = suggest(name.text, own, "a file exports what its own `module` declares")
            yield Diagnostic(name.span, f"this module has no `{name.text}` to export", hint)
    try:
        TopologicalSorter({name: each.uses for name, each in modules.items()}).prepare()
    except CycleError as problem:
        circle = problem.args[1][::-1]
        hint = "move what both need to a module of its own, or let one `replace` a default of the other"
        message = f"these modules use each other: {' uses '.join(circle)}"
        yield Diagnostic(modules[circle[0]].uses[circle[1]].span, message, hint)
