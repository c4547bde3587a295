"""Loads the rules, and gives them a product's facts and the functions that they may call."""
