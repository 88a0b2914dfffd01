"""Turning refuted pairs of a station count and a cycle time into a bound on the objective."""

from alb_opt.core.exact import ceil_div
from alb_opt.core.problem import Problem


class Floors:
    """Starts from what needs no proof: the total time and the longest task."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.cycles: dict[int, int] = {}
        """For types 2 and E, the shortest cycle not yet refuted on each station count."""
        total = max(map(sum, problem.least_rows))
        per_count = problem.layout.cycles_per_count
        if problem.layout.cost:
            self.bound = 0
        elif problem.station_range is None:
            self.bound = max(1, ceil_div(total, (problem.cycle or 1) * per_count))
        else:
            fewest, most = problem.station_range
            longest = ceil_div(max(map(max, problem.least_rows)), problem.layout.most_copies)
            self.cycles = {count: max(longest, ceil_div(total, count * per_count)) for count in range(fewest, most + 1)}
            self.bound = self._least_objective()

    def reaches(self, stations: int, cycle: int) -> bool:
        """Whether the refutation says at least as much as is known for its station count."""
        if self._problem.cycle is not None:
            return cycle >= self._problem.cycle and stations + 1 >= self.bound
        return stations in self.cycles and cycle + 1 >= self.cycles[stations]

    def refute(self, stations: int, cycle: int) -> bool:
        """Says whether this was news."""
        assert not self._problem.layout.cost, "a count says nothing of a cost"
        if self._problem.cycle is not None:
            news = cycle >= self._problem.cycle and stations >= self.bound
            self.bound = stations + 1 if news else self.bound
            return news
        raised = [count for count, floor in self.cycles.items() if count <= stations and floor <= cycle]
        self.cycles.update(dict.fromkeys(raised, cycle + 1))
        self.bound = self._least_objective()
        return bool(raised)

    def _least_objective(self) -> int:
        return min(cycle * (count if self._problem.type == "E" else 1) for count, cycle in self.cycles.items())
