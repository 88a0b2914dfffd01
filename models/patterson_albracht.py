"""The Patterson–Albracht 0-1 model on Bowman's line: build it, solve it on both solvers, print the figures."""

from alb_opt import Line
from alb_opt.balancing.models.choices import station_choices
from alb_opt.balancing.models.line import LineModel
from alb_opt.balancing.models.objectives import fewest_stations, shortest_cycle
from alb_opt.core.budget import Budget
from alb_opt.core.problem import station_loads
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.mip.backends import SOLVERS, solve_program

BOWMAN = Line.from_dicts(
    {1: 11, 2: 17, 3: 9, 4: 5, 5: 8, 6: 12, 7: 10, 8: 3},
    {2: [1], 3: [2], 4: [2], 5: [3], 6: [3, 4], 7: [5], 8: [6]},
)


def type_1(cycle: int, most_stations: int) -> LineModel:
    problem = scale(BOWMAN, ask(BOWMAN, cycle_time=cycle))
    model = LineModel(problem, station_choices(problem, cycle, most_stations, Budget()))
    fewest_stations(model, problem.least_rows, cycle, bound=1)
    return model


def type_2(stations: int, longest_cycle: int) -> LineModel:
    problem = scale(BOWMAN, ask(BOWMAN, stations=stations))
    model = LineModel(problem, station_choices(problem, longest_cycle, stations, Budget()))
    shortest_cycle(model, problem.least_cycle(stations), longest_cycle)
    return model


def show(title: str, model: LineModel) -> None:
    ids, program = model.problem.ids, model.program
    windows = (f"{task}: {min(places) + 1}-{max(places) + 1}" for task, places in zip(ids, model.places, strict=True))
    print(f"{title}\n  station windows  {', '.join(windows)}")
    print(f"  {sum(map(len, model.places))} task binaries, {len(program.lower)} variables, {len(program.rows)} rows")
    for solver in SOLVERS:
        outcome = solve_program(program, solver, Budget.start(time_limit=60, threads=1))
        assignment = model.assignment(outcome.values)
        loads = station_loads(model.problem.least_times, assignment)
        stations = [
            " ".join(task for task, at in zip(ids, assignment, strict=True) if at == k) for k in range(len(loads))
        ]
        efficiency = sum(loads) / (len(loads) * (model.problem.cycle or max(loads)))
        balance = " ".join(f"[{tasks}]" for tasks in stations)
        print(f"  {solver:6} {outcome.status} at {outcome.objective}: {balance}, efficiency {efficiency:.4f}")


if __name__ == "__main__":
    show("Fewest stations for a cycle time of 20", type_1(cycle=20, most_stations=6))
    show("Shortest cycle time on 4 stations", type_2(stations=4, longest_cycle=25))
