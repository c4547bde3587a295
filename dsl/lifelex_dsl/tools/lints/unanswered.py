"""A jurisdiction that cites its own code, and takes a model's parameters without a word."""

from collections.abc import Iterator, Sequence

from ...compile.law import Law
from ...compile.parameters import lacking
from ...core.diagnostics import Diagnostic
from ...syntax import tree as s


def unanswered(files: Sequence[s.File], laws: Sequence[Law]) -> Iterator[Diagnostic]:
    """Within a federation this is an error. One that cites only the models claims nothing of its own."""
    federation = next((file.body.name for file in files if file.body and file.body.is_federation), None)
    for law in laws:
        if law.body and law.unanswered and any(each.code for each in law.enactments.values()):
            found = lacking(law, law.body)
            first = f"end this heading with `within {federation}`, and " * bool(federation)
            yield found._replace(
                message=f"{found.message}; the model's values apply", hint=first + found.hint
            )
