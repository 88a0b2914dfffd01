"""The best balances among all that a graph of markings holds, by branch and bound."""

from typing import NamedTuple

from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.precedence import members
from alb_opt.fuzzy_times.shortlist import KEYS, Figures, Key, Shortlist
from alb_opt.fuzzy_times.solving.markings import Layers, Marking, Step

TIE_EFFORT = 100_000
"""Balances that tie on the ranked figure can be countless. So many steps are spent on telling them apart."""


class _Segment(NamedTuple):
    """Some stations in a row. Where several ways lead through them, each figure is the best of any way."""

    stations: int
    overflow: int
    least_total: int
    """The least sum of the stations' levels, and next the greatest. The bound on the scatter needs both."""
    total: int
    scatter: int
    worst: int


class _Path(NamedTuple):
    step: Step
    before: "_Path | None"


def rank(layers: Layers, shortlist: Shortlist, budget: Budget) -> bool:
    """Fill the shortlist. Says whether it is proved to hold the best.

    A backward pass bounds each figure from every marking to the end. A depth-first search then follows the steps with
    the best bounds first, and leaves any that cannot beat the shortlist's last entry.
    """
    empty = _Segment(0, 0, 0, 0, 0, shortlist.grader.one)
    ahead = dict.fromkeys(layers[-1], empty)
    for layer in reversed(layers[:-1]):
        for marking in layer:
            if budget.spent:
                return False
            ahead[marking] = _best_ahead(marking, ahead, with_scatter=shortlist.rank_by == "variance")
    key_of = KEYS[shortlist.rank_by]
    time_for_ties = budget.part(budget.remaining / 2)
    steps_taken = 0
    stack: list[tuple[Key, Marking, _Segment, _Path | None]] = [((0, 0), start, empty, None) for start in layers[0]]
    while stack:
        key, marking, behind, path = stack.pop()
        ties_matter = steps_taken < TIE_EFFORT and not time_for_ties.spent
        if path is not None and _beaten(key, shortlist.threshold, ties_matter=ties_matter):
            continue
        if budget.spent:
            return False
        if not marking.steps:
            shortlist.offer(_assignment(shortlist, path, behind.stations))
        branches = []
        for step in marking.steps:
            further = _joined(behind, _alone(step))
            optimistic = _joined(further, ahead[step.target])
            figures = Figures(optimistic.overflow, optimistic.total, optimistic.scatter, optimistic.worst)
            branches.append((key_of(figures), step.target, further, _Path(step, path)))
        steps_taken += len(branches)
        stack.extend(sorted(branches, key=lambda branch: branch[0], reverse=True))
    return True


def _beaten(key: Key, threshold: Key | None, *, ties_matter: bool) -> bool:
    if threshold is None:
        return False
    return key >= threshold if ties_matter else key[0] >= threshold[0]


def _alone(step: Step) -> _Segment:
    return _Segment(1, step.overflow, step.level, step.level, 0, step.level)


def _joined(first: _Segment, second: _Segment) -> _Segment:
    if not first.stations or not second.stations:
        return first if first.stations else second
    # The scatter of the whole is that within each part, plus that between the parts' means. Each part's mean is known
    # only to lie in a range, so the gap between the two ranges stands for the difference. That, and rounding down,
    # keep the result a lower bound.
    one, other = first.stations, second.stations
    first_above = other * first.least_total - one * second.total
    second_above = one * second.least_total - other * first.total
    gap = max(0, first_above, second_above)
    within = (one + other) * (other * first.scatter + one * second.scatter)
    scatter = (within + gap * gap) // (one * other)
    return _Segment(
        one + other,
        first.overflow + second.overflow,
        first.least_total + second.least_total,
        first.total + second.total,
        scatter,
        min(first.worst, second.worst),
    )


def _best_ahead(marking: Marking, ahead: dict[Marking, _Segment], *, with_scatter: bool) -> _Segment:
    """The best of each figure over all ways from the marking to the end.

    The scatter takes longer to compute than all the rest. Unless it is ranked by, zero stands in as its lower bound.
    """
    ways = [(step, ahead[step.target]) for step in marking.steps]
    return _Segment(
        stations=ways[0][1].stations + 1,
        overflow=min(step.overflow + rest.overflow for step, rest in ways),
        least_total=min(step.level + rest.least_total for step, rest in ways) if with_scatter else 0,
        total=max(step.level + rest.total for step, rest in ways),
        scatter=min(_joined(_alone(step), rest).scatter for step, rest in ways) if with_scatter else 0,
        worst=max(min(step.level, rest.worst) for step, rest in ways),
    )


def _assignment(shortlist: Shortlist, path: _Path | None, stations: int) -> Assignment:
    _, merged = shortlist.fuzzy.merged
    assignment = [0] * merged.problem.size
    while path is not None:
        stations -= 1
        for task in members(path.step.tasks):
            assignment[task] = stations
        path = path.before
    return merged.expand(assignment)
