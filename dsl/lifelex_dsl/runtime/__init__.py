"""Evaluates a law over all cells and years at once, and judges by it."""
