"""`rules book`: the whole law as one page that needs no network."""

from collections.abc import Iterator, Sequence

from lifelex_dsl.syntax import tree as s
from lifelex_dsl.tools.entries import cells_of

from ...errors import Place
from ...law.facts import FACTS
from ...law.library import Library
from ...report.html import environment
from ...version import __version__
from ..examples.trials import Trial, trials_of
from .contents import Article, Contents
from .worked import Worked, facts_of, worked


def _subjects(trial: Trial) -> Iterator[object]:
    """The provisions and declarations that its expectations name."""
    law = trial.law
    for expectation in trial.example.expectations:
        if not isinstance(expectation, s.ExpectedValue):
            versions = law.versions_of(expectation.rule)
            yield from (
                each
                for each in versions
                if len(versions) > 1 and trial.scope().covers(each.dates).is_surely(True).all()
            )
            yield from versions
            continue
        for name in expectation.value.names_within():
            for definition, owner in reversed(law.definitions.get(name, [])):
                yield law.entries.get(owner, owner) if owner else definition
            yield from filter(None, [law.callables.get(name), *law.exemptions.get(name, [])])


def _examples(library: Library, contents: Contents) -> dict[Article | None, list[Worked]]:
    """Each is worked under its first jurisdiction, and stands with the first provision that it is about."""
    trials = {
        each.example.span: each
        for each in reversed(trials_of(library, every=True))
        if each.law in contents.laws
    }
    found: dict[Article | None, list[Worked]] = {}
    for trial in reversed(trials.values()):
        home = next(filter(None, map(contents.articles.get, _subjects(trial))), None)
        found.setdefault(home, []).append(worked(trial))
    return found


def manual_of(library: Library, jurisdictions: Sequence[str]) -> str:
    rulebook = library.rulebook
    laws = [library.law(each, Place("jurisdiction")) for each in jurisdictions or rulebook.jurisdictions]
    contents = Contents(rulebook.files, list(dict.fromkeys(laws)))
    template = environment().get_template("manual.html")
    return template.render(
        contents=contents,
        worked=_examples(library, contents),
        facts=dict(sorted(FACTS.items())),
        cases={each.name.name: facts_of(each.facts) for file in rulebook.files for each in file.cases},
        digest=rulebook.digest,
        version=__version__,
        kind_of=lambda each: type(each).__name__,
        cells_of=cells_of,
    )
