"""From the solvers' integers back to the user's ids and units."""

from alb_opt.balancing.translating import work_of
from alb_opt.checking.shapes import shape_of
from alb_opt.core.advice import doubts_about_the_takt, unused_input
from alb_opt.core.balance import Assignment, Balance
from alb_opt.core.budget import Budget
from alb_opt.core.exact import plain
from alb_opt.core.failures import failure_notes
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem
from alb_opt.core.proof import ProofKind
from alb_opt.core.question import Question, fingerprint_under
from alb_opt.core.result import Move, Result, Status
from alb_opt.core.station import labelled
from alb_opt.core.timing import demand_notes, timing

_CHECKING_SECONDS_PER_TASK = {"straight": 1.5e-5, "u": 5e-5, "parallel": 5e-5, "shared": 1.1e-4}
_CHECKING_SECONDS_PER_MODEL_TIME = 1.5e-6
_MOST_CHECKING_SHARE = 0.8


def before_checking(line: Line, problem: Problem, budget: Budget) -> Budget:
    """The budget less the time to describe and check the answer, which counts only on very large lines."""
    # That takes seconds there too, which are better spent before the time is shared out.
    _ = line.fingerprint
    per_task = _CHECKING_SECONDS_PER_TASK[problem.layout.shape] + _CHECKING_SECONDS_PER_MODEL_TIME * len(line.models)
    return budget.part(max(budget.remaining - per_task * problem.size, (1 - _MOST_CHECKING_SHARE) * budget.remaining))


def result_of(
    line: Line,
    question: Question,
    incumbent: Incumbent,
    found: Balance | Assignment | None,
    method: str,
    budget: Budget,
) -> Result:
    """The result for the balance `found`, which is the incumbent's or one that is at least as good."""
    problem, infeasibility, proof = incumbent.problem, incumbent.infeasibility, incumbent.proof()
    status: Status = "infeasible" if infeasibility else "unknown"
    cycle_time, objective, stations = question.cycle_time, None, []
    times = timing(line, question)
    total_work = times.total_work
    machines: dict[str, int] = {}
    balance = None if found is None else problem.as_balance(found)
    if balance is not None:
        objective = problem.objective(balance)
        status = "optimal" if objective == incumbent.bound else "feasible"
        cycle_time = cycle_time or problem.cycle_of(balance) * problem.unit
        shape = shape_of(line, question, times)
        work = work_of(problem, question, balance)
        stations = [shape.describe(station, cycle_time) for station in work]
        machines = shape.machines(work)
    return Result(
        status=status,
        objective=None if objective is None else plain(problem.in_user_units(objective)),
        lower_bound=None if infeasibility else plain(problem.in_user_units(incumbent.bound)),
        cycle_time=None if cycle_time is None else plain(cycle_time),
        stations=labelled(line, stations),
        proof=proof,
        question=question,
        fingerprint=fingerprint_under(line, question),
        method=method,
        seconds=round(budget.clock.elapsed(), 4),
        reason=infeasibility.reason if infeasibility else None if stations else _why_none(method, budget),
        conflict=infeasibility.conflict if infeasibility else (),
        moves=_moves(line, balance.station_of) if balance else (),
        notes=(
            *line.notes,
            *_assumptions(line, question),
            *doubts_about_the_takt(line, question, total_work),
            *dict.fromkeys(incumbent.notes),
            *([_what_to_try(line, question, method, budget)] if status == "unknown" else []),
            *failure_notes(budget),
            *handover_notes(method, proof.kind),
        ),
        history=tuple(incumbent.history),
        line=line,
        task_count=len(line.tasks),
        machines=machines,
        total_work=plain(total_work),
    )


def handover_notes(method: str, kind: ProofKind) -> list[str]:
    if (method, kind) != ("cbc", "cp-sat"):
        return []
    return ["The proof hangs on more digits than CBC can be trusted with, so CP-SAT finished it."]


def station_lists(problem: Problem, assignment: Assignment) -> list[list[str]]:
    """Each station's ids in a workable order."""
    stations: list[list[str]] = [[] for _ in range(problem.station_count(assignment))]
    for task in problem.precedence.order:
        stations[assignment[task]].append(problem.ids[task])
    return stations


def _moves(line: Line, assignment: Assignment) -> tuple[Move, ...]:
    return tuple(
        Move(task.id, task.station, station + 1)
        for task, station in zip(line.tasks, assignment, strict=True)
        if task.station is not None and task.station != station + 1
    )


def _why_none(method: str, budget: Budget) -> str:
    if budget.stopped:
        return "the run was stopped"
    return "the time ran out" if budget.spent else f"the method {method!r} found none that keeps every rule"


def _what_to_try(line: Line, question: Question, method: str, budget: Budget) -> str:
    """For a run that neither found a balance nor proved that there is none: more effort, or an easier question."""
    steps = []
    if method != "auto":
        steps.append("the method auto")
    if budget.spent or method == "auto":
        steps.append("a longer run")
    if question.max_moves is not None:
        steps.append(f"more moves than {question.max_moves}, or the fewest moves instead of a limit")
    if any(task.allowed_stations for task in line.tasks):
        steps.append("more allowed stations for the pinned tasks")
    steps.append("more stations" if question.cycle_time is None else "a longer cycle time")
    return f"A balance may still exist. Try {'; or '.join(steps)}."


def _assumptions(line: Line, question: Question) -> list[str]:
    notes = [*demand_notes(line, question), *unused_input(line, question)]
    if question.extra_workers and question.parallel and not question.extra_workers_by_task(line):
        notes.append("Parallel stations give every task room, so no task has extra workers.")
    if question.alpha is None and any(task.time is None and task.max is not None for task in line.tasks):
        notes.append("No alpha was given, so tasks with only a range are taken at alpha = 1.")
    if any(task.time is not None and task.max is not None for task in line.tasks):
        notes.append(
            "No alpha was given, so a task with a time beside its range is taken at that time."
            if question.alpha is None
            else "With alpha given, a task's range counts, and not the time beside it."
        )
    if question.alpha is not None and all(task.max is None for task in line.tasks):
        notes.append("No task has a min and a max, so alpha changes nothing.")
    return notes
