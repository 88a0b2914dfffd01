"""The beam search for two-sided lines, and for several workers at a station."""
