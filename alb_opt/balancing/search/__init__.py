"""The compiled search over markings."""
