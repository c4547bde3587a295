"""The manual's chapters and articles, and the links between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from lifelex_dsl.compile.law import Citation, Law
from lifelex_dsl.syntax import tree as s

from .typesetting import Typesetter


@dataclass(eq=False)
class Article:
    """A provision, or the declarations of a file that stand outside any."""

    file: s.File
    provision: s.Provision | None
    # Those that have it. Its names are linked as the first understands them.
    laws: list[Law]
    anchor: str = ""

    @property
    def file_name(self) -> str:
        return PurePath(self.file.source.path).name

    @property
    def title(self) -> str:
        if self.provision:
            version = f" ({self.provision.version})" * bool(self.provision.version)
            return f"{self.provision.name}{version}".replace("_", " ")
        return f"{self.file_name.partition('.')[0]}: definitions".replace("_", " ")

    @property
    def declarations(self) -> list[s.Declaration]:
        return self.provision.declarations if self.provision else self.file.declarations

    def members(self) -> list[object]:
        return list(self.provision.members() if self.provision else self.file.declarations)

    def enactments(self) -> list[tuple[list[str], Citation, s.Dates | None]]:
        """The jurisdictions that share a citation share a row."""
        rows: dict[tuple[Citation, s.Dates | None], list[str]] = {}
        for law in self.laws:
            if provision := self.provision:
                rows.setdefault((law.citations[provision], law.enacted_for.get(provision)), []).append(
                    law.jurisdiction
                )
        return [(codes, *key) for key, codes in rows.items()]


def _chapters(files: Sequence[s.File]) -> dict[str, list[s.File]]:
    """The models as they are enacted, then the jurisdictions, then what is common to all."""
    bodies = {file.body.name: file.body for file in files if file.body}
    order = [*(each.model.name for file in files for each in file.enactments), *bodies]
    chapters: dict[str, list[s.File]] = {}
    for file in sorted(
        files, key=lambda each: order.index(each.part_of.name) if each.part_of else len(order)
    ):
        title = f"Common rules: {PurePath(file.source.path).parent.name}"
        if file.part_of:
            body = bodies[file.part_of.name]
            subject = body.name.replace("_", " ")
            title = (
                body.title if body.is_model and subject in body.title.lower() else f"{body.title} ({subject})"
            )
        chapters.setdefault(title, []).append(file)
    return chapters


def _articles(file: s.File, laws: Sequence[Law]) -> list[Article]:
    loose = Article(
        file, None, [law for law in laws if any(each in law.loose for each in file.declarations[:1])]
    )
    provisions = [
        Article(file, each, [law for law in laws if each in law.citations]) for each in file.provisions
    ]
    return [each for each in (loose, *provisions) if each.laws]


class Contents:
    def __init__(self, files: Sequence[s.File], laws: Sequence[Law]) -> None:
        self.laws = laws
        self.chapters = {
            title: articles
            for title, own in _chapters(files).items()
            if (articles := [each for file in own for each in _articles(file, laws)])
        }
        # By a provision or a declaration.
        self.articles: dict[object, Article] = {}
        self.anchors: dict[s.Declaration, str] = {}
        self._declared: dict[tuple[Law, str], s.Declaration] = {}
        self._users: dict[str, dict[Article, None]] = {}
        self._taken = {"search", "jurisdiction", "count", "exemptions", "facts", "cases"}
        for article in (each for chapter in self.chapters.values() for each in chapter):
            self._add(article)

    def _free(self, wanted: str) -> str:
        anchor = "-".join(wanted.split())
        while anchor in self._taken:
            anchor += "-"
        self._taken.add(anchor)
        return anchor

    def _add(self, article: Article) -> None:
        provision = article.provision
        article.anchor = self._free(provision.key if provision else f"file-{article.file_name}")
        wholes = [each.body for each in article.declarations if isinstance(each, s.Definition | s.Function)]
        if provision:
            self.articles[provision] = article
            wholes += provision.expressions()
        for each in article.declarations:
            self.articles[each], self.anchors[each] = article, self._free(f"name-{each.name}")
            for law in article.laws:
                self._declared.setdefault((law, each.name), each)
        for name in (each for whole in wholes for each in whole.names_within()):
            self._users.setdefault(name, {})[article] = None

    def _anchor_of(self, law: Law, name: str) -> str | None:
        if declared := self._declared.get((law, name)):
            return self.anchors[declared]
        return (
            f"group-{name}"
            if name in law.exemptions
            else f"fact-{name}"
            if name in law.vocabulary.facts
            else None
        )

    def typesetter(self, article: Article, parameters: Iterable[s.Parameter] = ()) -> Typesetter:
        return Typesetter(partial(self._anchor_of, article.laws[0]), [each.name for each in parameters])

    def named(self, provision: str, within: Article) -> Article:
        return self.articles[within.laws[0].versions_of(provision)[0]]

    def users(self, name: str, owner: Article | None = None) -> list[Article]:
        users = self._users.get(name, {})
        return [
            each for each in users if not owner or (each is not owner and set(each.laws) & set(owner.laws))
        ]

    def departures(self, declared: s.Declaration) -> dict[Article, str]:
        """Where else the name is given a value."""
        found = {}
        for law in self.articles[declared].laws:
            for definition, owner in law.definitions.get(declared.name, []):
                if definition is not declared and owner:
                    role = "set by" if isinstance(declared, s.ModelParameter) else "replaced by"
                    article = self.articles[law.entries.get(owner, owner)]
                    found[article] = "another version in" if definition in self.anchors else role
            for each in law.exceptions.get(declared.name, []):
                found[self.articles[each.provision]] = "exception in"
        return found

    def kept(self, parameter: s.ModelParameter) -> list[tuple[str, str | None]]:
        """The jurisdictions that keep the model's value, each with its citation, or None if it is unread."""
        name = parameter.name
        return [
            (law.jurisdiction, law.confirmed.get(name))
            for law in self.articles[parameter].laws
            if name in law.confirmed or (name in law.unread and law.keeps(parameter))
        ]

    def groups(self) -> dict[str, list[Article]]:
        found: dict[str, dict[Article, None]] = {}
        for law in self.laws:
            for group, exemptions in law.exemptions.items():
                found.setdefault(group, {}).update(dict.fromkeys(self.articles[each] for each in exemptions))
        return {group: list(articles) for group, articles in sorted(found.items())}
