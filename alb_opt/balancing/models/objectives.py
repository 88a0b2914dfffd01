"""The load rows of the 0-1 model, and what it can minimise."""

from collections.abc import Sequence
from itertools import pairwise

from alb_opt.balancing.models.line import LineModel
from alb_opt.core.balance import Assignment
from alb_opt.mip.program import Variable, evaluate

Rows = Sequence[Sequence[int]]


def fit_cycle(model: LineModel, rows: Rows, cycle: int) -> None:
    """Every station holds a given cycle time."""
    for times in rows:
        for station in model.candidates:
            model.program.at_most(model.load(times, station), cycle, "load")


def fewest_stations(model: LineModel, rows: Rows, cycle: int, bound: int) -> None:
    """Type 1. The paper's final task of no time is written as a binary for each station: does the line reach it?"""
    program = model.program
    reaches = {station: _reaches(model, station) for station in model.candidates if station >= bound}
    for times in rows:
        for station in model.candidates:
            load = model.load(times, station)
            if station in reaches:
                program.at_most(load | {reaches[station]: -cycle}, 0, "load")
            else:
                program.at_most(load, cycle, "load")
    for station, reached in reaches.items():
        for task, variable in model.candidates[station].items():
            if not model.problem.precedence.successors[task]:
                program.at_most({variable: 1, reached: -1}, 0, "final")
    for earlier, later in pairwise(reaches.values()):
        program.at_most({later: 1, earlier: -1}, 0, "final")
    most = max(bound, max(reaches, default=0) + 1)
    count = model.helper(bound, most, "stations", lambda assignment, _: max(bound, max(assignment) + 1))
    steps = {reaches[station]: previous - station for previous, station in pairwise([bound - 1, *reaches])}
    program.equal(steps | {count: 1}, bound, "bound")
    program.minimise({count: 1})


def _reaches(model: LineModel, station: int) -> Variable:
    note = f"the line reaches station {station + 1}"
    return model.helper(0, 1, "reaches", lambda assignment, _: int(max(assignment) >= station), note)


def shortest_cycle(model: LineModel, bound: int, longest: int) -> Variable:
    """Type 2: the cycle time is a variable, from the bound up."""
    problem = model.problem
    cycle = model.helper(bound, longest, "cycle", lambda assignment, _: max(bound, problem.longest_load(assignment)))
    for times in problem.least_rows:
        for station in model.candidates:
            model.program.at_most(model.load(times, station) | {cycle: -1}, 0, "load")
    model.program.minimise({cycle: 1})
    return cycle


def least_product(model: LineModel, cycle: Variable, fewest: int, most: int) -> None:
    """Type E in one model, after `shortest_cycle`: each station that the line reaches costs one cycle time."""
    program = model.program
    costs = {cycle: fewest}
    longest = program.upper[cycle]
    later_stations = [station for station in model.candidates if fewest <= station < most]
    reaches = {station: _reaches(model, station) for station in later_stations}
    for earlier, later in pairwise(reaches.values()):
        program.at_most({later: 1, earlier: -1}, 0, "final")

    def share(reached: Variable) -> Variable:
        return model.helper(0, longest, "share", lambda _, values: values[cycle] * values[reached])

    for previous, station in pairwise([fewest - 1, *reaches]):
        for variable in model.candidates[station].values():
            program.at_most({variable: 1, reaches[station]: -1}, 0, "final")
        paid = share(reaches[station])
        program.at_most({cycle: 1, paid: -1, reaches[station]: longest}, longest, "share")
        costs[paid] = station - previous
    program.minimise(costs)


def keep_in_use(model: LineModel, station: int) -> None:
    model.program.at_least(dict.fromkeys(model.candidates.get(station, {}).values(), 1), 1, "in_use")


def smoothest(model: LineModel, totals: Sequence[int], stations: int) -> None:
    """Thomopoulos's ψ on a line of so many stations, whose models have these total times.

    Loads above and below a mean cancel, so the objective counts only those above, times the station count to keep
    it whole: it is ψ · stations / 2. The model may cover just a stretch of that line.
    """
    problem = model.problem
    excesses = [
        _excess(model, model.load(times, station), total, stations)
        for times, total in zip(problem.model_rows or problem.least_rows, totals, strict=True)
        for station in model.candidates
    ]
    model.program.minimise(dict.fromkeys(excesses, 1))


def _excess(model: LineModel, load: dict[Variable, int], total: int, stations: int) -> Variable:
    def derive(_: Assignment, values: list[int]) -> int:
        return max(0, stations * evaluate(load, values) - total)

    excess = model.helper(0, max(0, stations * sum(load.values()) - total), "above_mean", derive)
    model.program.at_most({x: stations * time for x, time in load.items()} | {excess: -1}, total, "above_mean")
    mean, remainder = divmod(total, stations)
    if remainder:
        # Loads are whole, so the first one above the mean already exceeds it by this much.
        step = stations - remainder
        model.program.at_most({x: step * time for x, time in load.items()} | {excess: -1}, step * mean, "above_mean")
    return excess
