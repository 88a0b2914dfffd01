"""The open station at one end of a line that is being filled."""

from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.balancing.heuristics.ranking import Ranking
from alb_opt.petri.token_game import TokenGame


class Front:
    """Assigning a task fires its transition; the enabled transitions are the tasks that may come next."""

    def __init__(self, orientation: Orientation, ranking: Ranking, cycle: int) -> None:
        self.orientation = orientation
        self.ranking = ranking
        self.cycle = cycle
        self.game = TokenGame(orientation.net)
        self.enabled = ranking.set_of(self.game.enabled())
        self.unassigned = ranking.everything
        self.stations: list[list[int]] = [[]]
        """From this end inwards. The last is the open one."""
        self.room = ranking.empty_room(0, cycle)
        self.steps = 0
        """The work done here, in tasks tried."""

    @property
    def idle(self) -> int:
        return self.room[0]

    @property
    def assignable(self) -> int:
        return self.enabled & self.unassigned & self.room[1]

    @property
    def due(self) -> int:
        """The unassigned tasks that no later station may take."""
        return self.ranking.due_at.get(len(self.stations) - 1, 0) & self.unassigned

    def is_assigned(self, task: int) -> bool:
        return not self.unassigned >> self.ranking.positions[task] & 1

    def can_take(self, task: int) -> bool:
        position = self.ranking.positions[task]
        return bool(self.assignable >> position & 1) and self.ranking.after(self.room, task) is not None

    def best(self, among: int = -1) -> list[int]:
        """The assignable task of highest priority, if there is one. `among` narrows the choice to a set."""
        candidates = self.assignable & among
        while candidates:
            position = candidates.bit_length() - 1
            task = self.ranking.tasks[position]
            if self.ranking.after(self.room, task):
                return [task]
            candidates ^= 1 << position
        return []

    def take(self, task: int) -> None:
        """Put an enabled task into the open station. One that is too long leaves no room for more."""
        self.room = self.ranking.after(self.room, task) or (0, 0, *self.room[2:])
        self.stations[-1].append(task)
        positions = self.ranking.positions
        self.unassigned ^= 1 << positions[task]
        for later in self.game.fire(task):
            self.enabled |= 1 << positions[later]

    def forget(self, task: int) -> None:
        """The other end has taken the task."""
        self.unassigned ^= 1 << self.ranking.positions[task]

    def open_station(self) -> None:
        self.room = self.ranking.empty_room(len(self.stations), self.cycle)
        self.stations.append([])
