"""The name by which `solving` still imports the kernel's exercise."""

from alb_opt.search.shapes.searches import exercise

__all__ = ["exercise"]
