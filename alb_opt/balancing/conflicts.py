"""Naming a small set of rules that cannot all hold, in the user's ids."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from alb_opt.balancing.clauses import Clause, clauses_of, keeping, sentences
from alb_opt.balancing.declarations import Stage
from alb_opt.balancing.moves import forced_moves
from alb_opt.balancing.scheduler import schedule
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import AllowedStations, Constraints, SameStation
from alb_opt.core.grouping import merge_groups
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.scaling import scale

# The cheap cases are narrowed down within this time, however large the line.
_EVIDENT_SECONDS = 0.5
_FEW_LABELS = 8


def evident_conflict(line: Line, question: Question, problem: Problem | None = None) -> tuple[str, ...]:
    """On a straight line, a conflict that needs no solver to see, or nothing.

    That is a task or a group that is too long or breaks a constraint by itself; allowed stations that go against
    the precedences or the station count; or too few moves to relieve today's stations.
    """
    problem = problem or scale(line, question)
    if not _is_evident(problem):
        return ()
    return sentences(line, question, _narrowed(problem, clauses_of(problem), _is_evident, Budget(_EVIDENT_SECONDS)))


def explain_infeasibility(line: Line, question: Question, budget: Budget) -> tuple[str, ...]:
    """For a question that is proved infeasible, rules that are infeasible by themselves.

    Given the time, dropping any one of them would leave a balance. Without the time, the list is longer.
    """
    is_straight = question.shape == "straight"
    if is_straight and (conflict := evident_conflict(line, question)):
        return conflict
    problem = scale(line, question)
    prove = partial(schedule, choice="cp-sat", first=Stage.WHOLE_LINE if is_straight else Stage.FIRST_BALANCE)

    def is_refuted(relaxed: Problem) -> bool:
        if is_straight and _is_evident(relaxed):
            return True
        incumbent = Incumbent(relaxed, budget.clock)
        prove(relaxed, incumbent, budget.part(budget.remaining / 4, until=lambda: incumbent.balance is not None))
        return incumbent.infeasibility is not None

    return sentences(line, question, _narrowed(problem, clauses_of(problem), is_refuted, budget))


def _narrowed(
    problem: Problem, clauses: Sequence[Clause], is_refuted: Callable[[Problem], bool], budget: Budget
) -> list[Clause]:
    """Drop whole kinds of clause, then whole tasks, then single clauses: the early steps make the later ones cheap."""
    kept = list(clauses)
    labellings: tuple[Callable[[Clause], Sequence[Hashable]], ...] = (
        lambda clause: [clause.kind],
        lambda clause: clause.tasks,
        lambda clause: [clause],
    )
    for labels_of in labellings:
        kept = _dropping(kept, labels_of, lambda rest: is_refuted(keeping(problem, rest)), budget)
    return kept


def _dropping(
    kept: list[Clause],
    labels_of: Callable[[Clause], Sequence[Hashable]],
    is_refuted: Callable[[list[Clause]], bool],
    budget: Budget,
) -> list[Clause]:
    """Drop the clauses of a run of labels, in ever shorter runs, wherever the rest is still proved to conflict."""
    labels = list(dict.fromkeys(label for clause in kept for label in labels_of(clause)))
    run = len(labels) if len(labels) > _FEW_LABELS else 2
    while run > 1:
        run = (min(run, len(labels)) + 1) // 2
        start = 0
        while start < len(labels) and not budget.spent:
            dropped = set(labels[start : start + run])
            rest = [clause for clause in kept if dropped.isdisjoint(labels_of(clause))]
            if is_refuted(rest):
                kept, labels = rest, labels[:start] + labels[start + run :]
            else:
                start += run
    return kept


def _is_evident(problem: Problem) -> bool:
    merged = merge_groups(_with_pins_as_groups(problem)).problem
    stations = merged.station_range[1] if merged.station_range else None
    moves = merged.constraints.move_budget
    return (
        (merged.cycle is not None and max(map(max, merged.least_rows)) > merged.cycle)
        or merged.constraints.bar_a_task
        or None in _earliest_stations(merged)
        or (moves is not None and forced_moves(merged, moves, merged.cycle, stations) > moves.limit)
    )


def _with_pins_as_groups(problem: Problem) -> Problem:
    """Tasks that are fixed to the same station are a group in all but name."""
    implied = []
    for pins in problem.constraints.of_kind(AllowedStations):
        fixed: dict[frozenset[int], list[int]] = {}
        for task, stations in pins.stations.items():
            if len(stations) == 1:
                fixed.setdefault(stations, []).append(task)
        implied.append(SameStation(tuple(map(tuple, fixed.values())), wording=pins.wording))
    return replace(problem, constraints=Constraints([*problem.constraints, *implied])) if implied else problem


def _earliest_stations(problem: Problem) -> Iterator[int | None]:
    """Going by allowed stations and arcs alone. Ends with None at a task that has no station left."""
    end = problem.station_range[1] if problem.station_range else float("inf")
    earliest: dict[int, int] = {}
    for task in problem.precedence.order:
        least = max((earliest[before] for before in problem.precedence.predecessors[task]), default=0)
        station = min((k for k in problem.constraints.allowed.get(task, (least,)) if least <= k < end), default=None)
        yield station
        if station is None:
            return
        earliest[task] = station
