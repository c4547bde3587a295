"""The rules as a manual, and their own examples as tests."""
