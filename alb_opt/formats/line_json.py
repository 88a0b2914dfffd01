"""alb-opt's own JSON format for a line, under the names that the readers use."""

from alb_opt.core.line_json import LINE_FORMAT, is_own_format, line_from_dict, line_to_dict, task_keywords, task_to_dict

__all__ = ["LINE_FORMAT", "is_own_format", "line_from_dict", "line_to_dict", "task_keywords", "task_to_dict"]
