"""Hoffmann's heuristic: enumerate the loads of the open station, and take the one with the least idle time.

Hoffmann (1963), "Assembly line balancing with a precedence matrix", Management Science 9(4), 551-562.
"""

from collections.abc import Callable, Sequence
from functools import partial

from alb_opt.balancing.heuristics.filling import Picker, Strategy, Trial
from alb_opt.balancing.heuristics.front import Front
from alb_opt.balancing.heuristics.kilincci import least_idle
from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.balancing.heuristics.priorities import task_time

_MOST_STEPS_PER_STATION = 5_000


def hoffmann(steps_per_pass: int, priorities: Callable[[Orientation, Trial], Sequence[float]] = task_time) -> Strategy:
    """The stations share the steps equally. Long tasks are tried first, which saves short ones for later gaps."""

    def picker(front: Front) -> Picker:
        stations = 1 + sum(front.orientation.times) // (front.cycle or 1)
        return partial(_next_tasks, front, min(_MOST_STEPS_PER_STATION, steps_per_pass // stations))

    return Strategy(priorities, picker, least_idle)


def _next_tasks(front: Front, steps: int) -> list[int]:
    return front.best() if front.due else fullest_load(front, steps)


def fullest_load(front: Front, steps: int) -> list[int]:
    """The tasks that fill the open station best, among the loads met depth-first within so many steps.

    A task that has been tried is left out of the later branches beside it, so that each load comes up once.
    """
    candidates, room = front.assignable, front.room
    if not candidates:
        return []
    tasks, positions, after = front.ranking.tasks, front.ranking.positions, front.ranking.after
    successors, missing, unassigned = front.orientation.precedence.successors, front.game.missing, front.unassigned
    best: list[int] = []
    least = room[0] + sum(room[2]) + 1
    load, trail, taken = [], [], 0
    while True:
        while candidates:
            position = candidates.bit_length() - 1
            candidates ^= 1 << position
            task = tasks[position]
            if (left := after(room, task)) is None:
                continue
            taken += 1
            load.append(task)
            trail.append((candidates, room))
            for later in successors[task]:
                missing[later] -= 1
                if not missing[later]:
                    candidates |= 1 << positions[later] & unassigned
            room = left
            candidates &= room[1]
        if (idle := room[0] + sum(room[2])) < least:
            best, least = load.copy(), idle
        # Giving up unwinds the whole trail, which leaves the token game as it was.
        finished = not least or taken >= steps
        while load and (finished or not candidates):
            for later in successors[load.pop()]:
                missing[later] += 1
            candidates, room = trail.pop()
        if finished or not candidates:
            front.steps += taken
            return best


HOFFMANN = hoffmann(100_000)
