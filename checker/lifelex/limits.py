"""Bounds on what users give, far above real use. docs/tables.md lists them."""

MEGABYTE = 2**20

SPEC_BYTES = 8 * MEGABYTE
SPEC_VALUES = 100_000
SPEC_DEPTH = 40
OLDEST = 150
BANDS = 20
CELLS = 10_000

TABLE_BYTES = 64 * MEGABYTE
TABLE_RATES = 3_000_000
TABLE_LINES = 2 * TABLE_RATES
# Titles and notes that differ, and all rows that are no part of a table.
NOTES = 10_000
OTHER_ROWS = 50_000
COLUMNS = 1_000
LINE_LENGTH = 100_000
UNPACKED_BYTES = 1024 * MEGABYTE
# Real workbooks pack about ten to one.
PACKING_RATIO = 150
SHEETS = 500
SHEET_CELLS = 30_000_000
# Of a sheet that is nearly empty. Its whole extent is held in memory.
SPARSE_SHEET_CELLS = 5_000_000

# A select table of 150 ages and years has a quarter as many.
XML_TAGS = 200_000

POLICIES = 100_000_000
PLANS = 4_000
SCENARIOS = 20_000
