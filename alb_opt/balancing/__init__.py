"""Balancing a line: a portfolio of methods, their scheduler, and the engines that they run."""
