"""Bounds for lines that are not straight."""
