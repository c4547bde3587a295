"""The examples in rule files: running them, and measuring how well they test the rules."""
