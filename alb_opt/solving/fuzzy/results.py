"""From the staircase and the alternatives to a result in which every balance has passed the checker."""

from collections.abc import Iterator
from fractions import Fraction

from alb_opt.checking.balance import violations
from alb_opt.checking.fuzzy_score import score_with
from alb_opt.core.errors import SolverError
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_problem import FuzzyProblem
from alb_opt.core.fuzzy_result import FrontierPoint
from alb_opt.core.fuzzy_score import FuzzyScore, shown_level
from alb_opt.core.fuzzy_times import ramp_times
from alb_opt.core.line import Line
from alb_opt.core.problem import Assignment
from alb_opt.core.question import Question
from alb_opt.core.timing import timing
from alb_opt.solving.fuzzy.splitting import split
from alb_opt.solving.fuzzy.staircase import Staircase
from alb_opt.solving.results import station_lists

MOST_NAMED = 3


class Scorer:
    def __init__(self, line: Line, question: Question, fuzzy: FuzzyProblem) -> None:
        self._line, self._question, self._fuzzy = line, question, fuzzy
        self._timing, self._times = timing(line, question), ramp_times(line, question)

    def __call__(self, assignment: Assignment, stations: int) -> FuzzyScore:
        """The checker's own score, which must agree with the solvers' integers."""
        balance = station_lists(self._fuzzy.low, assignment)
        balance += [[] for _ in range(stations - len(balance))]
        if broken := violations(self._line, self._question, balance, self._timing):
            raise SolverError(f"the checker refused a balance: {broken[0]}")
        score = score_with(self._line, self._times, balance, self._question.cycle_time or Fraction(0))
        if score.worst_alpha != self._fuzzy.worst_level(assignment):
            raise SolverError("the checker found another α for a balance; please report this line")
        return score


def frontier_points(stairs: Staircase, score: Scorer, most: int) -> tuple[FrontierPoint, ...]:
    """A point for each count, or for `most` counts spread evenly."""
    counts = stairs.counts
    chosen = sorted({counts[place * (len(counts) - 1) // (most - 1)] for place in range(most)})
    every_count = len(chosen) == len(counts)
    balances = dict(_on_all_stations(stairs)) if every_count else {count: stairs.balance(count) for count in chosen}
    return tuple(
        FrontierPoint(count, stairs.lower(count), stairs.upper(count), stairs.proof(count), score(balance, count))
        for count, balance in balances.items()
    )


def _on_all_stations(stairs: Staircase) -> Iterator[tuple[int, Assignment]]:
    """Where one station more holds no more, it is put to use all the same, if the rules allow."""
    count = stairs.counts[0]
    yield count, (balance := stairs.balance(count))
    while (count := count + 1) in stairs.counts:
        if max(stairs.balance(count)) + 1 == count:
            balance = stairs.balance(count)
        elif wider := split(stairs.fuzzy, balance):
            stairs.offer(balance := wider)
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
    return f"at that level the cycle time is too short for task{'s' * (len(overlong) > 1)} {', '.join(named)}{others}"
