"""The functions that Python offers the rules, each with its types."""
