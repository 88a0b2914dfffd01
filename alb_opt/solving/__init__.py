"""The entry points: they choose the methods, run them and check the answer."""
