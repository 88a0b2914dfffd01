"""Choosing a product's assembly sequence."""
