"""Retraces an evaluation for one cell, as an explanation or as spreadsheet formulas."""
