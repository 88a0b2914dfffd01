"""The 0-1 models of lines that are not straight."""
