"""The names by which `solving` still imports the search of these shapes."""

from alb_opt.search.engine import search as search_shape
from alb_opt.search.kernel.fitting import SUPPORTED
from alb_opt.search.shapes.extra_copies import search_extra_copies

__all__ = ["SUPPORTED", "search_extra_copies", "search_shape"]
