"""The heuristics by name. A new one is a `Strategy` and a line in `_STRATEGIES`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from alb_opt.balancing.heuristics import priorities
from alb_opt.balancing.heuristics.cycle_search import search_cycle
from alb_opt.balancing.heuristics.filling import Direction, Outcome, Strategy, Trial, supported_by
from alb_opt.balancing.heuristics.hoffmann import HOFFMANN
from alb_opt.balancing.heuristics.kilincci import FIRING_SEQUENCE, REACHABILITY
from alb_opt.balancing.heuristics.run import Run
from alb_opt.balancing.heuristics.sparing import sparing_forms
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import WorkerBudget
from alb_opt.core.errors import InputError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

_EVERY_WAY: tuple[Direction, ...] = ("forward", "backward", "both")
# The first direction goes by the bare name, the others by name-direction.
_STRATEGIES: dict[str, tuple[Strategy, tuple[Direction, ...]]] = {
    "reachability": (REACHABILITY, _EVERY_WAY),
    "fsb": (FIRING_SEQUENCE, ("backward",)),
    "hoffmann": (HOFFMANN, _EVERY_WAY),
    "rpw": (priorities.POSITIONAL_WEIGHT, _EVERY_WAY),
    "followers": (priorities.MOST_FOLLOWERS, _EVERY_WAY),
    "time-latest": (priorities.TIME_OVER_LATEST, _EVERY_WAY),
    "time-slack": (priorities.TIME_OVER_SLACK, _EVERY_WAY),
    "time-slack-assignable": (priorities.TIME_OVER_SLACK_AND_CHOICE, ("both",)),
}
# The cycle-time search keeps to the paper's small rises until its failed passes have covered this many tasks.
_PATIENCE_IN_TASKS = 20_000


@dataclass(frozen=True)
class Heuristic:
    """A method for types 1, 2 and E. It offers what it finds, proves nothing, and may find nothing."""

    name: str
    strategy: Strategy
    direction: Direction

    def __call__(self, problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
        if refused := problem.constraints.beyond(supported_by(self.direction) | {WorkerBudget}):
            raise InputError(f"the method {self.name} cannot honour {' or '.join(refused)}; use auto, cbc or cp-sat")
        run = Run(problem, incumbent, budget, self.name)
        attempt = partial(self._attempt, run)
        if problem.cycle is not None:
            attempt(Trial(problem.cycle))
            return
        for opening in run.openings():
            search_cycle(attempt, opening, run.budget, min(64, _PATIENCE_IN_TASKS // problem.size))

    def _attempt(self, run: Run, trial: Trial) -> Outcome:
        """A pass that takes too many machines is made again, with the same priorities and ever more sparingly."""
        outcome = run.attempt(self.strategy, self.direction, trial)
        if outcome.assignment is None and run.problem.constraints.worker_budgets:
            for strategy in sparing_forms(self.strategy):
                if (spared := run.attempt(strategy, self.direction, trial)).assignment is not None:
                    return spared
        return outcome


HEURISTICS: dict[str, Callable[[Problem, Incumbent, Budget], None]] = {
    heuristic.name: heuristic
    for name, (strategy, directions) in _STRATEGIES.items()
    for heuristic in (Heuristic(name if way == directions[0] else f"{name}-{way}", strategy, way) for way in directions)
}
