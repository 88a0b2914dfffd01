"""The figures of a balance, in exact arithmetic."""

from fractions import Fraction

from alb_opt.checking.balance import Balance
from alb_opt.core.question import Question
from alb_opt.core.station import load_of
from alb_opt.core.timing import Timing


def cycle_time_of(question: Question, times: Timing, stations: Balance) -> Fraction:
    """The cycle time that was asked for, or else the shortest that the balance holds."""
    if question.cycle_time is not None:
        return question.cycle_time
    return max(load_of(tasks, row) for row in times.binding.values() for tasks in stations)


def objective_of(question: Question, station_count: int, cycle_time: Fraction) -> Fraction:
    """m, c or m·c."""
    if question.type == "1":
        return Fraction(station_count)
    return cycle_time * (station_count if question.type == "E" else 1)


def psi_of(times: Timing, stations: Balance) -> Fraction:
    """Thomopoulos's ψ: how far each model's loads lie from its mean load, summed over stations and models."""
    total = Fraction(0)
    for row in times.by_model.values() or [times.mean]:
        loads = [load_of(tasks, row) for tasks in stations]
        mean = sum(loads, Fraction(0)) / len(loads)
        total += sum(abs(load - mean) for load in loads)
    return total
