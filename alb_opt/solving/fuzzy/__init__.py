"""Lines whose times are only estimates: the frontier of stations against α, and the best alternatives."""
