"""The search for U-lines and for parallel stations."""
