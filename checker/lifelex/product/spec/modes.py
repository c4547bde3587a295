"""Modal factors: each payment, as a share of the annual premium."""

from typing import Annotated, Any

from ...errors import Place
from ...files.headers import Layout, spellings_of
from ...files.options import Options
from ...files.sheets import read_sheets
from ...files.text import Folder
from ...files.words import PAYMENTS_A_YEAR
from .fields import FieldError, Reader, amount, choice, percent, within
from .table_file import FileName, file_keys, file_schema, option_readers

MODE = choice(tuple(PAYMENTS_A_YEAR), spelt_as="mode")
_OPTIONS = option_readers(("mode", "factor"))
_LAYOUT = Layout(
    spellings_of("mode", "factor"),
    lambda header: len(header.columns) == 2,
    "the columns mode and factor",
    "factor",
)


def _implausible(mode: str, factor: float) -> str:
    """A year's payments come to the annual premium, and a loading."""
    is_plausible = 0.99 <= factor * PAYMENTS_A_YEAR[mode] <= 1.5
    return (
        ""
        if is_plausible
        else f"{factor:g} is no {mode} factor, which is near {1 / PAYMENTS_A_YEAR[mode]:.3g}"
    )


def _modal_factors(value: Any) -> dict[str, float] | FileName:
    if not isinstance(value, dict):
        raise FieldError("expected factors by mode, as in {monthly: 0.0875}, or {file: NAME}")
    if "file" in value:
        keys = file_keys(value, _OPTIONS)
        return FileName(keys.pop("file"), Options(**keys))
    factors = {}
    for key, each in value.items():
        mode = within(key, MODE.read, key)
        factor = float(within(key, percent, each)) if "%" in str(each) else within(key, amount, each)
        if cause := "given twice" if mode in factors else _implausible(mode, factor):
            raise FieldError(cause, "", (key,))
        factors[mode] = factor
    return factors


_BY_MODE = {
    "type": "object",
    "propertyNames": MODE.schema,
    "additionalProperties": {"type": ["number", "string"]},
}
ModalFactors = Annotated[
    dict[str, float] | FileName, Reader(_modal_factors, anyOf=[_BY_MODE, file_schema(_OPTIONS)])
]


def factors_of(
    stated: dict[str, float] | FileName | None, folder: Folder, named_at: Place
) -> dict[str, float]:
    if not isinstance(stated, FileName):
        return {"annual": 1.0} | (stated or {})
    factors: dict[str, float] = {}
    content = folder.read_bytes(stated.name, named_at)
    for sheet in read_sheets(content, folder.shown(stated.name), stated.options, _LAYOUT):
        column = sheet.header.columns["factor"]
        for row, (mode, number) in enumerate(
            zip(sheet.labels("mode"), sheet.amounts(column, True), strict=True)
        ):
            factor = float(number) / (100 if "%" in sheet.rows[row][column] else 1)
            if cause := f"{mode} is given twice" if mode in factors else _implausible(mode, factor):
                raise sheet.place(row, column).error(cause)
            factors[mode] = factor
    return {"annual": 1.0} | factors
