"""The report as JUnit XML: a suite for each product and jurisdiction, and a case for each finding."""

import xml.etree.ElementTree as ElementTree

from ..files.document import Json
from .extra_rules import extra_rules_in_words
from .quantities import printable
from .section import CellChoice, Section

# An undecided finding must stop a pipeline, which a skipped case would not.
_ELEMENTS = {"fail": "failure", "needs_input": "error", "needs_review": "error", "exempt": "skipped"}


def render(sections: list[Section], report: Json, choice: CellChoice) -> bytes:
    root = ElementTree.Element("testsuites", name="lifelex")
    for section in sections:
        name = printable(
            f"{section.summary['name']} ({section.summary['jurisdiction']}{', targets' * section.of_targets})"
        )
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        if notes := list(extra_rules_in_words(section.summary)):
            properties = ElementTree.SubElement(suite, "properties")
            for heading, text in notes:
                ElementTree.SubElement(properties, "property", name=heading, value=printable(text))
        for finding in section.findings:
            case = ElementTree.SubElement(
                suite, "testcase", classname=name, name=printable(f"{finding.citation}: {finding.rule}")
            )
            if element := _ELEMENTS.get(finding.status):
                detail = ElementTree.SubElement(case, element, message=printable(finding.message))
                detail.text = "\n".join(printable(each["remedy"]) for each in finding.failures) or None
        if not section.findings:
            case = ElementTree.SubElement(suite, "testcase", classname=name, name="any provision")
            ElementTree.SubElement(case, "error", message="No provision of the rules applies.")
    for parent in (root, *root):
        for count, tag in (
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ):
            if parent is not root or count != "skipped":
                parent.set(count, str(len(list(parent.iter(tag)))))
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"
