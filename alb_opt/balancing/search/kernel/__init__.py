"""The part of the search that Numba compiles."""
