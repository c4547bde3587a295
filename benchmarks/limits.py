"""Measures how soon, and in how much memory, files at or past a limit are read or refused. Needs Linux."""

import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import xlsxwriter

from lifelex.files.words import RISK_CLASSES, SEXES
from lifelex.installation import shipped
from trial import sized

MEGABYTE = 2**20
SPEC = (
    "name: Limits\nplan: whole_life\njurisdiction: ME\nissue_date: 1995-07-01\nsex: male\nissue_age: 35\n"
    "premiums: 20\nnonforfeiture: {table: 1980 CSO, interest: 5%}\n"
)
EXTRACT = "policy_id,plan,issue_date,issue_age,sex,risk_class,face_amount"
POLICY = "1,WL,1990-03-15,35,M,NS,50000"


def repeated(text: str, megabytes: float) -> str:
    return text * sized(int(megabytes * MEGABYTE) // len(text))


def numbered(pattern: str, count: int) -> str:
    return "".join(pattern.replace("#", str(each)) for each in range(sized(count)))


def rates(count: int, start: str = "") -> str:
    return "".join(f"{start}{each // 150},{each % 150 + 1},{each / 100}\n" for each in range(sized(count)))


def every_cell() -> str:
    return "".join(rates(22_500, f"{sex},{each},") for sex in SEXES for each in RISK_CLASSES)


def workbook(rows: str = "", after: str = "", header: str = "year,value", first: str = "1,0") -> bytes:
    """A sheet of one rate, with more XML among its rows or after them."""
    plain, packed = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(plain, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate((header, first)):
            sheet.write_row(number, 0, row.split(","))
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", f"{rows}</sheetData>{after}".encode()))
    return packed.getvalue()


def merged(pattern: str, count: int) -> str:
    ranges = "".join(f'<mergeCell ref="{pattern.format(each + 3)}"/>' for each in range(sized(count)))
    return f"<mergeCells>{ranges}</mergeCells>"


def cells(column: str, first: int, count: int) -> str:
    rows = range(first, first + sized(count))
    return "".join(f'<row r="{n}"><c r="{column}{n}"><v>1</v></c></row>' for n in rows)


Make = Callable[[], str | bytes]
SPECS: dict[str, Make] = {
    "a YAML list of 6 MB": lambda: f"cash_values: [{repeated('1,', 6)}1]",
    "a block list of 6 MB": lambda: "cash_values:\n" + repeated("- 1\n", 6),
    "a list just within the limit": lambda: f"cash_values: [{'1,' * sized(99_000)}1]",
    "7 MB of keys": lambda: numbered("k#: 1\n", 600_000),
    "keys just within the limit": lambda: numbered("k#: 1\n", 99_000),
    "one number of 7 MB": lambda: "cash_values: " + repeated("1", 7),
    "6 MB of brackets": lambda: "cash_values: " + repeated("[", 6),
}
TABLES: dict[str, Make] = {
    "20 MB of repeated rates": lambda: "year,value\n" + repeated("1,2\n", 20),
    "60 MB of repeated rates": lambda: "year,value\n" + repeated("1,2\n", 60),
    "20 MB of rates that all differ": lambda: "year,value\n" + numbered("1,#\n", 2_200_000),
    "20 MB of a repeated grid": lambda: "Age,1,2,3,4,5,6,7\n" + repeated("35,1,1,1,1,1,1,1\n", 20),
    "20 MB of quoted rates": lambda: "year,value\n" + repeated('"1","2"\n', 20),
    "20 MB of repeated headers": lambda: repeated("year,value\n1,2\n", 20),
    "20 MB of a repeated table": lambda: repeated("issue_age,year,value\n" + rates(4000), 20),
    "360,000 rates, none repeated": lambda: "sex,risk_class,issue_age,year,value\n" + every_cell(),
    "5 MB of empty lines": lambda: "year,value\n" + repeated("\n", 5),
    "60 MB of empty lines": lambda: "year,value\n" + repeated("\n", 60),
    "60 MB of commas": lambda: "year,value\n" + repeated("," * 999 + "\n", 60),
    "20 MB of footnotes": lambda: (
        "year,value\n1,0\n" + numbered("* Note # on the rates, per the form\n", 500_000)
    ),
    "a header of 5,003 columns": lambda: "year,value,x" + numbered(",c#", 5000) + "\n1,2\n",
    "4,000 tall merged ranges": lambda: workbook(after=merged("A{}:B1048576", 4000)),
    "4,000 merged ranges over 50,000 rows": lambda: workbook(
        cells("A", 3, 50_000), merged("A{}:A60000", 4000)
    ),
    "a cell in a far corner": lambda: workbook(cells("Z", 1_048_576, 1)),
    "a cell far to the right": lambda: workbook(cells("ALL", 29_000, 1)),
}
EXTRACTS: dict[str, Make] = {
    "a header of 5,007 columns": lambda: EXTRACT + numbered(",c#", 5000) + f"\n{POLICY}\n",
    "4,000 tall merged ranges": lambda: workbook("", merged("A{}:B1048576", 4000), EXTRACT, POLICY),
    "a cell in a far corner": lambda: workbook(cells("Z", 1_048_576, 1), "", EXTRACT, POLICY),
    "20 MB of empty lines": lambda: f"{EXTRACT}\n{POLICY}\n" + repeated("\n", 20) + POLICY,
    "20 MB of footnotes": lambda: (
        f"{EXTRACT}\n{POLICY}\n" + numbered("* Note # on the policies above\n", 600_000)
    ),
}


def once(*arguments: object) -> tuple[float, float, str]:
    command = [sys.executable, "-m", "lifelex", *map(str, arguments)]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        error = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds, cause = time.perf_counter() - start, error.partition("error: ")[2].partition("\n")[0]
    assert os.waitstatus_to_exitcode(status) in (0, 1, 2, 3) and "Traceback" not in error, error
    return seconds, usage.ru_maxrss / 1024, cause


def measure(name: str, *arguments: object) -> None:
    seconds, memory, cause = statistics.median_low(once(*arguments) for _ in range(sized(3)))
    print(f"  {name:<40}{seconds:>6.1f} s{memory:>6.0f} MiB  {cause[:60] or 'read'}", flush=True)


def write(path: Path, make: Make) -> None:
    """In a process of its own, as a child's peak memory starts from its parent's."""
    if not (child := os.fork()):
        content = make()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        spec, table = Path(scratch) / "spec.yaml", Path(scratch) / "table"
        print("lifelex check, as a whole process (target 2 s and 1 GB)")
        spec.write_text(SPEC)
        measure("an ordinary spec", "check", spec)
        for name, make in SPECS.items():
            write(spec, lambda make=make: SPEC + make())
            measure(name, "check", spec)
        spec.write_text(SPEC + "cash_values: {file: table}")
        for name, make in TABLES.items():
            write(table, make)
            measure(name, "check", spec)
        spec.write_text(SPEC.replace("1980 CSO", "{file: table.xml}"))
        write(table.with_suffix(".xml"), lambda: f"<XTbML>{repeated('<Y>0.1</Y>', 60)}</XTbML>")
        measure("60 MB of XTbML", "check", spec)
        print("lifelex audit, as a whole process")
        audit = (
            "audit",
            table,
            "--plans",
            shipped("products") / "in-force/plans",
            "--valuation-date=2025-12-31",
        )
        for name, make in {"one policy": lambda: f"{EXTRACT}\n{POLICY}\n", **EXTRACTS}.items():
            write(table, make)
            measure(name, *audit)
