"""Reads the sheets of an xlsx workbook as rows of text, as its user sees them."""

import datetime
import io
import re
import xml.etree.ElementTree as ElementTree
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .. import limits
from ..errors import Place
from .delimited import Row

# For each row, some of its columns, each with a text.
ByRow = dict[int, list[tuple[int, str]]]

_FILLED = rb"[^>]*(?<!/)>"
_WIDE_CELL = re.compile(rb'c [^>]*?\br="([A-Z]{2,})[0-9]+"' + _FILLED)
_FILLED_CELL = re.compile(rb'c [^>]*?\br="([A-Z]{1,3})([0-9]+)"' + _FILLED + rb"(?!</)")
_ROW = re.compile(rb'row [^>]*?\br="([0-9]+)"')
_DEEP_CELL = re.compile(rb'\br="[A-Z]+([0-9]{7,})"')
_ERROR_CELL = re.compile(
    rb"""<(?:\w+:)?c( [^>]*?\bt=["']e["'][^>]*)(?<!/)>(?:(?:(?!</(?:\w+:)?c>).)*?v>(#[^<]{1,20})<)?""", re.S
)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]+)""")
# Text in quotes or after a backslash, `_` with a character's width, `*` with a filler, a colour or a locale.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_BUILT_IN_PERCENTAGES = ("9", "10")
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    KeyError,
    ValueError,
    EOFError,
)


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _column_number(name: bytes) -> int:
    return (_column_number(name[:-1]) + 1) * 26 + name[-1] - 65 if name[:-1] else name[-1] - 65


def _values_in(xml: bytes) -> int:
    return (xml.count(b"v>") + xml.count(b"is>")) // 2


class Workbook:
    def __init__(self, content: bytes, file: str) -> None:
        self._file = file
        with self._readable():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            self._refuse_a_bomb(len(content))
            self._parts = self._sheet_parts()
            self._formats = self._telling_formats()
            self.counts_from_1904 = any(
                each.get("date1904") in ("1", "true")
                for each in self._elements("xl/workbook.xml", "{*}workbookPr")
            )
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    @contextmanager
    def _readable(self) -> Iterator[None]:
        try:
            yield
        except BaseException as problem:
            # A panic in the library's Rust is no Exception, and has no name to import.
            is_damage = isinstance(problem, (*_DAMAGE, RuntimeError, OSError, OverflowError))
            if not (is_damage or type(problem).__name__ == "PanicException"):
                raise
            hint = "open it in a spreadsheet program, and save it as xlsx or CSV"
            raise Place(self._file).error("this is not a readable xlsx workbook", hint) from None

    def _refuse_a_bomb(self, size: int) -> None:
        unpacked = sum(each.file_size for each in self._archive.infolist())
        if unpacked > min(limits.UNPACKED_BYTES, max(limits.PACKING_RATIO * size, 16 * limits.MEGABYTE)):
            cause = f"this workbook unpacks to {unpacked // limits.MEGABYTE:,} MB, which is too large"
            raise Place(self._file).error(cause, "save the sheets that are needed as CSV")
        # zipfile stops at a part's declared size, so a part that lies about it fails here.
        if self._archive.testzip():
            raise zipfile.BadZipFile

    def _elements(self, part: str, tag: str) -> list[ElementTree.Element]:
        return ElementTree.fromstring(self._archive.read(part)).findall(tag)

    def _sheet_parts(self) -> dict[str, str]:
        targets = {
            each.get("Id"): each.get("Target", "")
            for each in self._elements("xl/_rels/workbook.xml.rels", "*")
        }
        parts = {}
        for sheet in self._elements("xl/workbook.xml", "{*}sheets/*"):
            target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), None)]
            parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
        if len(parts) > limits.SHEETS:
            raise Place(self._file).error(f"this workbook has more than {limits.SHEETS} sheets")
        return parts

    def _telling_formats(self) -> dict[bytes, str]:
        """By style, the formats that change what a number means: percentages, and leading zeros."""
        if "xl/styles.xml" not in self._archive.namelist():
            return {}
        codes = {
            each.get("numFmtId"): each.get("formatCode", "")
            for each in self._elements("xl/styles.xml", "{*}numFmts/*")
        }
        codes |= dict.fromkeys(_BUILT_IN_PERCENTAGES, "%")
        formats = {}
        for number, style in enumerate(self._elements("xl/styles.xml", "{*}cellXfs/*")):
            code = _DECORATION.sub("", codes.get(style.get("numFmtId"), "")).partition(";")[0]
            if "%" in code or re.fullmatch("0{2,30}", code):
                formats[b"%d" % number] = code
        return formats

    @property
    def all_names(self) -> list[str]:
        return list(self._parts)

    def names(self, pattern: str | None) -> list[str]:
        """Hidden sheets are read only when they are named."""
        sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        if pattern is None:
            return [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        names, chosen = [each.name for each in sheets], set()
        # No sheet's name can hold a slash.
        for wanted in map(str.strip, pattern.split("/")):
            exact = [each for each in names if each.strip().lower() == wanted.lower()]
            found = exact or [each for each in names if fnmatchcase(each.strip().lower(), wanted.lower())]
            if not found:
                hint = "the sheets are " + ", ".join(names)
                raise Place(self._file).error(f"no sheet is named `{wanted}`", hint)
            chosen.update(found)
        return [each for each in names if each in chosen]

    def rows(self, name: str) -> Iterator[Row]:
        with self._readable():
            formats, errors = self._survey(name)
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None:
                return
            # A cell merged down a column gives its label to each row. By first row: its column and last row.
            merges: dict[int, dict[int, int]] = {}
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                if bottom > top and left < sheet.start[1] + sheet.width:
                    merges.setdefault(top, {})[left] = bottom
            merged_until: dict[int, int] = {}
            margin = [""] * sheet.start[1]
            above: list[str] = []
            for number, cells in enumerate(sheet.iter_rows()):
                if cells.count("") == len(cells) and number not in errors:
                    merged_until |= merges.get(number, {})
                    above = []
                    continue
                row = margin + [each if type(each) is str else _text(each) for each in cells]
                for column, code in formats.get(number, ()):
                    if 0 <= column - len(margin) < len(cells):
                        row[column] = _formatted(cells[column - len(margin)], code) or row[column]
                for column, error in errors.get(number, ()):
                    row += [""] * (column + 1 - len(row))
                    row[column] = error
                if merged_until and any(row):
                    merged_until = {column: last for column, last in merged_until.items() if last >= number}
                    for column in merged_until:
                        if column < min(len(above), len(row)):
                            row[column] = above[column]
                merged_until |= merges.get(number, {})
                above = row
                yield number + 1, row

    def _survey(self, name: str) -> tuple[ByRow, ByRow]:
        """The cells with a telling format, and those with an error. Refuses a sheet too large for memory."""
        xml = self._archive.read(self._parts[name])
        width = max((_column_number(each[:5]) + 1 for each in set(_WIDE_CELL.findall(xml))), default=26)
        height = max(map(int, _ROW.findall(xml) + _DEEP_CELL.findall(xml)), default=0)
        most = limits.SHEET_CELLS
        # Most of a large extent is empty only where a cell has strayed.
        if limits.SPARSE_SHEET_CELLS < width * height <= most and 50 * _values_in(xml) < width * height:
            filled = _FILLED_CELL.findall(xml)
            width = max(
                (_column_number(column) + 1 for column in {column for column, _ in filled}), default=0
            )
            height, most = max((int(row) for _, row in filled), default=0), limits.SPARSE_SHEET_CELLS
        if width > limits.COLUMNS or width * height > most:
            cause = f"its cells reach column {column_name(width - 1)} and row {height}, which is too far"
            raise Place(self._file, None, f"sheet `{name}`").error(cause, "delete the stray cells")
        formats: ByRow = {}
        if self._formats:
            styles = b"|".join(self._formats) if len(self._formats) < 50 else b"[0-9]+"
            for style, column, row in re.findall(
                rb'c(?=[^>]* s="(%b)")[^>]* r="([A-Z]{1,3})([0-9]+)"' % styles, xml
            ):
                if code := self._formats.get(style):
                    formats.setdefault(int(row) - 1, []).append((_column_number(column), code))
        return formats, self._errors(name, xml)

    def _errors(self, name: str, xml: bytes) -> ByRow:
        """The library gives a blank for each."""
        errors: ByRow = {}
        for attributes, text in _ERROR_CELL.findall(xml) if b't="e"' in xml or b"t='e'" in xml else ():
            error = text.decode(errors="replace") or "#VALUE!"
            if not (address := _ADDRESS.search(attributes)):
                raise Place(self._file, None, f"sheet `{name}`").error(f"a cell holds the error {error}")
            errors.setdefault(int(address[2]) - 1, []).append((_column_number(address[1]), error))
        return errors


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        text = f"{value:.15g}"
        # A fourth decimal shows that the point is no thousands separator.
        return text + "0" * (text[-4:-3] == "." and "e" not in text)
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def _formatted(value: Any, code: str) -> str | None:
    if type(value) not in (int, float):
        return None
    return f"{_text(value * 100.0)}%" if "%" in code else _text(value).zfill(len(code))
