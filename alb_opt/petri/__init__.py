"""Petri nets of lines and of products."""
