"""Gathers one jurisdiction's law, and checks its names, versions, types and dependencies."""
