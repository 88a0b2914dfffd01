"""The scheduling model for two-sided lines, and for several workers at a station."""
