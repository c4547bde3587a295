"""The parts of a check's report. Each is a plain dict, with the fields that docs/reports.md describes."""

from typing import NotRequired, TypeAlias, TypedDict

from ..files.document import Json

# In the unit that goes with it. A date is text.
Reported: TypeAlias = float | int | bool | str


class Cell(TypedDict):
    sex: str
    risk_class: str
    band: NotRequired[str]
    issue_age: int


class Point(Cell):
    year: NotRequired[int | None]


class Violation(Cell):
    year: int | None
    required: Reported
    actual: Reported
    unit: str
    citation: str


class Failure(TypedDict):
    citation: str
    message: str
    cells: int
    years: str | None
    worst: Violation
    remedy: str


class Exemption(TypedDict):
    rule: str
    citation: str
    note: str
    cells: int


class CutShort(TypedDict):
    cells: int
    year: int


class Unread(TypedDict):
    parameter: str
    note: str


class Run(Cell):
    years: NotRequired[str]
    value: Reported


class Figure(TypedDict):
    """It has one `value`, which may be `at` a point, or else `values`."""

    label: str
    unit: str
    value: NotRequired[Reported]
    at: NotRequired[Point]
    values: NotRequired[list[Run]]


class MortalityTable(TypedDict):
    name: str
    soa_id: int | None


class Basis(TypedDict):
    tables: list[MortalityTable]
    select: str
    setback: int
    multiple: float | None
    interest: float | None
    interest_ceiling: float | None
    deaths: str
    premium_timing: str
    extended_term_tables: NotRequired[list[MortalityTable]]
    deficiency_tables: NotRequired[list[MortalityTable]]
    deficiency_select: NotRequired[str]


class PassedOver(TypedDict):
    count: int
    first: list[str]


class Summary(TypedDict):
    """Of one product under one law."""

    name: str
    jurisdiction: str
    status: str
    plan: str
    issue_date: str
    cells: int
    bases: dict[str, Basis]
    defaults: dict[str, str]
    tolerance: float | None
    not_applicable: list[str]
    passed_over: dict[str, PassedOver]
    input_digests: dict[str, str]
    extra_rules: NotRequired[Json]
    profit: NotRequired[Json]
