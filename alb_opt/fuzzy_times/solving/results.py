"""From the staircase and the alternatives to a result in which every balance has passed the checker."""

from collections.abc import Iterator

from alb_opt.balancing.results import station_lists
from alb_opt.checking.balance import violations
from alb_opt.checking.fuzzy_score import Scoring
from alb_opt.core.balance import Assignment
from alb_opt.core.budget import Budget
from alb_opt.core.errors import SolverError
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import FuzzyScore, shown_level
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.timing import timing
from alb_opt.fuzzy_times.problem import FuzzyProblem
from alb_opt.fuzzy_times.result import FrontierPoint
from alb_opt.fuzzy_times.solving.alternatives import Alternatives
from alb_opt.fuzzy_times.solving.splitting import split
from alb_opt.fuzzy_times.staircase import Staircase, ends_first

MOST_NAMED = 3
ALWAYS_CHECKED = 20_000
"""Balances that hold so many tasks in all are listed in full, however late it is."""


class Scorer:
    def __init__(self, line: Line, question: Question, fuzzy: FuzzyProblem) -> None:
        self._line, self._question, self._fuzzy = line, question, fuzzy
        self._timing, self._scoring = timing(line, question), Scoring(line, question)

    def __call__(self, assignment: Assignment, stations: int) -> FuzzyScore:
        """The checker's own score, which must agree with the solvers' integers."""
        balance = station_lists(self._fuzzy.low, assignment)
        balance += [[] for _ in range(stations - len(balance))]
        if broken := violations(self._line, self._question, balance, self._timing):
            raise SolverError(f"the checker refused a balance: {broken[0]}")
        score = self._scoring.score(balance)
        if score.worst_alpha != self._fuzzy.worst_level(assignment):
            raise SolverError("the checker found another α for a balance; please report this line")
        return score


def alternative_scores(alternatives: Alternatives, score: Scorer, budget: Budget) -> tuple[FuzzyScore, ...]:
    """The best first, and on a long line only as many as there is time to check."""
    scores: list[FuzzyScore] = []
    for assignment in alternatives.best:
        if scores and budget.spent and len(alternatives.best) * len(assignment) > ALWAYS_CHECKED:
            break
        scores.append(score(assignment, alternatives.stations))
    return tuple(scores)


def frontier_points(stairs: Staircase, score: Scorer, budget: Budget) -> tuple[FrontierPoint, ...]:
    """A point for each count. If a long line leaves no time to check them all, those listed are spread evenly."""
    if len(stairs.counts) * stairs.fuzzy.low.size <= ALWAYS_CHECKED:
        budget = Budget()
    balances = dict(_on_all_stations(stairs, budget.part(budget.remaining / 3)))
    points: list[FrontierPoint] = []
    for count in ends_first(stairs.counts):
        if len(points) >= 2 and budget.spent:
            break
        balance = score(balances.get(count) or stairs.balance(count), count)
        points.append(FrontierPoint(count, stairs.lower(count), stairs.upper(count), stairs.proof(count), balance))
    return tuple(sorted(points, key=lambda point: point.stations))


def _on_all_stations(stairs: Staircase, budget: Budget) -> Iterator[tuple[int, Assignment]]:
    """A balance for each count that uses all its stations, if the rules allow, even where the last gains no α."""
    count = stairs.counts[0]
    balance = stairs.balance(count)
    while (count := count + 1) in stairs.counts and not budget.spent:
        if max(stairs.balance(count)) + 1 == count:
            balance = stairs.balance(count)
        elif wider := split(stairs.fuzzy, balance):
            balance = wider
            stairs.offer(balance)
        yield count, balance


def frontier_notes(line: Line, stairs: Staircase, points: int) -> list[str]:
    notes = []
    held, most = stairs.lower(stairs.unlimited), stairs.upper(stairs.unlimited)
    if most < 1:
        notes.append(f"α = 1 is never held: {_obstacle(line, stairs.fuzzy)}.")
    if held == most < 1:
        notes.append(
            f"The frontier ends at α = {shown_level(held)}, which is the most that any number of stations holds."
        )
    elif held < most:
        notes.append(f"The frontier ends at α = {shown_level(held)}, the most found; more stations may hold more.")
    if points < len(stairs.counts):
        notes.append(
            f"The frontier lists {points} of its {len(stairs.counts):,} station counts; a longer time limit lists more."
        )
    return notes


def _obstacle(line: Line, fuzzy: FuzzyProblem) -> str:
    highs = [max(times) for times in zip(*fuzzy.high_rows, strict=True)]
    overlong = sorted((task for task, high in enumerate(highs) if high > fuzzy.cycle), key=lambda task: -highs[task])
    if not overlong:
        return "the rules leave no balance that holds it"
    named = [f"{line.tasks[task].id!r} ({shown(highs[task] * fuzzy.low.unit)})" for task in overlong[:MOST_NAMED]]
    others = f" and {len(overlong) - MOST_NAMED} more" if len(overlong) > MOST_NAMED else ""
    tasks = "tasks" if len(overlong) > 1 else "task"
    return f"at that level the cycle time is too short for {tasks} {', '.join(named)}{others}"
