"""The bound from pricing only loads that a real station could hold: convex ones that keep the constraints."""
