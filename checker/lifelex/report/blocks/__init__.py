"""The reports on a block of policies in force: its audit, and its reserves."""
