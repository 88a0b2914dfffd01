"""The rules of a line, one a file. Whatever reads, writes or shows a column or an option takes it from these lists."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from alb_opt.core.columns import STATION
from alb_opt.core.general_options import ALPHA, GOAL_OPTIONS, RAMP, SMOOTH
from alb_opt.core.options import Command, Option
from alb_opt.rules.rule import Rule

# Tables, forms and help list the rules in this order. Any other comes after these, by its file's name.
_LEADING = ("zones", "groups", "apart", "allowed_stations", "every_model", "extra_workers", "moves", "shapes")


def _find_rules() -> tuple[Rule, ...]:
    """The `RULE` of every other file in this folder."""
    files = {path.stem for path in Path(__file__).parent.iterdir() if path.suffix == ".py"}
    others = sorted(files - {"__init__", "rule", *_LEADING})
    return tuple(import_module(f"{__name__}.{name}").RULE for name in (*_LEADING, *others))


RULES = _find_rules()
COLUMNS = (STATION, *(column for rule in RULES for column in rule.columns))
"""All that a task holds besides its id, name, times and predecessors."""
OPTIONS = (*GOAL_OPTIONS, ALPHA, RAMP, *(option for rule in RULES for option in rule.options), SMOOTH)
"""All that a question holds."""


def with_implied(options: Mapping[str, Any]) -> dict[str, Any]:
    """With the options that no command takes, since they follow from the others."""
    has_crews = options.get("layout") == "two-sided" or options.get("workers_per_station") or options.get("parallel")
    implied = {
        "takt": getattr(options.get("cycle_time"), "takt", None),
        "head_count": bool(options.get("extra_workers") and has_crews),
    }
    return {**options, **{name: value for name, value in implied.items() if options.get(name) is None}}


def options_of(command: Command) -> tuple[Option, ...]:
    return tuple(option for option in OPTIONS if command in option.commands)
