"""What nothing needs: no requirement, figure or example, and not the host."""

from collections.abc import Collection, Iterator, Sequence

from ...compile.dependencies import parts_of_name, reached
from ...compile.law import Law
from ...core.diagnostics import Diagnostic
from ...syntax import tree as s
from ...syntax.walking import free_names

_KINDS = {
    s.Definition: "definition",
    s.Function: "function",
    s.Table: "table",
    s.Choice: "choice",
    s.Input: "input",
    s.ModelParameter: "parameter",
}


def unused(files: Sequence[s.File], laws: Sequence[Law], asked_for: Collection[str]) -> Iterator[Diagnostic]:
    expected = [[each.suppositions, each.expectations] for file in files for each in file.examples]
    roots = free_names(expected) | set(asked_for)
    needed = {law: _needed(law, roots) for law in laws}
    yield from _provisions(files, needed)
    yield from _declarations(files, needed)
    yield from _cases(files)
    for each in (each for file in files for each in file.all_declarations()):
        # The host decides what it passes.
        if isinstance(each, s.Function | s.Table) and each.name not in asked_for:
            yield from _parameters(each)


def _needed(law: Law, roots: set[str]) -> set[str]:
    judged = [each for each in law.provisions if each.requirements or each.figures or each.listings]
    new = roots | free_names(list(law.enacted_for.values()))
    for each in judged:
        tests = [rule._replace(under=None) for rule in each.requirements]
        new |= free_names([each.dates, each.applies, each.unless, tests, each.figures, each.listings])
    return reached(new, lambda name: _direct_needs(law, name))


def _direct_needs(law: Law, name: str) -> set[str]:
    if function := law.callables.get(name):
        return free_names(function) | {function.type.unit, *(each.type.unit for each in function.parameters)}
    unit = {law.value_types[name].unit} if name in law.definitions or name in law.inputs else set()
    return free_names(parts_of_name(law, name)) | unit


def _provisions(files: Sequence[s.File], needed: dict[Law, set[str]]) -> Iterator[Diagnostic]:
    for provision in (each for file in files for each in file.provisions):
        holders = [names for law, names in needed.items() if provision in law.citations]
        if not holders:
            message = f"no jurisdiction uses `{provision.key}`, so it is unchecked"
            yield Diagnostic(provision.span, message, "enact its model in a jurisdiction, or remove it")
            continue
        for group in provision.groups:
            if not any(group in names for names in holders):
                hint = f"write `unless {group}` in the provisions that it lifts, or check its spelling"
                yield Diagnostic(provision.span, f"the group `{group}` exempts from nothing", hint)


def _declarations(files: Sequence[s.File], needed: dict[Law, set[str]]) -> Iterator[Diagnostic]:
    used: dict[s.Declaration, bool] = {each: False for file in files for each in file.declarations}
    for law, names in needed.items():
        for each in (*law.loose, *(each for owner in law.provisions for each in owner.declarations)):
            used[each] = used.get(each, False) or each.name in names
    for each in (each for each, is_used in used.items() if not is_used):
        hint = "use it or remove it"
        if isinstance(each, s.Definition):
            hint += "; if it is there to be asked for by name, give it an example"
        message = f"no requirement, figure or example needs the {_KINDS[type(each)]} `{each.name}`"
        yield Diagnostic(each.span, message, hint)


def _parameters(function: s.Function | s.Table) -> Iterator[Diagnostic]:
    if isinstance(function, s.Function):
        read = free_names(function.body)
    else:
        keys = (pair for row in function.rows for pair in zip(function.parameters, row.keys, strict=False))
        read = {parameter.name for parameter, key in keys if any(key)}
    for each in (each for each in function.parameters if each.name not in read):
        message = f"the parameter `{each.name}` makes no difference to `{function.name}`"
        yield Diagnostic(each.span, message, "use it, or remove it here and in each call")


def _cases(files: Sequence[s.File]) -> Iterator[Diagnostic]:
    given = {each.case.name for file in files for each in file.examples if each.case}
    for name in (each.name for file in files for each in file.cases if each.name.name not in given):
        hint = f"write an example with `given {name.name}`, or remove it"
        yield Diagnostic(name.span, f"no example starts from the case `{name.name}`", hint)
