"""The steps of a sweep in words, for the terminal, the report and the notebook alike."""

from collections.abc import Iterator
from dataclasses import replace

from alb_opt.core.advice import Advice
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.units import rounded_down, rounded_up, with_unit
from alb_opt.report.advice import room_for_a_long_task
from alb_opt.sweeps.result import Sweep, SweepStep


def step_table(sweep: Sweep, unit: str | None) -> list[list[str]]:
    """A header, and a row for each step. What is counted comes first."""
    columns = {sweep.question.counted.capitalize(): [str(step.count) for step in sweep.steps]}
    if sweep.question.most_workers > 1:
        other = "stations" if sweep.question.counted == "workers" else "workers"
        columns[other.capitalize()] = [str(getattr(step, other)) for step in sweep.steps]
    columns["Shortest cycle time"] = [step_time(step, unit) for step in sweep.steps]
    columns["Efficiency"] = [f"{step.efficiency:.1%}" for step in sweep.steps]
    if sweep.question.fewest_moves or sweep.question.max_moves is not None:
        columns["Tasks moved"] = [_moves(step) for step in sweep.steps]
    columns["Proof"] = [standing(step, unit) for step in sweep.steps]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _moves(step: SweepStep) -> str:
    """The column Proof speaks only of the cycle time."""
    bounds = [one.lower_bound for one in step.result.refinements if one.goal == "moves" and one.status != "optimal"]
    return f"{len(step.result.moves)}" + (f" (bound {shown(bounds[0])})" if bounds else "")


def standing(step: SweepStep, unit: str | None) -> str:
    if step.status == "optimal":
        return "proved"
    return f"none below {with_unit(rounded_down(step.lower_bound), unit)}"


def step_time(step: SweepStep, unit: str | None) -> str:
    return with_unit(rounded_up(step.cycle_time), unit)


def step_name(sweep: Sweep, step: SweepStep) -> str:
    """Such as "5 stations"."""
    return f"{step.count:,} {sweep.question.counted.removesuffix('s' if step.count == 1 else '')}"


def sweep_advice(line: Line, sweep: Sweep) -> Iterator[Advice]:
    """Extra workers make no staircase."""
    ways = room_for_a_long_task(line, replace(sweep.question, cycle_time=sweep.cycle_times[0]))
    return (way for way in ways if way.option == "parallel")
