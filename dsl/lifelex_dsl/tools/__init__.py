"""Helps to write, test and read rules."""
