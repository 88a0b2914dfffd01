"""Naming a small set of rules that cannot all hold, in the user's ids."""

from collections.abc import Callable, Iterator, Sequence

from alb_opt.core.budget import Budget
from alb_opt.core.grouping import merge_groups
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.scaling import scale
from alb_opt.solving.clauses import Clause, clauses_of, keeping, sentences

# The cheap cases are narrowed down within this time, however large the line.
_EVIDENT_SECONDS = 0.5


def evident_conflict(line: Line, question: Question) -> tuple[str, ...]:
    """A conflict that needs no solver to see, or nothing.

    That is a group that is too long, has no common zone or station, or holds tasks that must be apart, or allowed
    stations that go against the precedences or the station count.
    """
    problem = scale(line, question)
    if not _is_evident(problem):
        return ()
    return sentences(line, question, _narrowed(problem, clauses_of(problem), _is_evident, Budget(_EVIDENT_SECONDS)))


def explain_infeasibility(line: Line, question: Question, budget: Budget) -> tuple[str, ...]:
    """For a question that is proved infeasible, rules that are infeasible by themselves.

    Given the time, dropping any one of them would leave a balance. Without the time, the list is longer.
    """
    if conflict := evident_conflict(line, question):
        return conflict
    problem = scale(line, question)

    def is_refuted(relaxed: Problem) -> bool:
        return _is_evident(relaxed) or _is_proved_infeasible(relaxed, budget.part(budget.remaining / 4))

    return sentences(line, question, _narrowed(problem, clauses_of(problem), is_refuted, budget))


def _narrowed(
    problem: Problem, clauses: Sequence[Clause], is_refuted: Callable[[Problem], bool], budget: Budget
) -> list[Clause]:
    """Drop runs of clauses, in ever shorter runs, wherever the rest is still proved to conflict."""
    kept = list(clauses)
    run = len(kept)
    while run > 1:
        run = (min(run, len(kept)) + 1) // 2
        start = 0
        while start < len(kept) and not budget.spent:
            rest = kept[:start] + kept[start + run :]
            if is_refuted(keeping(problem, rest)):
                kept = rest
            else:
                start += run
    return kept


def _is_proved_infeasible(problem: Problem, budget: Budget) -> bool:
    from alb_opt.models.exact import solve_exactly

    incumbent = Incumbent(problem, budget.clock)
    solve_exactly(problem, incumbent, budget.part(until=lambda: incumbent.assignment is not None), "cp-sat")
    return incumbent.infeasibility is not None


def _is_evident(problem: Problem) -> bool:
    merged = merge_groups(problem).problem
    rules = merged.rules
    return (
        (merged.cycle is not None and max(map(max, merged.rows)) > merged.cycle)
        or not all(rules.zones.values())
        or any(one == other for one, other in rules.apart)
        or None in _earliest_stations(merged)
    )


def _earliest_stations(problem: Problem) -> Iterator[int | None]:
    """Going by allowed stations and arcs alone. Ends with None at a task that has no station left."""
    end = problem.station_range[1] if problem.station_range else float("inf")
    earliest: dict[int, int] = {}
    for task in problem.precedence.order:
        least = max((earliest[before] for before in problem.precedence.predecessors[task]), default=0)
        station = min((k for k in problem.rules.allowed.get(task, (least,)) if least <= k < end), default=None)
        yield station
        if station is None:
            return
        earliest[task] = station
