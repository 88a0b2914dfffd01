"""Infeasibility in the user's words: what shows before any method runs, and the reason for what a method proves."""

from alb_opt.core.budget import Budget
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.phrases import cycle_time_name, in_prose, task_named
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.units import apart


def screen(line: Line, question: Question, incumbent: Incumbent) -> None:
    if reason := overlong_reason(line, question, incumbent.problem):
        incumbent.declare_infeasible(reason, "certificate")
    elif question.shape == "straight" and incumbent.problem.constraints:
        from alb_opt.balancing.conflicts import evident_conflict

        if conflict := evident_conflict(line, question, incumbent.problem):
            incumbent.declare_infeasible(_cannot_all_hold(conflict), "search", conflict)


def explain(line: Line, question: Question, incumbent: Incumbent, budget: Budget) -> None:
    infeasibility = incumbent.infeasibility
    if infeasibility and infeasibility.kind != "certificate" and not infeasibility.conflict:
        from alb_opt.balancing.conflicts import explain_infeasibility

        with may_fail("Naming the rules that conflict", budget):
            if conflict := explain_infeasibility(line, question, budget):
                incumbent.declare_infeasible(_cannot_all_hold(conflict), infeasibility.kind, conflict)


def _cannot_all_hold(conflict: tuple[str, ...]) -> str:
    return f"these cannot all hold: {'; '.join(rule.rstrip('.') for rule in conflict)}"


def overlong_reason(line: Line, question: Question, problem: Problem) -> str | None:
    """The reason, if some task is longer than the cycle time."""
    if problem.cycle is None or question.cycle_time is None:
        return None
    for model, times in zip(problem.row_models, problem.least_rows, strict=True):
        overlong = [task for task, time in enumerate(times) if time > problem.cycle * question.most_copies]
        if not overlong:
            continue
        longest, *others = sorted(overlong, key=lambda task: -times[task])
        takes, cycle_time = apart(times[longest] * problem.unit, question.cycle_time, line.time_unit)
        copies = f"{question.most_copies} times " if question.most_copies > 1 else ""
        reason = (
            f"task {task_named(line, problem.ids[longest])} takes {takes}{time_basis(line, model)}, "
            f"longer than {copies}the {cycle_time_name(question)} of {cycle_time}"
        )
        if others:
            names = in_prose([task_named(line, problem.ids[task]) for task in others])
            reason += f"; so {'does task' if len(others) == 1 else 'do tasks'} {names}"
        return reason
    return None


def time_basis(line: Line, model: str | None) -> str:
    """What to say after a time that is not simply the one in the task's row."""
    if model is not None:
        return f" on model {model!r}"
    return " on average over the model mix" if len(line.models) > 1 else ""
