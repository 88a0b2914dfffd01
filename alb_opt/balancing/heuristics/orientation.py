"""A line as seen from its start or from its end, with what the priority rules read off it."""

from bisect import bisect_right
from functools import cached_property

from alb_opt.core.problem import Problem
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.petri.net import PetriNet
from alb_opt.petri.token_game import firing_sequence

NO_DEADLINE = MAX_STATIONS
# Positional weights cost tasks² × binary digits. Past this they are summed from the times' leading digits.
_WEIGHING_WORK = 18 * 10**9


class Orientation:
    """The problem has no groups. Seen from the end, every arc of the net and of the precedences is turned round."""

    def __init__(self, problem: Problem, net: PetriNet, backward: bool = False) -> None:
        self.problem = problem
        self.times = problem.least_times
        self.backward = backward
        self.precedence = problem.precedence.reversed if backward else problem.precedence
        self._forward_net = net

    @property
    def net(self) -> PetriNet:
        return self._forward_net.reversed if self.backward else self._forward_net

    @cached_property
    def tails(self) -> list[int]:
        """Each task's positional weight: its own time plus that of all tasks behind it."""
        dropped = max(0, max(self.times).bit_length() - _WEIGHING_WORK // len(self.times) ** 2)
        weights = self.precedence.positional_weights([time >> dropped for time in self.times])
        return [max(time, weight << dropped) for time, weight in zip(self.times, weights, strict=True)]

    @cached_property
    def opposite(self) -> "Orientation":
        """The same line from its other end."""
        other = Orientation(self.problem, self._forward_net, not self.backward)
        other.opposite = self
        return other

    @cached_property
    def firing_sequence(self) -> list[int]:
        """Always that of the net run forwards."""
        return firing_sequence(self._forward_net, self.times)

    @cached_property
    def deadlines(self) -> dict[int, int]:
        """The last station that its own and its followers' allowed stations leave a task; −1 if they leave none."""
        allowed, station_range = self.problem.constraints.allowed, self.problem.station_range
        deadlines: dict[int, int] = {}
        for task in reversed(self.precedence.order) if allowed else ():
            after = self.precedence.successors[task]
            last = min((deadlines[later] for later in after if later in deadlines), default=NO_DEADLINE)
            if task in allowed:
                stations = [-1, *sorted(allowed[task])]
                last = min(last, station_range[1] - 1) if station_range else last
                last = stations[bisect_right(stations, last) - 1]
            if last != NO_DEADLINE:
                deadlines[task] = last
        return deadlines
