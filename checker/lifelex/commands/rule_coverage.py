"""`rules coverage`: how well the examples test the rules, and what they leave untested."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from tqdm import tqdm

from lifelex_dsl.compile.law import Law
from lifelex_dsl.core.diagnostics import Span
from lifelex_dsl.syntax import tree as s
from lifelex_dsl.tools.mutants import KINDS, mutants_of
from lifelex_dsl.tools.reach import branches_of

from ..authoring.examples.coverage import Coverage, always_refers, only_refers
from ..authoring.examples.mutation import caught_of
from ..errors import Place
from ..law.library import Library

_HEADINGS = {
    "provisions": "provisions reached",
    "versions": "versions reached",
    "branches": "branches taken",
    "requirements": "requirements seen both ways",
    "referrals": "referrals seen both ways",
    "mutants": "mutants caught",
}


class Item(NamedTuple):
    measure: str
    span: Span
    # None if the examples do test it.
    lack: str | None
    kind: str = ""


@dataclass
class CoverageReport:
    items: list[Item]

    def count(self, measure: str, kind: str = "") -> tuple[int, int]:
        return _count(each for each in self.items if each.measure == measure and kind in ("", each.kind))

    def to_dict(self) -> dict[str, Any]:
        totals = {
            each: dict(zip(("tested", "all"), self.count(each), strict=True)) for each in self._measures()
        }
        items = [
            {
                "measure": each.measure,
                "file": each.span.source.path,
                "line": each.span.line,
                "column": each.span.column,
                "tested": each.lack is None,
                "lack": each.lack,
            }
            for each in self.items
        ]
        return {"totals": totals, "items": items}

    def to_text(self) -> str:
        measures = self._measures()
        lines = [
            f"{_shown(each.span)}:{each.span.line}:{each.span.column}: {each.lack}"
            for each in self.items
            if each.lack
        ]
        rows = [["", *measures]]
        by_file: dict[str, list[Item]] = {}
        for item in self.items:
            by_file.setdefault(_shown(item.span), []).append(item)
        for name, items in sorted(by_file.items()):
            counts = (_count(each for each in items if each.measure == measure) for measure in measures)
            rows.append([name, *(f"{tested}/{total}" if total else "" for tested, total in counts)])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += [""] * bool(lines)
        lines += [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
            for row in rows
        ]
        lines += ["", *(_share(_HEADINGS[each], *self.count(each)) for each in measures)]
        lines += [_share(f"  {each}s", *count) for each in KINDS if (count := self.count("mutants", each))[1]]
        return "\n".join(lines) + "\n"

    def _measures(self) -> list[str]:
        return [each for each in _HEADINGS if self.count(each)[1]]


def _count(items: Iterable[Item]) -> tuple[int, int]:
    tested = [each.lack is None for each in items]
    return sum(tested), len(tested)


def _share(heading: str, tested: int, total: int) -> str:
    # Rounded down, so that 100% means all.
    return f"{heading:<28}{tested:>6,} of {total:<6,} {1000 * tested // total / 10:5.1f}%"


def _shown(span: Span) -> str:
    path = Path(span.source.path)
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def _items_of(file: s.File, laws: list[Law], coverage: Coverage) -> Iterable[Item]:
    for provision in file.provisions:
        lack = None if coverage.reaches(provision) else f"no example reaches `{provision.key}`"
        yield Item("versions" if provision.version else "provisions", provision.span, lack)
        law = next((each for each in laws if provision in each.citations), None)
        for each in provision.requirements:
            refers = law is not None and only_refers(law, each)
            ways = (
                {"refer": False}
                if law and always_refers(law, provision, each)
                else {"pass": True, "refer" if refers else "fail": False}
            )
            unseen = [word for word, way in ways.items() if (each.test, way) not in coverage.seen]
            lack = f'never seen to {" or to ".join(unseen)}: "{each.complaint}"' if unseen else None
            yield Item("referrals" if refers else "requirements", each.span, lack)
    for branch in branches_of(file):
        yield Item(
            "branches", branch.condition.span, None if branch in coverage.reach.went else branch.in_words()
        )


def coverage_report(
    library: Library, coverage: Coverage, paths: Sequence[Path], workers: int | None, progress: bool = False
) -> CoverageReport:
    """With a number of `workers`, it also tries the mutants."""
    files = library.files_in(paths)
    laws = [library.law(each, Place("rules")) for each in library.rulebook.jurisdictions]
    items = [each for file in files for each in _items_of(file, laws, coverage)]
    if workers is not None:
        types = {expr: kind for law in laws for expr, kind in law.types.items()}
        mutants = [each for file in files for each in mutants_of(file, types)]
        found = tqdm(
            caught_of(mutants, coverage.runs, workers),
            "mutants",
            len(mutants),
            leave=False,
            disable=not progress,
        )
        for caught, mutant in zip(found, mutants, strict=True):
            lack = None if caught else f"no example notices {mutant.change}"
            items.append(Item("mutants", mutant.span, lack, mutant.kind))
    return CoverageReport(sorted(items, key=lambda each: (each.span.source.path, each.span.start)))
