"""Audits an in-force file, in bounded memory.

`source` streams its rows as text and `rows` parses them. `tabulation` evaluates the rules once for each
distinct cell of the `plans`, `judging` then looks each policy up, and `tally` sums up the results.
"""
