"""The options that belong to no rule: what is sought, which times count, and how long to run."""

from typing import TYPE_CHECKING

from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT
from alb_opt.core.exact import shown
from alb_opt.core.options import Fact, Option
from alb_opt.core.sizes import MAX_STATIONS

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

CYCLE_TIME = Option(
    "cycle_time",
    "number",
    help="The cycle time, such as 20, 0.3, 215/4 or 1.5min.",
    help_in={"service": "The takt. By default the line's own."},
    commands=("solve", "check", "bound", "export", "fuzzy"),  # A sweep takes a range of them.
    noun="the cycle time",
    metavar="C",
    least=None,  # `Question` asks for more than zero.
    summary=False,
)
STATIONS = Option(
    "stations",
    "range",
    help="Seek the shortest cycle on M stations, or the least stations × cycle on A to B.",
    help_in={"service": "In place of a takt: a number for the shortest cycle, or a range such as `[3, 6]` or `3..6`."},
    commands=("solve", "bound", "export"),
    noun="the number of stations",
    metavar="M|A..B",
    least=1,
    most=MAX_STATIONS,
    summary=False,
)
DEMANDS = Option(
    "demands",
    "number",
    per_name=True,
    help="Units of each model. By default the line's own.",
    noun="the demand",
    least=None,  # `checked_demands` holds them against the line's models.
    summary=False,
)
TAKT = Option(
    "takt",
    "number",
    help="Where the cycle time is planned at a share of the takt: that takt. It binds nothing.",
    commands=(),  # It comes with a `PlannedCycleTime`.
    summary=False,
)
GOAL_OPTIONS = (CYCLE_TIME, TAKT, STATIONS, DEMANDS)
"""The command and the page lay these out by hand, since a cycle time may also be given as time over demand."""


def _level(line: "Line", question: "Question") -> Fact:
    if question.alpha is None:
        return "Estimated times", ""
    return "Estimated times", f"At α = {shown(question.alpha)} ({question.ramp})"


ALPHA = Option(
    "alpha",
    "number",
    help="Level of estimated times: 0 is min, 1 is max.",
    commands=("solve", "check", "bound", "export", "sweep"),
    metavar="A",
    most=1,
    label="Level α, from 0 (short times) to 1 (longest)",
    placeholder="from 0 (hopeful) to 1 (longest times)",
    applies_with="min",
    summary=_level,
)
RAMP = Option(
    "ramp",
    "choice",
    choices=("necessity", "possibility"),
    default="necessity",
    help="necessity (likely to max, the default) or possibility (min to likely).",
    help_in={"service": "Whether α runs from likely to max, or from min to likely."},
    noun="the ramp",
    metavar="NAME",
    summary=False,
)
SMOOTH = Option(
    "smooth",
    "switch",
    help="Then even out the loads.",
    commands=("solve", "sweep"),
    label="Even out the work between stations",
    excluded_by=("layout", "workers_per_station", "parallel"),
    summary=False,
)

# These bear on the run and not on the question. `Budget.start` validates them.
TIME_LIMIT = Option(
    "time_limit",
    "float",
    default=DEFAULT_TIME_LIMIT,
    help="Seconds to spend.",
    help_in={"service": "Seconds, up to the cap in /v1/limits."},
    metavar="S",
)
THREADS = Option(
    "threads",
    "whole",
    help="By default one a core, up to 8.",
    help_in={"service": "By default one a core, up to the cap in /v1/limits."},
    least=1,
)
SEED = Option("seed", "whole", default=0, help="For random choices.", most=2**31 - 1)
MEMORY_LIMIT = Option("memory_limit", "float", default=DEFAULT_MEMORY_LIMIT, help="Gigabytes to use.", metavar="GB")
