"""A program that belongs to no solver, and the CBC and CP-SAT back ends that solve it."""
