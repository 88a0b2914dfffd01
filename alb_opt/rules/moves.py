"""Rebalancing: few tasks leave the stations where they stand today."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.constraints import Constraint, MoveBudget, Part, Wording
from alb_opt.core.errors import InputError
from alb_opt.core.options import Fact, Option
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.core.station_labels import label_of
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question


def _summary(line: "Line", question: "Question") -> Fact:
    return "Moves allowed", "" if question.max_moves is None else f"At most {question.max_moves}"


MAX_MOVES = Option(
    "max_moves",
    "whole",
    help="Move at most N tasks from the file's station column.",
    help_in={
        "fuzzy": "No balance moves more than N tasks from today's.",
        "service": "Move at most so many tasks from today's stations.",
    },
    commands=("solve", "check", "export", "fuzzy", "sweep"),
    noun="the number of moves",
    most=MAX_TASKS,
    label="Move at most",
    placeholder="any number of tasks",
    applies_with="station",
    summary=_summary,
    folded=True,
)
FEWEST_MOVES = Option(
    "fewest_moves",
    "switch",
    help="Then move as few tasks as the best objective allows.",
    commands=("solve", "sweep"),
    label="Move as few of today’s tasks as possible",
    applies_with="station",
    summary=False,
)


def rebalances(question: "Question") -> bool:
    return question.max_moves is not None or question.fewest_moves


def _validate(line: "Line", question: "Question") -> None:
    if rebalances(question) and all(task.station is None for task in line.tasks):
        raise InputError("rebalancing needs today's balance, but no task has a station")


def move_budget(line: "Line", limit: int) -> MoveBudget:
    """At most so many tasks leave today's stations."""

    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        tasks = [line.tasks[index] for (index,) in parts]
        places = {task.id: label_of(line.station_labels, task.station) for task in tasks if task.station}
        homes = in_prose([f"{task_named(line, task)} at station {label}" for task, label in places.items()])
        yield f"at most {limit} of these may move: {homes}"

    homes = {index: (task.station - 1,) for index, task in enumerate(line.tasks) if task.station is not None}
    return MoveBudget(homes, limit, wording=Wording("max_moves", "limits on moves", sentences))


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    if question.max_moves is not None:
        yield move_budget(line, question.max_moves)


RULE = Rule("moves", options=(MAX_MOVES, FEWEST_MOVES), validate=_validate, constraints=_constraints)
