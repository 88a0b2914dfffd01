"""The alb-opt command."""
