"""Re-checking a result, with no solver."""
