"""Keeps the cores busy."""
