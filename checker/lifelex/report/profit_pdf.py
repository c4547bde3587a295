"""What the PDF of a profit test holds."""

from ..files.document import Json
from .chart import chart_of
from .exhibits import figure_texts, table_texts
from .profit_text import sample_in_words
from .quantities import printable
from .section import Section


def content_of(section: Section) -> Json:
    profit = section.summary["profit"]
    return {
        "against": section.against,
        "findings": [
            [each.status.replace("_", " "), each.citation, printable(f"{each.note} {each.message}")]
            for each in section.findings
        ],
        "sample": printable(sample_in_words(profit, False)),
        "figures": figure_texts(profit),
        "tables": [
            {
                "title": each["title"],
                "note": each["note"]
                + f" Left out: {'; '.join(each['undecided'])}." * bool(each["undecided"]),
                "citation": each["citation"],
                "rows": list(zip(*table_texts(each, abridged=True), strict=True)),
                "chart": chart_of(each),
            }
            for each in profit["tables"]
            if each["columns"]
        ],
    }
