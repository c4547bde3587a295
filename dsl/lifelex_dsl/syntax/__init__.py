"""Reads a folder of rule files into syntax trees."""
