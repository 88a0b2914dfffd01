"""The charts and the files."""
