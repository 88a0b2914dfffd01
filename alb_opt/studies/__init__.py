"""Comparing methods over many lines."""
