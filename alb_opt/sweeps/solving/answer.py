"""A sweep, from the user's range of cycle times to the checked staircase."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from alb_opt.balancing import answer as balancing
from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.proving import carrying_proof
from alb_opt.balancing.results import result_of
from alb_opt.balancing.scheduler import sketch
from alb_opt.balancing.screening import explain, screen
from alb_opt.balancing.translating import offer_starts
from alb_opt.core.balance import Assignment, Balance
from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.failures import callers_own
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.notes import is_saving
from alb_opt.core.problem import Problem
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.result import Result, Status
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from alb_opt.core.units import with_unit
from alb_opt.rules.shapes import unused_minimize
from alb_opt.sweeps.checking import require_true
from alb_opt.sweeps.result import Sweep, SweepStep
from alb_opt.sweeps.solving.climbing import Climb, start_from_straight_line
from alb_opt.sweeps.solving.ledger import Ledger

MOST_PLACEMENTS = 500_000
"""Steps × tasks. Every step holds a whole balance, which is checked and stored."""
_CHECKING_SECONDS_PER_TIME = 8e-5
"""Kept back to describe and check each step, for each task and model."""
_MOST_FOR_CHECKING = 0.6


def _with_fixed_times(line: Line, question: Question, shortest: Fraction) -> Question:
    """With extra workers there is no staircase: tasks of 95 and 37 need two stations at 95, but only one at 90."""
    if not question.extra_workers:
        return question
    fixed = replace(question, extra_workers=False)
    time, task = max((time, task) for row in timing(line, fixed).binding.values() for task, time in row.items())
    if time > shortest:
        raise InputError(
            f"a sweep cannot put extra workers on task {task!r}, which takes {with_unit(time, line.time_unit)}: "
            "they shorten it, so a shorter cycle time can need fewer stations, and there is no staircase. "
            "Allow parallel stations instead, whose workers are counted, or start the range at that task's time"
        )
    return fixed


class Sweeper:
    """`question` is for the longest cycle time of the range. Bad input is refused when one is made."""

    def __init__(
        self,
        line: Line,
        question: Question,
        shortest: Fraction,
        method: str,
        budget: Budget,
        progress: ProgressCallback | None = None,
    ) -> None:
        self._line = line
        self._question = question = _with_fixed_times(line, question, shortest)
        self._shortest = shortest
        self._method = method
        self._budget = budget
        self._progress = callers_own(progress)
        self._problem = problem = scale(line, question)
        self._ledger = Ledger(problem, budget.clock, keeps_proofs=question.shape == "straight")
        self._run = balancing.method_for(question, method)
        self._climb = Climb(problem, shortest // problem.unit, self._ledger, self._progress)
        if self._climb.likely_steps * problem.size > MOST_PLACEMENTS:
            raise InputError(
                f"this range has about {self._climb.likely_steps:,} steps of {problem.size:,} tasks, "
                f"and the limit on their product is {MOST_PLACEMENTS:,}; narrow it"
            )

    def answer(self) -> Sweep:
        assert self._question.cycle_time is not None
        working = self._search()
        results = self._refined_steps(working)
        gaps = list(self._gaps(results))
        steps = tuple(SweepStep(result) for result, _ in results)
        shown_notes = [*(note for step in steps for note in step.result.notes), *(() if steps else gaps[0][0].notes)]
        sweep = Sweep(
            status=_status(steps, gaps),
            steps=steps,
            cycle_times=(self._shortest, self._question.cycle_time),
            gaps=tuple(replace(gap, notes=()) for gap, _ in gaps),
            question=self._question,
            fingerprint=fingerprint_under(self._line, self._question),
            seconds=0,
            line=self._line,
            # What a shape saves differs from step to step, and says nothing without its step.
            notes=tuple(note for note in dict.fromkeys((*shown_notes, *self._climb.notes)) if not is_saving(note)),
        )
        require_true(self._line, sweep, "the sweep")
        return replace(sweep, seconds=round(self._budget.clock.elapsed(), 4))

    def _search(self) -> Budget:
        """Fills the ledger. Returns the budget without what is kept back for checking."""
        line, question, problem, budget = self._line, self._question, self._problem, self._budget
        first = Incumbent(problem, budget.clock)
        screen(line, question, first)
        if not first.settled():
            offer_starts(line, question, first, None, today=self._method not in HEURISTICS)
        self._ledger.learn(first)
        checking = _CHECKING_SECONDS_PER_TIME * problem.size * len(problem.model_rows) * self._climb.likely_steps
        working = budget.part(budget.remaining - min(checking, _MOST_FOR_CHECKING * budget.remaining))
        is_exact_and_straight = question.shape == "straight" and self._method not in HEURISTICS
        main = balancing.main_share(question, working)
        if self._method == "auto" and not first.settled():
            start_from_straight_line(problem, self._shortest, self._ledger, main, self._progress)
        self._climb.climb(self._run, sketch if is_exact_and_straight else None, main)
        return working

    def _refined_steps(self, budget: Budget) -> list[tuple[Result, int]]:
        """Each step's result, with its cycle in the problem's units."""
        results: list[tuple[Result, int]] = []
        corners = self._climb.steps()
        for done, corner in enumerate(corners):
            question = self._question_for(corner.size)
            incumbent = self._ledger.incumbent_for(self._problem.on_stations(corner.size))
            share = budget.part(budget.remaining / (len(corners) - done))
            balance, refinements = balancing.refined(self._line, incumbent, question, self._method, share)
            assert balance is not None
            # A second objective may chance on a shorter cycle, and make a later step needless.
            cycle = incumbent.problem.objective(balance)
            if not results or results[-1][1] > max(cycle, self._climb.shortest):
                result = self._result(question, incumbent, balance)
                results.append((replace(result, refinements=refinements), cycle))
        return results

    def _result(self, question: Question, incumbent: Incumbent, balance: Balance | Assignment | None) -> Result:
        result = carrying_proof(
            result_of(self._line, question, incumbent, balance, self._method, self._budget), incumbent
        )
        # A step seeks a cycle time, but `minimize` has chosen what it counts.
        untrue = set(unused_minimize(question)) - set(unused_minimize(self._question))
        return replace(result, history=(), notes=tuple(note for note in result.notes if note not in untrue))

    def _question_for(self, size: int) -> Question:
        if self._question.counted == "workers":
            return replace(self._question, cycle_time=None, workers=size)
        return replace(self._question, cycle_time=None, stations=size)

    def _gaps(self, steps: list[tuple[Result, int]]) -> Iterator[tuple[Result, bool]]:
        """The bound for each stretch of counts that are no step, and whether it rules them all out."""
        sizes = [SweepStep(result).count for result, _ in steps]
        yield self._gap(self._question, self._problem, sizes[0] if sizes else None)
        for (_, cycle), size, next_size in zip(steps, sizes, [*sizes[1:], None], strict=False):
            if cycle > self._climb.shortest and next_size != size + 1:
                # Every load is a whole number of units, so nothing lies between this cycle time and the step's.
                below = max((cycle - 1) * self._problem.unit, self._shortest)
                question = replace(self._question, cycle_time=below)
                yield self._gap(question, self._problem.at_cycle(cycle - 1), next_size)

    def _gap(self, question: Question, problem: Problem, next_size: int | None) -> tuple[Result, bool]:
        incumbent = self._ledger.incumbent_for(problem)
        if next_size is None:
            screen(self._line, question, incumbent)
            explain(self._line, question, incumbent, self._budget)
        result = self._result(question, incumbent, None)
        if next_size is None:
            return result, incumbent.infeasibility is not None
        return replace(result, reason="only the bound was sought"), incumbent.bound >= next_size


def _status(steps: tuple[SweepStep, ...], gaps: list[tuple[Result, bool]]) -> Status:
    if not steps:
        return gaps[0][0].status
    is_exact = all(step.status == "optimal" for step in steps) and all(is_closed for _, is_closed in gaps)
    return "optimal" if is_exact else "feasible"
