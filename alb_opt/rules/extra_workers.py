"""A task that is longer than the cycle time is shared between as many workers as it needs."""

from typing import TYPE_CHECKING

from alb_opt.core.errors import InputError
from alb_opt.core.options import Fact, Option
from alb_opt.core.phrases import task_named
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question


def _validate(line: "Line", question: "Question") -> None:
    if question.workers is not None and (shared := question.extra_workers_by_task(line)):
        raise InputError(
            "extra workers do not combine with a number of workers, as those on task "
            f"{task_named(line, next(iter(shared)))} would come on top of the {question.workers}; "
            "allow parallel stations instead, whose workers are counted"
        )


def extra_head_count(line: "Line", question: "Question") -> int:
    """The workers that long tasks add to those that the engines count. Raises InputError if the balance decides that.

    At a given cycle time, a shared task takes over half of it, so no two meet and their extra workers add up.
    At a parallel station, each copy would need them all.
    """
    extra = question.extra_workers_by_task(line) if question["head_count"] else {}
    if extra and question.shape == "parallel" and question.counted == "workers":
        task = max(extra, key=extra.__getitem__)
        raise InputError(
            f"task {task_named(line, task)} needs {extra[task] + 1} workers, and the fewest workers cannot be found "
            "with extra workers at parallel stations; allow that many parallel stations, or use extra workers alone"
        )
    return sum(extra.values())


def _summary(line: "Line", question: "Question") -> Fact:
    is_used = question.extra_workers_by_task(line)
    return "Long tasks", "Shared by several workers; times are per worker" if is_used else ""


EXTRA_WORKERS = Option(
    "extra_workers",
    "switch",
    help="Share a task longer than the cycle between workers.",
    help_in={"fuzzy": "Share a task that is too long at α = 0 between workers."},
    label="Put extra workers on tasks that are too long",
    summary=_summary,
    folded=True,
)
HEAD_COUNT = Option(
    "head_count",
    "switch",
    help="A count of workers includes the extra ones, and parallel stations are used before them. "
    "Results of releases before 2.0 lack this.",
    commands=(),
    summary=False,
)

RULE = Rule("extra_workers", options=(EXTRA_WORKERS, HEAD_COUNT), validate=_validate)
