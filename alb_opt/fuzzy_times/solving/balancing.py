"""The whole picture for a line whose times are only estimates."""

import time
from dataclasses import replace

from alb_opt.balancing.answer import answer
from alb_opt.balancing.results import result_of
from alb_opt.balancing.screening import overlong_reason
from alb_opt.balancing.translating import offer_starts
from alb_opt.checking.results import require_true
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.exact import whole
from alb_opt.core.failures import callers_own
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.question import Question
from alb_opt.core.result import Result
from alb_opt.core.scaling import scale
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.result import MAX_ALTERNATIVES, RANKINGS, FuzzyResult, Ranking
from alb_opt.fuzzy_times.solving.alternatives import Alternatives, best_alternatives
from alb_opt.fuzzy_times.solving.fewest import fewest_stations
from alb_opt.fuzzy_times.solving.frontier import FrontierSearch
from alb_opt.fuzzy_times.solving.results import Scorer, alternative_scores, frontier_notes, frontier_points
from alb_opt.fuzzy_times.staircase import Staircase

FRONTIER_SHARE = 0.75
"""The frontier's share of the time that is left once the fewest stations are found. The alternatives get the rest."""
MAX_LISTED_TASKS = 250_000
"""Over all alternatives."""
GRACE = 0.5
"""Seconds for checking a long line's balances once the time is up or the run is stopped."""
_UNLISTED = "There was no time to check all the alternatives that were found; a longer time limit lists more."


def fuzzy_answer(
    line: Line, question: Question, best: int, rank_by: RankBy, budget: Budget, progress: ProgressCallback | None
) -> FuzzyResult:
    """`fuzzy` for a question that is already validated, at α = 0."""
    if question.shape != "straight":
        raise InputError("the fuzzy frontier is for straight lines; for another shape, solve at one alpha")
    best = whole(best, "the number of alternatives", 1, min(MAX_ALTERNATIVES, MAX_LISTED_TASKS // len(line.tasks)))
    if rank_by not in RANKINGS:
        raise InputError(f"alternatives cannot be ranked by {rank_by!r}; choose from {', '.join(RANKINGS)}")
    incumbent = Incumbent(scale(line, question), budget.clock, callers_own(progress))
    problem = FuzzyProblem.of(line, question)
    if reason := overlong_reason(line, question, incumbent.problem):
        incumbent.declare_infeasible(f"even at α = 0, {reason}", "certificate")
    else:
        offer_starts(line, question, incumbent, None, today=True)
        fewest_stations(problem, incumbent, budget)
    if incumbent.assignment is None:
        result = FuzzyResult.extending(_without_balance(line, question, incumbent, budget), ranking=Ranking(rank_by))
    else:
        result = _whole_picture(line, question, problem, incumbent, rank_by, best, budget)
    return replace(result, seconds=round(budget.clock.elapsed(), 4))


def _without_balance(line: Line, question: Question, incumbent: Incumbent, budget: Budget) -> Result:
    if incumbent.infeasibility and not incumbent.problem.is_plain and incumbent.infeasibility.kind != "certificate":
        # The ordinary path names the rules that clash.
        explained = answer(line, question, "auto", budget)
        if explained.status == "infeasible":
            return explained
    return _ordinary_result(line, question, incumbent, None, budget)


def _whole_picture(
    line: Line,
    question: Question,
    problem: FuzzyProblem,
    incumbent: Incumbent,
    rank_by: RankBy,
    best: int,
    budget: Budget,
) -> FuzzyResult:
    assert incumbent.assignment is not None
    stairs, score = Staircase(problem, incumbent.assignment), Scorer(line, question, problem)
    began = time.monotonic()
    score(incumbent.assignment, stairs.counts[0])
    # Keep time back for checking the answer: the check just timed, once for each alternative and frontier point. The
    # frontier is about as long as the stations that the spreads fill, and is doubled here to allow for idle time.
    balances = best + 10 + 2 * sum(problem.spreads) // problem.cycle
    reserve = min(balances * (time.monotonic() - began), budget.remaining / 3)
    alternatives = _explore(stairs, incumbent, rank_by, best, budget.part(budget.remaining - reserve))
    incumbent.offer(alternatives.best[0], "frontier")
    grace = Budget(GRACE + (0 if budget.stopped else budget.remaining))
    result = _ordinary_result(line, question, incumbent, alternatives.best[0], budget)
    scores = alternative_scores(alternatives, score, grace)
    frontier = frontier_points(stairs, score, grace)
    unlisted = [_UNLISTED] if len(scores) < len(alternatives.best) else []
    return FuzzyResult.extending(
        result,
        frontier=frontier,
        alternatives=scores,
        ranking=replace(alternatives.ranking, proved=min(alternatives.ranking.proved, len(scores))),
        alternative_count=alternatives.total,
        count_capped=alternatives.capped,
        notes=(*result.notes, *unlisted, *frontier_notes(line, stairs, len(frontier))),
    )


def _explore(stairs: Staircase, incumbent: Incumbent, rank_by: RankBy, best: int, budget: Budget) -> Alternatives:
    """The frontier, then the alternatives; time that they leave goes back to whatever is not proved."""
    frontier = FrontierSearch(stairs, budget.seed, incumbent.tell)
    share = budget.part(FRONTIER_SHARE * budget.remaining)
    frontier.run_cheap_steps(share)
    frontier.refine(share)
    incumbent.offer(stairs.balance(stairs.counts[0]), "frontier")
    incumbent.tell("", "alternatives")
    alternatives = best_alternatives(stairs, rank_by, best, budget)
    for assignment in alternatives.best:
        stairs.offer(assignment)
    if not incumbent.settled() and not budget.spent:
        fewest_stations(stairs.fuzzy, incumbent, budget, share=0.3 if stairs.open_counts() else 0.8)
        stairs.offer(incumbent.assignment or alternatives.best[0])
    if stairs.counts[0] == alternatives.stations:
        frontier.refine(budget)
    if stairs.counts[0] < alternatives.stations:
        # A station was saved after all, so the alternatives are for the wrong count.
        return _explore(stairs, incumbent, rank_by, best, budget)
    return alternatives


def _ordinary_result(
    line: Line, question: Question, incumbent: Incumbent, assignment: Assignment | None, budget: Budget
) -> Result:
    result = result_of(line, question, incumbent, assignment, "auto", budget)
    require_true(line, result, "the answer")
    return result
