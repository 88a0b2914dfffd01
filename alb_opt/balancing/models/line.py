"""The Patterson–Albracht 0-1 model: a binary for each task and each station in its window.

This file holds the rows that every balance must keep, one function a family. `objectives` adds what is minimised.

Patterson and Albracht (1975), "Assembly-line balancing: zero-one programming with Fibonacci search", Operations
Research 23(1), 166-172.
"""

from collections.abc import Callable, Iterator, Sequence

from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import (
    AllowedStations,
    Capacity,
    CommonLabel,
    ConflictingPairs,
    Constraint,
    Kinds,
    LabelLimit,
    MoveBudget,
    WorkerBudget,
)
from alb_opt.core.problem import Problem
from alb_opt.mip.program import Program, Values, Variable, require_room

Derivation = Callable[[Assignment, list[int]], int]
"""A helper variable's value in a balance, given the values of the variables made before it."""


class LineModel:
    """The problem has no groups: `merge_groups` has made each one a task. `choices` holds each task's stations."""

    def __init__(self, problem: Problem, choices: Sequence[Sequence[int]], budget: Budget | None = None) -> None:
        problem.constraints.require(SUPPORTED, "the 0-1 model")
        if budget is not None:
            require_room(sum(map(len, choices)) * (len(problem.least_rows) + 5), budget)
        self.problem = problem
        self.program = Program(budget)
        self.places: list[dict[int, Variable]] = [{} for _ in choices]
        """By task, its binary for each station."""
        self.candidates: dict[int, dict[int, Variable]] = {}
        """By station, the binary of each task that may stand there."""
        # Station by station, since solvers break ties in branching by the order of the variables.
        for station, task in sorted((station, task) for task, stations in enumerate(choices) for station in stations):
            variable = self.program.binary("x", f"station {station + 1} has task {problem.ids[task]}")
            self.places[task][station] = self.candidates.setdefault(station, {})[task] = variable
        self._derivations: dict[Variable, Derivation] = {}
        for add_family in (_one_station_each, _precedences, *_ROWS_FOR.values()):
            add_family(self)

    def helper(self, lower: int, upper: int, family: str, derive: Derivation, note: str = "") -> Variable:
        """A variable whose value follows from the balance, so that a warm start can be complete."""
        variable = self.program.integer(lower, upper, family, note)
        self._derivations[variable] = derive
        return variable

    def load(self, times: Sequence[int], station: int) -> dict[Variable, int]:
        return {variable: times[task] for task, variable in self.candidates.get(station, {}).items() if times[task]}

    def moves(self) -> tuple[list[tuple[Variable, int]], int]:
        """The number of tasks away from today's station, as terms and a constant."""
        budget = self.problem.constraints.move_budget
        homes = [(task, home) for task, homes in budget.homes.items() for home in homes] if budget else []
        return [(self.places[task][home], -1) for task, home in homes if home in self.places[task]], len(homes)

    def values(self, assignment: Assignment) -> Values:
        values = [0] * len(self.program.lower)
        for places, station in zip(self.places, assignment, strict=True):
            if station in places:
                values[places[station]] = 1
        for variable, derive in self._derivations.items():
            values[variable] = derive(assignment, values)
        return tuple(values)

    def assignment(self, values: Values) -> Assignment:
        return tuple(next(station for station, x in places.items() if values[x]) for places in self.places)


def _one_station_each(model: LineModel) -> None:
    for places in model.places:
        model.program.equal(dict.fromkeys(places.values(), 1), 1, "assigned")


def _precedences(model: LineModel) -> None:
    """A task is done by a station only if its predecessors are.

    The paper has one row an arc, Σ j·x_kj ≤ Σ j·x_ij. That row is the sum of these, and far weaker.
    """
    done: dict[int, dict[int, Variable]] = {}
    for before, after in _arcs_in_doubt(model):
        for task in {before, after} - done.keys():
            done[task] = _done_by(model, task)
        earlier = None
        for station in sorted(done[before].keys() | done[after].keys()):
            earlier = done[before].get(station, earlier)
            if station >= max(model.places[before]):
                break
            if station in done[after]:
                terms = {done[after][station]: 1} | ({} if earlier is None else {earlier: -1})
                model.program.at_most(terms, 0, "precedence")


def _done_by(model: LineModel, task: int) -> dict[int, Variable]:
    """For each of the task's stations, a binary that says whether it stands there or earlier."""

    def done_by(station: int) -> Variable:
        return model.helper(0, 1, "done", lambda assignment, _: int(assignment[task] <= station))

    done: dict[int, Variable] = {}
    previous = None
    for station, variable in model.places[task].items():
        done[station] = variable if previous is None else done_by(station)
        if previous is not None:
            model.program.equal({previous: 1, variable: 1, done[station]: -1}, 0, "done")
        previous = done[station]
    return done


def _arcs_in_doubt(model: LineModel) -> Iterator[tuple[int, int]]:
    """The arcs that neither other arcs nor the windows already enforce."""
    precedence, places = model.problem.precedence, model.places
    for before, successors in enumerate(precedence.successors):
        implied = 0
        for after in successors:
            implied |= precedence.followers[after]
        for after in successors:
            if (
                not implied >> after & 1
                and places[before]
                and places[after]
                and max(places[before]) > min(places[after])
            ):
                yield before, after


def _common_labels(model: LineModel) -> None:
    for constraint in model.problem.constraints.of_kind(CommonLabel):
        for station in model.candidates:
            _label_of_station(model, constraint, station)


def _label_of_station(model: LineModel, constraint: CommonLabel, station: int) -> None:
    """A station has at most one label, and takes a labelled task only if that label is one of the task's."""
    labels, family = constraint.labels, constraint.wording.rule
    labelled = {task: variable for task, variable in model.candidates[station].items() if task in labels}
    if not labelled or frozenset.intersection(*(labels[task] for task in labelled)):
        return

    def has(label: str) -> Variable:
        def derive(_: Assignment, values: list[int]) -> int:
            here = [labels[task] for task, variable in labelled.items() if values[variable]]
            return int(bool(here) and label == min(frozenset.intersection(*here), default=None))

        return model.helper(0, 1, family, derive, f"station {station + 1} lies in {family} {label}")

    flags = {label: has(label) for label in sorted({label for task in labelled for label in labels[task]})}
    model.program.at_most(dict.fromkeys(flags.values(), 1), 1, f"one_{family}")
    for task, variable in labelled.items():
        model.program.at_most({variable: 1} | {flags[label]: -1 for label in sorted(labels[task])}, 0, family)


def _capacities(model: LineModel) -> None:
    for capacity in model.problem.constraints.of_kind(Capacity):
        weights = [capacity.weights.get(task, 0) for task in range(model.problem.size)]
        for station in model.candidates:
            terms = model.load(weights, station)
            if sum(terms.values()) > capacity.limit:
                model.program.at_most(terms, capacity.limit, capacity.wording.rule)


def _label_limits(model: LineModel) -> None:
    for constraint in model.problem.constraints.of_kind(LabelLimit):
        for station in model.candidates:
            _labels_at_station(model, constraint, station)


def _labels_at_station(model: LineModel, constraint: LabelLimit, station: int) -> None:
    """A binary for each label that a task may bring to the station, of which only so many are set."""
    family = constraint.wording.rule
    bringers: dict[str, list[Variable]] = {}
    for task, variable in model.candidates[station].items():
        for label in sorted(constraint.labels.get(task, ())):
            bringers.setdefault(label, []).append(variable)
    if len(bringers) <= constraint.limit:
        return

    def has(label: str) -> Variable:
        def derive(_: Assignment, values: list[int]) -> int:
            return max(values[variable] for variable in bringers[label])

        return model.helper(0, 1, family, derive, f"station {station + 1} has {label}")

    flags = {label: has(label) for label in bringers}
    model.program.at_most(dict.fromkeys(flags.values(), 1), constraint.limit, family)
    for label, variables in bringers.items():
        for variable in variables:
            model.program.at_most({variable: 1, flags[label]: -1}, 0, family)


def _conflicting_pairs(model: LineModel) -> None:
    for constraint in model.problem.constraints.of_kind(ConflictingPairs):
        for one, other in constraint.pairs:
            for station, variable in model.places[one].items():
                if station in model.places[other]:
                    both = [(variable, 1), (model.places[other][station], 1)]
                    model.program.at_most(both, 1, constraint.wording.rule)


def _move_budget(model: LineModel) -> None:
    if budget := model.problem.constraints.move_budget:
        terms, constant = model.moves()
        model.program.at_most(terms, budget.limit - constant, "moves")


def _worker_budgets(model: LineModel) -> None:
    for budget in model.problem.constraints.worker_budgets:
        holders = [holder(model, budget, station) for station in model.candidates]
        model.program.at_most({flag: 1 for flag in holders if flag is not None}, budget.limit, budget.wording.rule)


def holder(model: LineModel, budget: WorkerBudget, station: int) -> Variable | None:
    """A binary that is set if the station holds one of the budget's tasks. None if it cannot hold any."""
    users = [variable for task, variable in model.candidates[station].items() if task in budget.tasks]
    if not users:
        return None
    family = budget.wording.rule
    flag = model.helper(0, 1, family, lambda _, values: max(values[variable] for variable in users))
    for variable in users:
        model.program.at_most({variable: 1, flag: -1}, 0, family)
    return flag


# Allowed stations need no rows: a task has binaries for those stations only.
_ROWS_FOR: dict[type[Constraint], Callable[[LineModel], None]] = {
    CommonLabel: _common_labels,
    Capacity: _capacities,
    LabelLimit: _label_limits,
    ConflictingPairs: _conflicting_pairs,
    MoveBudget: _move_budget,
    WorkerBudget: _worker_budgets,
}
SUPPORTED: Kinds = frozenset({*_ROWS_FOR, AllowedStations})
