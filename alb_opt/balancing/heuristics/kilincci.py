"""Kılınççı's two heuristics on the line's Petri net.

Reachability fires, of the enabled transitions, the one that leaves the least idle time: Kılınççı (2004), "A Petri net
approach for solving simple assembly line balancing problem", DEÜ Mühendislik Fakültesi Fen ve Mühendislik Dergisi 6(2),
1-15. FSb fills the stations from the last one, reading the timed net's firing sequence backwards: Kılınççı, "Petri
net-based algorithm for maximizing production rate in assembly lines", doi:10.17341/gazimmfd.514759.
"""

from alb_opt.balancing.heuristics.filling import Picker, Strategy, Trial
from alb_opt.balancing.heuristics.front import Front
from alb_opt.balancing.heuristics.orientation import Orientation
from alb_opt.balancing.heuristics.priorities import task_time


def least_idle(front: Front, tasks: list[int]) -> int:
    """Higher, the less idle time the tasks leave in the open station."""
    return sum(front.orientation.times[task] for task in tasks) - front.idle


def _longest_then_latest(orientation: Orientation, trial: Trial) -> list[int]:
    priorities = [time * len(orientation.times) for time in orientation.times]
    for position, task in enumerate(orientation.firing_sequence):
        priorities[task] += position
    return priorities


def _last_of_sequence(front: Front) -> Picker:
    """The sequence's last task if it fits, else the enabled task that leaves the least idle time."""
    sequence = list(front.orientation.firing_sequence)

    def pick() -> list[int]:
        while front.is_assigned(sequence[-1]):
            sequence.pop()
        return sequence[-1:] if front.can_take(sequence[-1]) else front.best()

    return pick


# Within one station, the longest task that fits is the one that leaves the least idle time.
REACHABILITY = Strategy(task_time, urgency=least_idle)
FIRING_SEQUENCE = Strategy(_longest_then_latest, _last_of_sequence)
