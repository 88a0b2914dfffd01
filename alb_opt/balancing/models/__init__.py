"""The 0-1 formulations, and the CBC and CP-SAT back ends."""
