"""The 0-1 model of a straight line, and what the models of the other shapes of single loads must do differently."""

from collections.abc import Mapping, Sequence

from alb_opt.balancing.models.choices import station_choices
from alb_opt.balancing.models.line import LineModel
from alb_opt.balancing.models.objectives import fewest_stations, fit_cycle, keep_in_use, shortest_cycle, smoothest
from alb_opt.core.budget import Budget
from alb_opt.core.problem import Problem
from alb_opt.mip.program import Variable

Choices = Sequence[Sequence[int]]
"""Each task's stations, rising."""


class StraightModel(LineModel):
    """A binary for each task and station. A `count` is of what the layout counts: stations, or workers.

    Legs and copies follow from the stations, by `Layout.balance_of`, so an assignment stands for any balance.
    """

    extra_copies: Mapping[Variable, int] = {}
    """As a sum. Only parallel stations have any."""

    @staticmethod
    def choices(problem: Problem, cycle: int, count: int, budget: Budget) -> list[list[int]]:
        """Enough stations for the best balance within the count and the cycle time."""
        return station_choices(problem, cycle, count, budget)

    def minimise_count(self, cycle: int, bound: int) -> None:
        """Type 1, where it is known that `bound` cannot be beaten."""
        fewest_stations(self, self.problem.least_rows, cycle, bound)

    def minimise_cycle(self, count: int, shortest: int, longest: int) -> Variable:
        """Type 2. Returns the cycle time."""
        return shortest_cycle(self, shortest, longest)

    def keep_within(self, cycle: int, count: int) -> None:
        """Both are given, which leaves room for a cost."""
        fit_cycle(self, self.problem.least_rows, cycle)

    def minimise_cost(self, whole: Problem, first: int = 0) -> None:
        """The model may cover just a stretch of the `whole` line, from its station `first` on."""
        cost = whole.layout.cost
        assert cost and whole.cycle is not None and whole.station_range
        fewest, count = whole.station_range
        self.keep_within(whole.cycle, count)
        for earlier, most in cost.after:
            # The moves that came first are a constraint of the problem.
            if earlier.name == "extra copies":
                self.program.at_most(self.extra_copies, most, "extra_copies")
        if cost.name == "extra copies":
            self.program.minimise(self.extra_copies)
        elif cost.name == "moves":
            self.program.minimise(*self.moves())
        else:
            assert cost.name == "smoothing"
            # The mean load depends on the count, which the last station sets unless that many were asked for.
            if fewest < count and count - 1 - first in self.candidates:
                keep_in_use(self, count - 1 - first)
            smoothest(self, [sum(row) for row in whole.model_rows or whole.least_rows], count)
