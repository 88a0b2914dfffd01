"""The charts of a balance, one to a file."""
