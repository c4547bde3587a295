"""`rules book`: the whole law as one page that needs no network."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from lifelex_dsl import syntax as s
from lifelex_dsl.law import Citation, Law

from ..errors import Place
from ..examples.trials import trials_of
from ..facts import FACTS
from ..library import Library
from ..report.html import environment
from ..version import __version__
from .typesetting import Typesetter, cells_of
from .worked import Worked, facts_of, worked


@dataclass(eq=False)
class Article:
    """A provision, or the declarations of a file that stand outside any."""

    anchor: str
    file: s.File
    provision: s.Provision | None
    members: list[object]
    citations: dict[str, Citation] = field(default_factory=dict)
    examples: list[Worked] = field(default_factory=list)

    @property
    def title(self) -> str:
        name = (
            self.provision.name if self.provision else f"{PurePath(self.file.source.path).stem}: definitions"
        )
        return name.lstrip("0123456789_").replace("_", " ")


def _in_order(provision: s.Provision) -> list[object]:
    placed: list[tuple[int, object]] = [(each.target.span.start, each) for each in provision.replacements]
    for group in (provision.declarations, provision.requirements, provision.figures, provision.exceptions):
        placed += [(each.span.start, each) for each in group]
    return [each for _, each in sorted(placed, key=lambda pair: pair[0])]


class Manual:
    def __init__(self, library: Library, laws: Sequence[Law]) -> None:
        self.laws, self.digest = laws, library.rulebook.digest
        self.chapters: dict[str, list[Article]] = {}
        self._anchors: dict[object, str] = {}
        self._articles: dict[object, Article] = {}
        bodies = {file.body.name: file.body for file in library.rulebook.files if file.body}
        loose = {each for law in laws for each in law.loose}
        for file in sorted(library.rulebook.files, key=lambda each: _rank(each, bodies)):
            body = bodies[file.part_of.name] if file.part_of else None
            folder = PurePath(file.source.path).parent.name
            chapter = f"{body.title} ({body.name.replace('_', ' ')})" if body else f"Common rules: {folder}"
            if declared := [each for each in file.declarations if each in loose]:
                self._add(
                    chapter,
                    Article(
                        self._anchor(file, f"f-{PurePath(file.source.path).stem}"), file, None, [*declared]
                    ),
                )
            for provision in file.provisions:
                if cited := {
                    law.jurisdiction: law.citations[provision] for law in laws if provision in law.citations
                }:
                    anchor = self._anchor(provision, provision.key)
                    self._add(chapter, Article(anchor, file, provision, _in_order(provision), cited))
        self.facts = {
            name: FACTS[name] for name in sorted(FACTS) if any(name in law.vocabulary.facts for law in laws)
        }
        self.cases = {
            case.name.name: facts_of(case.facts) for file in library.rulebook.files for case in file.cases
        }
        self._links = {name: f"fact-{name}" for name in self.facts}
        self.users: dict[str, dict[Article, None]] = {}
        self._link()
        self.other_examples: list[Worked] = []
        self._work_examples(library)

    def _anchor(self, thing: object, wanted: str) -> str:
        taken, anchor = set(self._anchors.values()), "".join(wanted.split())
        while anchor in taken:
            anchor += "-"
        self._anchors[thing] = anchor
        return anchor

    def _add(self, chapter: str, article: Article) -> None:
        self.chapters.setdefault(chapter, []).append(article)
        self._articles[article.provision] = article
        for each in (each for each in article.members if isinstance(each, s.Declaration)):
            self._articles[each] = article
            self._anchor(each, f"n-{each.name}")

    def _link(self) -> None:
        for article in (each for chapter in self.chapters.values() for each in chapter):
            declared = [each for each in article.members if isinstance(each, s.Declaration)]
            for each in declared:
                self._links.setdefault(each.name, self._anchors[each])
            for group in article.provision.groups if article.provision else ():
                self._links[group] = f"group-{group}"
            wholes = [each.body for each in declared if isinstance(each, s.Definition | s.Function)]
            for name in _names([*wholes, *(article.provision.expressions() if article.provision else ())]):
                self.users.setdefault(name, {})[article] = None

    def _work_examples(self, library: Library) -> None:
        """Each stands under the provision that its first expectation is about."""
        shown = set()
        for trial in trials_of(library, every=True):
            if trial.law in self.laws and trial.example.span not in shown:
                shown.add(trial.example.span)
                homes = (self._articles.get(each) for each in _subjects(trial.example, trial.law))
                home = next(filter(None, homes), None)
                (home.examples if home else self.other_examples).append(worked(trial))

    def typesetter(self, parameters: Iterable[s.Parameter] = ()) -> Typesetter:
        return Typesetter(self._links.get, [each.name for each in parameters])

    def anchor_of(self, declared: s.Declaration) -> str:
        return self._anchors[declared]

    def article_named(self, name: str) -> Article:
        return next(self._articles[each] for law in self.laws for each in law.versions_of(name))

    def departures(self, declared: s.Declaration) -> dict[Article, str]:
        """Where else the name is given a value."""
        found = {}
        for law in self.laws:
            for definition, owner in law.definitions.get(declared.name, []):
                if definition is not declared and owner:
                    found[self._articles[owner]] = (
                        "another version in" if definition in self._anchors else "replaced by"
                    )
            found |= {
                self._articles[each.provision]: "exception in"
                for each in law.exceptions.get(declared.name, [])
            }
        return found

    def jurisdictions_of(self, article: Article) -> list[str]:
        return [*article.citations] or [
            law.jurisdiction for law in self.laws if article.members[0] in law.loose
        ]

    def groups(self) -> dict[str, list[Article]]:
        found: dict[str, dict[Article, None]] = {}
        for law in self.laws:
            for group, exemptions in law.exemptions.items():
                found.setdefault(group, {}).update(dict.fromkeys(self._articles[each] for each in exemptions))
        return {group: list(articles) for group, articles in sorted(found.items())}

    def enactments(self, article: Article) -> list[tuple[list[str], Citation, s.Dates | None]]:
        """The jurisdictions that share a citation share a row."""
        rows: dict[tuple[Citation, s.Dates | None], list[str]] = {}
        for law in (
            each for each in self.laws if article.provision and each.jurisdiction in article.citations
        ):
            assert article.provision
            key = article.citations[law.jurisdiction], law.enacted_for.get(article.provision)
            rows.setdefault(key, []).append(law.jurisdiction)
        return [(codes, *key) for key, codes in rows.items()]


def _rank(file: s.File, bodies: dict[str, s.Body]) -> tuple[int, int]:
    """The models by title, then the jurisdictions, then what is common to all."""
    if file.part_of is None:
        return 2, 0
    body = bodies[file.part_of.name]
    return int(not body.is_model), sorted(each.title for each in bodies.values()).index(body.title)


def _names(wholes: Iterable[s.Expr]) -> list[str]:
    return [each.name for whole in wholes for each in whole.walk() if isinstance(each, s.Name)]


def _subjects(example: s.Example, law: Law) -> Iterable[object]:
    for expectation in example.expectations:
        if not isinstance(expectation, s.ExpectedValue):
            yield from reversed(law.versions_of(expectation.rule))
            continue
        for name in _names([expectation.value]):
            yield from (each.provision or each.definition for each in reversed(law.definitions.get(name, [])))
            yield from filter(None, [law.callables.get(name), *law.exemptions.get(name, [])])


def manual_of(library: Library, jurisdictions: Sequence[str]) -> str:
    codes = jurisdictions or library.rulebook.jurisdictions
    manual = Manual(library, list(dict.fromkeys(library.law(each, Place("jurisdiction")) for each in codes)))
    template = environment().get_template("manual.html")
    return template.render(
        manual=manual,
        version=__version__,
        kind_of=lambda each: type(each).__name__,
        cells_of=cells_of,
        PurePath=PurePath,
    )
