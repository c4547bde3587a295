"""What each action of `lifelex rules` does. Each imports its own modules, to keep start-up quick."""

from collections.abc import Callable

from ..errors import Place
from .common import FAILED, Arguments, emit, library_of


def _list(arguments: Arguments) -> int:
    from ..commands.rule_listing import names_as_text, provisions_as_text

    library = library_of(arguments)
    codes = [arguments.jurisdiction] if arguments.jurisdiction else library.rulebook.jurisdictions
    listing = names_as_text if arguments.names else provisions_as_text
    emit("\n".join(listing(library.law(code, Place("jurisdiction"))) for code in codes))
    return 0


def _lint(arguments: Arguments) -> int:
    from ..commands.rule_listing import lint

    emit(lint(library_of(arguments)))
    return 0


def _test(arguments: Arguments) -> int:
    from ..commands.rule_examples import run_examples

    text, all_hold = run_examples(library_of(arguments))
    emit(text)
    return 0 if all_hold else FAILED


RULE_VERBS: dict[str, Callable[[Arguments], int]] = {
    "rules list": _list,
    "rules lint": _lint,
    "rules test": _test,
}
