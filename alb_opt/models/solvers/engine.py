"""What a back end is given, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from alb_opt.core.budget import Budget
from alb_opt.models.solvers.program import Program, Values

POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Job:
    """A program with small numbers only, no empty row and no constant in its objective."""

    program: Program
    budget: Budget
    hint: Values | None
    on_solution: Callable[[Values], None]
    on_bound: Callable[[int], None]
    """Both callbacks are called on the thread that runs the job."""
    hasty: bool = False


class Ending(NamedTuple):
    complete: bool
    """Whether the search ran to its end: the last solution is optimal, or there is none."""
    warm_started: bool
