"""Calling functions in processes of their own, so that a crash, an endless loop or a hoard costs one call."""
