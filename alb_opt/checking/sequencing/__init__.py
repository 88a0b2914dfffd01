"""Checking assembly sequences and their certificates."""
