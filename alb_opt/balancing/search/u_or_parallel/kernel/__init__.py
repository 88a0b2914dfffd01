"""The compiled enumerator of loads for U-lines and parallel stations."""
