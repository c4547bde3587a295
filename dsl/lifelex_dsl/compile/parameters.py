"""How a jurisdiction answers each parameter of its models: it is set, confirmed or left unread."""

from collections.abc import Iterator

from ..core.diagnostics import Diagnostic, suggest
from ..syntax import tree as s
from .law import Law


def check_parameters(law: Law) -> Iterator[Diagnostic]:
    misplaced = list(_misplaced(law))
    yield from misplaced
    answers: dict[str, s.Answer] = {}
    for model, enactment in law.enactments.items():
        problems = list(_read_answers(law, model, enactment, answers))
        misplaced += problems
        yield from problems
    for parameter, model in law.model_parameters.items():
        _record(law, parameter, law.enactments[model], answers.get(parameter.name))
    # A misspelt name would otherwise be told twice.
    if law.unanswered and law.body and law.body.within and not misplaced:
        yield lacking(law, law.body)


def lacking(law: Law, body: s.Body) -> Diagnostic:
    names = ", ".join(f"`{each.name}`" for each in law.unanswered)
    count = f"{len(law.unanswered)} parameter{'s' * (len(law.unanswered) > 1)}"
    hint = 'for each, write `set NAME = ...` in a provision, or under its `enact`, `confirm NAME as "§..."`'
    hint += " or `leave NAME unread`"
    hint += "".join(
        f"\n    {each.name} ({law.model_parameters[each]}): {each.note}" for each in law.unanswered
    )
    return Diagnostic(body.span, f"{body.name} does not answer {count}: {names}", hint)


def _misplaced(law: Law) -> Iterator[Diagnostic]:
    names = {each.name for each in law.model_parameters}
    for each in (*law.loose, *(each for owner in law.provisions for each in owner.declarations)):
        if isinstance(each, s.ModelParameter) and each not in law.model_parameters:
            yield Diagnostic(each.span, "only a model has parameters", "write a plain definition")
    settings = (each.target for owner in law.provisions for each in owner.replacements if each.is_setting)
    for target in dict.fromkeys(each for each in settings if each.name not in names):
        hint = f"to change any other definition, write `replace {target.name} = ...`"
        yield Diagnostic(target.span, f"`{target.name}` is not a parameter", hint)


def _read_answers(
    law: Law, model: str, enactment: s.Enactment, answers: dict[str, s.Answer]
) -> Iterator[Diagnostic]:
    owners = {each.name: owner for each, owner in law.model_parameters.items()}
    for answer in enactment.answers:
        name, span = answer.parameter.name, answer.parameter.span
        if owners.get(name) != model:
            own = [each for each, owner in owners.items() if owner == model]
            hint = (
                f"move this under `enact {owners[name]}`"
                if name in owners
                else suggest(name, own, "remove it")
            )
            yield Diagnostic(span, f"`{model}` has no parameter `{name}`", hint)
        elif answers.setdefault(name, answer) is not answer:
            yield Diagnostic(span, f"`{name}` is answered twice", "keep one", answers[name].parameter.span)
        elif (rival := _own_setting(law, name)) and not _is_inherited(law, enactment):
            yield Diagnostic(span, f"`{name}` is answered twice", "keep one", rival.span)


def _own_setting(law: Law, name: str) -> s.Replacement | None:
    """A layer on top may change what the jurisdiction has answered."""
    own = (each for owner in law.provisions for each in owner.replacements if not law.layer_of(owner))
    return next((each for each in own if each.target.name == name), None)


def _is_inherited(law: Law, enactment: s.Enactment) -> bool:
    return enactment.model.span.source in law.federal


def _record(law: Law, parameter: s.ModelParameter, enactment: s.Enactment, answer: s.Answer | None) -> None:
    name = parameter.name
    if not law.keeps(parameter):
        entries = [owner for _, owner in law.definitions[name] if owner and owner in law.entries]
        if unread := [each.dates for each in entries if law.citations[each].model_text_only]:
            law.unread[name] = unread
    elif answer and answer.cite is not None:
        law.confirmed[name] = f"{enactment.code or ''} {answer.cite}".strip()
    elif answer or enactment.unread:
        law.unread[name] = [None]
    else:
        law.unanswered.append(parameter)
