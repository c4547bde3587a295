"""Mortality tables, and the rates that a basis gives each life."""
