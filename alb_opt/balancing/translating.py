"""Between the engines' balances over task indices, and each station's work in the user's ids, a start included."""

from collections.abc import Sequence

from alb_opt.checking.balance import violations
from alb_opt.checking.given import GivenBalance, listed_stations, todays_balance, todays_work
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.balance import Assignment, Balance, Load, StationPlan
from alb_opt.core.errors import InputError
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.timing import timing
from alb_opt.core.work import SIDES, ScheduledTask, StationWork
from alb_opt.rules.moves import rebalances


def work_of(problem: Problem, question: Question, balance: Balance) -> list[StationWork]:
    def ids(tasks: Load) -> tuple[str, ...]:
        return tuple(problem.ids[task] for task in tasks)

    stations = []
    for station in balance.stations:
        if question.shape == "u":
            entry = ids(tuple(task for task in station.tasks if task not in station.exit_leg))
            leaving = ids(tuple(task for task in station.tasks if task in station.exit_leg))
            stations.append(StationWork(entry + leaving, legs={"entry": entry, "exit": leaving}))
        elif question.shape in ("two-sided", "shared"):
            workers = zip(_worker_names(question), station.loads, strict=True)
            schedule = tuple(ScheduledTask(task, worker) for worker, load in workers for task in ids(load))
            stations.append(StationWork(ids(station.tasks), schedule=schedule))
        else:
            copies = station.copies if question.shape == "parallel" else None
            stations.append(StationWork(ids(station.tasks), copies=copies))
    return stations


def without_gaps(line: Line, question: Question, problem: Problem, found: Balance | Assignment) -> Balance:
    """The balance with each empty station as far down the line as the pins and the moves from today allow."""
    balance = problem.as_balance(found)
    stations = list(balance.stations)
    if all(station.tasks for station in stations):
        return balance
    allowed = problem.constraints.allowed
    homes = [task.station if rebalances(question) else None for task in line.tasks]

    def may_go(tasks: Load, old: int, new: int) -> bool:
        """The number of moves is part of the answer, and stays."""
        moves = sum((homes[task] == old + 1) - (homes[task] == new + 1) for task in tasks)
        return not moves and all(new in allowed.get(task, (new,)) for task in tasks)

    first_free = 0
    for old, station in enumerate(balance.stations):
        if station.tasks:
            new = next(new for new in range(first_free, old + 1) if may_go(station.tasks, old, new))
            stations[old], stations[new] = stations[new], station
            first_free = new + 1
    # Those at the end stay if they were asked for, or if a second objective has counted them.
    is_counted = question.smooth or question.shape in ("two-sided", "shared")
    is_asked_for = question.type != "1" and question.counted == "stations"
    return Balance(tuple(stations if is_counted or is_asked_for else stations[:first_free]))


def balance_of(problem: Problem, shape: Shape, stations: Sequence[StationWork]) -> Balance:
    """Empty stations are added where the question asks for more."""
    question = shape.question
    index = {task: position for position, task in enumerate(problem.ids)}
    fewest = question.station_range[0] if question.station_range and question.counted == "stations" else 0
    plans = []
    for station in shape.completed([*stations, *[()] * (fewest - len(stations))]):
        by_worker = shape.loads(station)
        if station.legs:
            by_worker = {1: station.legs["entry"] + station.legs["exit"]}
        loads = tuple(tuple(index[task] for task in by_worker.get(name, ())) for name in _worker_names(question))
        exit_leg = frozenset(index[task] for task in station.legs["exit"]) if station.legs else frozenset()
        plans.append(StationPlan(loads, exit_leg, station.copies or 1))
    return Balance(tuple(plans))


def _worker_names(question: Question) -> Sequence[str | int]:
    if question.shape == "two-sided":
        return SIDES
    return range(1, (question.workers_per_station or 1) + 1)


def offer_starts(
    line: Line, question: Question, incumbent: Incumbent, initial: GivenBalance | None, *, today: bool
) -> None:
    """A given start must be valid. Today's stations are merely tried, as they are often the reason for solving."""
    has_today = today and all(task.station is not None for task in line.tasks)
    if initial is None and not has_today:
        return
    shape = shape_of(line, question, timing(line, question))
    if initial is not None:
        stations = listed_stations(line, initial, reorder=True)
        if broken := violations(line, question, stations, shape.times):
            raise InputError(f"the starting balance is not valid: {broken[0].message}")
        while not stations[-1].tasks:
            stations.pop()
        incumbent.offer(balance_of(incumbent.problem, shape, stations), "start")
    if has_today:
        stations = listed_stations(line, todays_balance(line))
        if question.shape != "straight" and not violations(line, question, stated := todays_work(line), shape.times):
            stations = stated
        incumbent.offer(balance_of(incumbent.problem, shape, stations), "today")
