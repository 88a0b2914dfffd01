"""Choosing the sequence in which a product is assembled."""
