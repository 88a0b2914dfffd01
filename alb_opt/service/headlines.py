"""An answer in a few words, for the list of jobs and for a job that still runs."""

from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.balancing.own_balance import NOT_VALID, InvalidBalance
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.phrases import counted
from alb_opt.core.progress import Progress
from alb_opt.core.result import Result
from alb_opt.core.units import brief, rounded_down, rounded_up, with_unit
from alb_opt.fuzzy_times.result import FuzzyResult
from alb_opt.report.balance import Balance
from alb_opt.report.measures import measures_of, shows_workers
from alb_opt.sweeps.result import Sweep


def percent(share: float) -> str:
    """A small gap does not pass for none."""
    return "under 0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def progress_in_words(step: Progress) -> dict[str, str]:
    """The best answer and the bound are each rounded away from the other, until they meet."""
    words = {}
    if step.objective is not None:
        words["objective"] = brief(rounded_up(step.objective))
    if step.lower_bound is not None:
        is_met = step.lower_bound == step.objective
        words["lower_bound"] = words["objective"] if is_met else brief(rounded_down(step.lower_bound))
    return words if step.gap is None else words | {"gap": percent(step.gap)}


def size_in_words(balance: Balance) -> str:
    measures = measures_of(balance)
    places = counted(measures.stations, "station")
    return f"{counted(measures.workers, 'worker')} on {places}" if shows_workers(balance, measures) else places


def headline(result: Result | Sweep | SequenceResult, subject: Line | Product) -> str:
    if isinstance(result, Sweep):
        return _sweep_headline(result, subject.time_unit if isinstance(subject, Line) else None)
    if result.objective is None:
        return "No answer exists" if result.status == "infeasible" else "Nothing found"
    if isinstance(result, FuzzyResult) and result.frontier:
        return f"Frontier from {counted(result.frontier[0].stations, 'station')}"
    if isinstance(result, SequenceResult):
        found = f"Sequence of {result.minimize} {shown(result.objective)}"
    else:
        assert isinstance(subject, Line)
        balance = Balance.of_result(subject, result)
        found = f"{size_in_words(balance)} at cycle time {balance.time(balance.shown_cycle_time)}"
    if isinstance(result, InvalidBalance):
        return f"{found}, {NOT_VALID}"
    return f"{found}, {'proved best' if result.status == 'optimal' else f'gap {percent(result.gap or 0)}'}"


def _sweep_headline(sweep: Sweep, unit: str | None) -> str:
    span = " to ".join(with_unit(end, unit) for end in sweep.cycle_times)
    if not sweep.steps:
        return f"{'No answer exists' if sweep.status == 'infeasible' else 'Nothing found'} for takts of {span}"
    counts = " to ".join(dict.fromkeys(str(step.count) for step in (sweep.steps[0], sweep.steps[-1])))
    standing = "proved" if sweep.status == "optimal" else "not all proved"
    return f"{sweep.question.counted.capitalize()} for takts of {span}: {counts}, {standing}"
