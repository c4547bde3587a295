"""What goes between two words: a space or none, and whether a line must, may or may not begin there."""

from .words import Word

_INTERFACE = {"use", "export", "release"}
HEADERS = {"part_of", "module", "model", "jurisdiction", "federation"}
BLOCKS = {"enactment", "clause", "provision", "exhibit", "exemption", "case", "example"}
_DECLARATIONS = {"definition", "model_parameter", "function", "table", "file_table", "input"}
_MEMBERS = _DECLARATIONS | {"requirement", "figure", "exception", "replacement", "renumbering", "omission"}
_MEMBERS |= {"label", "listing", "setting", "dated_setting", "confirmation", "leaving"}
_EXPECTATIONS = {"expected_value", "expected_status", "expected_figure", "expected_no_figure"}
_HEADING = {"cite", "act", "dates", "dates_before", "applies", "unless", "AUDITED", "note", "SAME"}

# By the rule, the parts that have a line of their own.
_OWN_LINE = {
    "enactment": _HEADING | _MEMBERS,
    "provision": _HEADING | _MEMBERS,
    "exhibit": _HEADING | _MEMBERS,
    "input": {"_LABEL", "help"},
    "exemption": _HEADING | {"WHEN"},
    "example": _EXPECTATIONS | {"GIVEN"},
    "requirement": {"WHERE", "UNDER", "ELSE", "remedy"},
    "prose": {"STRING"},
    "model_parameter": {"note", "_DEFAULT"},
    "dated_setting": {"entry"},
}
OPERATORS = {"OTHERWISE", "OR", "AND", "IS", "COMPARE", "PLUS", "MINUS", "TIMES", "DIVIDED"}
CONNECTIVES = {"THEN", "ELSE", "WHEN", "WHERE", "WITHIN", "WITH", "STARTING", "SO", "CITING", "_SHARING"}
_LATER_CLAUSES = {
    ("figure", "AS"),
    ("remedy", "AS"),
    ("for_each", "FOR"),
    ("file_table", "FROM"),
    ("input", "FROM"),
    ("input", "default"),
    ("input", "_NOTATION"),
    ("label", "_NOTATION"),
    ("table", "row"),
    ("clause", "HOLDS"),
    ("membership", "_WITHOUT"),
    ("setting", "cite"),
    ("dated_setting", "cite"),
    ("entry", "cite"),
    ("example", "suppositions"),
    ("expected_figure", "_SHOWS"),
    ("expected_no_figure", "_SHOWS"),
}


def must_start_line(word: Word) -> bool:
    if word.joint.rule == "table":
        return word.opens == "row" and word.follows != "row"
    return word.joint.rule == "start" or word.opens in _OWN_LINE.get(word.joint.rule, ())


def is_good_break(word: Word) -> bool:
    """Where the formatter itself may break a line."""
    rule = word.joint.rule
    if rule == "entry" and word.follows == "_ARROW":
        return True
    if word.follows == "EQUAL":
        return rule not in _EXPECTATIONS
    if rule == "release" and word.follows == "COLON":
        return True
    if word.follows == "COMMA":
        return rule != "row"
    if word.follows == "LPAR":
        return rule not in ("parameters", "atom") and word.opens != "text"
    if (rule, word.opens) in _LATER_CLAUSES:
        return True
    return word.opens in OPERATORS or (word.opens in CONNECTIVES and word.follows != "STARTING")


def may_start_line(word: Word) -> bool:
    """Where an author's own break is kept."""
    if word.joint.rule in ("unary", "differs", "one_of", "given") and word.follows in ("MINUS", "NOT", "IS"):
        return False
    if word.joint.rule == "definition" and word.follows in ("THEN", "YEAR"):
        return word.follows == "YEAR"
    if word.joint.rule in ("at_issue", "at_anniversary", "in_year"):
        return word.opens in ("AT", "IN")
    return is_good_break(word) or word.follows in {*OPERATORS, "LPAR", "THEN", "ELSE", "WHEN", "THAT"}


def needs_blank(word: Word) -> bool:
    """One sets off a block, and a file's or a provision's heading. Enactments and clauses may form a list."""
    if word.joint.rule == "start":
        if word.opens in _INTERFACE:
            return word.opens == "release"
        return word.follows in HEADERS | _INTERFACE or (
            word.opens in BLOCKS
            and not (word.follows == word.opens and word.opens in ("enactment", "clause"))
        )
    return word.follows == "note" and word.opens in _MEMBERS


def may_follow_blank(word: Word) -> bool:
    if word.opens in _EXPECTATIONS or word.opens == "row":
        return word.follows in _EXPECTATIONS or word.follows == "row"
    return word.joint.rule == "start" or word.opens in _MEMBERS


def space_before(word: Word) -> str:
    if word.opens == "row":
        return "   "
    closed_up = (
        word.kind in ("COMMA", "RPAR", "COLON", "PERCENT", "DOT", "_OWN")
        or word.follows in ("LPAR", "DOT")
        or word.opens == "parameters"
        or (word.opens == "LPAR" and word.follows == "name")
        or (word.follows == "MINUS" and word.joint.rule != "binary")
    )
    return "" if closed_up else " "
