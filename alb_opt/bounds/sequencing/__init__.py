"""The Lagrangian dual of assembly sequencing."""
