"""What to try next. It stands beside the verdict and never in it, since `verify` compares stored verdicts."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from alb_opt.core.advice import Advice
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.result import Result
from alb_opt.core.sizes import MAX_COPIES
from alb_opt.core.timing import timing
from alb_opt.rules.moves import rebalances
from alb_opt.rules.sides import unused_sides

if TYPE_CHECKING:
    from alb_opt.checking.assessment import Assessment

_UNEVEN = 0.1
"""Of the cycle time: the difference between two stations' loads from which smoothing is worth a mention."""


def advice(line: "Line", result: "Result") -> Iterator[Advice]:
    question = result.question
    if unused_sides(line, question):
        yield Advice("layout", "two-sided", "gives each station a left and a right worker")
    if result.status == "infeasible":
        yield from room_for_a_long_task(line, question)
    elif result.moves and not rebalances(question):
        moved = "1 task leaves" if len(result.moves) == 1 else f"{len(result.moves)} tasks leave"
        yield Advice("fewest_moves", True, f"moves as few as the best objective allows; now {moved} today's stations")
    elif question.shape == "straight" and not question.smooth and _is_uneven(line, result):
        yield Advice("smooth", True, "evens out the loads, and keeps the objective")


def check_advice(line: "Line", judged: "Assessment") -> Iterator[Advice]:
    yield from judged.advice
    if not judged.ok:
        yield from room_for_a_long_task(line, judged.question)


def room_for_a_long_task(line: "Line", question: "Question") -> Iterator[Advice]:
    """Only the ways that go with the question's shape."""
    if question.cycle_time is None:
        return
    longest = max(max(row.values()) for row in timing(line, question).binding.values())
    copies = -(-longest // question.cycle_time)
    if copies <= question.most_copies:
        return
    if question.shape != "parallel":
        yield Advice("extra_workers", True, "shares a task that is longer than the cycle time between several workers")
    if question.shape in ("straight", "parallel") and copies <= MAX_COPIES:
        yield Advice("parallel", copies, f"lets a station be built {copies} times, which gives the longest task room")


def _is_uneven(line: "Line", result: "Result") -> bool:
    """With today's stations in the file, the fewest moves matter more than even loads."""
    if not result.stations or any(task.station for task in line.tasks):
        return False
    loads = [station.load for station in result.stations]
    return max(loads) - min(loads) > _UNEVEN * (result.cycle_time or 0)
