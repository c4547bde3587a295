"""The report of a check."""

import json
import os
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import LifelexError
from ..files.document import Json
from ..files.output import write_whole
from ..version import __version__
from .findings import Finding
from .jurisdictions import all_tables
from .section import CellChoice, Section

if TYPE_CHECKING:
    import pandas

FORMAT_VERSION = 1
# Each format, with the ending of its files.
FORMATS = {"text": ".txt", "json": ".json", "html": ".html", "pdf": ".pdf", "xlsx": ".xlsx", "junit": ".xml"}
SCHEMA_PATH = Path(__file__).parents[1] / "schemas" / "report.schema.json"
EXIT_STATUS = {"fail": 1, "needs_input": 3, "needs_review": 3, "pass": 0, "exempt": 0}
_VIOLATION_COLUMNS = ["sex", "risk_class", "issue_age", "year", "required", "actual", "unit", "citation"]


def overall_status(findings: list[Finding]) -> str:
    """Rules that say nothing of a product have not passed it."""
    statuses = {finding.status for finding in findings}
    return next((status for status in EXIT_STATUS if status in statuses), "needs_review")


@dataclass(frozen=True)
class Report:
    """The findings on one or more products. `to_json` and `to_text` give what the command prints."""

    _sections: list[Section] = field(repr=False)
    _rules_digest: str = field(repr=False)

    @property
    def findings(self) -> list[Finding]:
        return [finding for section in self._sections for finding in section.findings]

    @property
    def status(self) -> str:
        statuses = {section.summary["status"] for section in self._sections}
        return next(status for status in EXIT_STATUS if status in statuses)

    @property
    def exit_status(self) -> int:
        return EXIT_STATUS[self.status]

    def __repr__(self) -> str:
        return f"<Report: {self.status}, {len(self.findings)} findings>"

    def violations(self) -> "pandas.DataFrame":
        """One row for each failing cell and year."""
        import pandas

        rows = [
            {"product": finding.product, "jurisdiction": finding.jurisdiction, "rule": finding.rule}
            | violation
            for finding in self.findings
            for violation in finding.violations
        ]
        band = ["band"] * any(section.product.spec.bands for section in self._sections)
        return pandas.DataFrame(rows, columns=["product", "jurisdiction", "rule", *_VIOLATION_COLUMNS, *band])

    def by_jurisdiction(self) -> "pandas.DataFrame":
        """Each product's status, overall and under each provision, with a column for each jurisdiction."""
        import pandas

        tables, rows = all_tables(self._sections), []
        for table in tables:
            for row in (table.overall, *table.rows):
                entries = dict(zip(table.codes, row.entries, strict=True))
                unread = ", ".join(code for code, each in entries.items() if each.model_text_only)
                rows.append(
                    {
                        "product": table.name,
                        "rule": row.rule,
                        "differs": row.differs,
                        "model_text_only": unread,
                    }
                    | {code: each.status for code, each in entries.items()}
                )
        codes = dict.fromkeys(code for table in tables for code in table.codes)
        return pandas.DataFrame(rows, columns=["product", "rule", *codes, "differs", "model_text_only"])

    def to_dict(self) -> Json:
        return {
            "format_version": FORMAT_VERSION,
            "lifelex_version": __version__,
            "status": self.status,
            "rules_digest": self._rules_digest,
            "products": [section.summary for section in self._sections],
            "findings": [dict(vars(finding)) for finding in self.findings],
        }

    def to_json(self) -> str:
        import jsonschema

        report = self.to_dict()
        schema = json.loads(SCHEMA_PATH.read_text(encoding="utf-8"))
        jsonschema.Draft202012Validator(schema).validate(_abridged(report))
        return json.dumps(report, indent=2, ensure_ascii=False, allow_nan=False) + "\n"

    def to_text(self) -> str:
        from .text import as_text

        return as_text(self._sections, self.status)

    def render(
        self,
        format: str,
        *,
        age: int | None = None,
        sex: str | None = None,
        risk_class: str | None = None,
        band: str | None = None,
    ) -> bytes:
        """The report in any format. The workbook and the memorandum work through the cell chosen."""
        if format not in FORMATS:
            raise LifelexError(f"error: the formats are {', '.join(FORMATS)}, not `{format}`")
        if (choice := CellChoice(age, sex, risk_class, band)) != CellChoice():
            for section in (each for each in self._sections if each.of_targets):
                if choice.pick(section.product.cells) != section.summary["profit"]["sample"]:
                    raise LifelexError("error: a profit test's tables are of the cell given to `profit`")
        if format in ("text", "json"):
            return (self.to_text() if format == "text" else self.to_json()).encode()
        # Each of these needs a library that is slow to import.
        writer = import_module(f"{__package__}.{format}")
        content: bytes = writer.render(self._sections, self.to_dict(), choice)
        return content

    def write(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        age: int | None = None,
        sex: str | None = None,
        risk_class: str | None = None,
        band: str | None = None,
    ) -> None:
        """Without a format, the file's ending decides, and failing that it is text."""
        endings = {ending: name for name, ending in FORMATS.items()}
        format = format or endings.get(Path(path).suffix.lower(), "text")
        folders = [section.product.folder for section in self._sections]
        inputs = [folder.path / name for folder in folders for name in folder.digests]
        write_whole(
            Path(path), self.render(format, age=age, sex=sex, risk_class=risk_class, band=band), inputs
        )


def _abridged(report: Json) -> Json:
    """Validating 50,000 violations takes seconds, and each failure's `worst` stands for its kind."""
    findings = [
        each
        | {"violations": each["violations"][:20]}
        | {"figures": [f | {"values": f["values"][:20]} if "values" in f else f for f in each["figures"]]}
        for each in report["findings"]
    ]
    return report | {"findings": findings}
