"""Lines whose times are only estimates: the frontier of α, and the alternatives."""
