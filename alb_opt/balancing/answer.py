"""Balancing a line, from the user's question to the checked answer."""

from dataclasses import replace

from alb_opt.balancing import proving
from alb_opt.balancing.declarations import Run
from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.methods import method_named, require_shape
from alb_opt.balancing.results import before_checking, result_of
from alb_opt.balancing.savings import note_saving
from alb_opt.balancing.screening import explain, screen
from alb_opt.balancing.translating import offer_starts, without_gaps
from alb_opt.checking.given import GivenBalance
from alb_opt.checking.results import require_true
from alb_opt.core.balance import Balance
from alb_opt.core.budget import Budget
from alb_opt.core.failures import callers_own
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.line import Line
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.question import Question
from alb_opt.core.recording import ProofTarget, Recording
from alb_opt.core.result import Refinement, Result
from alb_opt.core.scaling import scale
from alb_opt.rules.moves import move_budget

_MAIN_SHARE = 0.65
"""Of the time, when a second objective follows."""
_SHARE_BEFORE_A_TIE_BREAK = 0.96
"""The same when nobody asked for it. The rest is enough to tidy up a balance that is not proved."""


def answer(
    line: Line,
    question: Question,
    method: str,
    budget: Budget,
    progress: ProgressCallback | None = None,
    initial: GivenBalance | None = None,
    proof: ProofTarget | None = None,
) -> Result:
    """`solve` for a question that is already validated."""
    run = method_for(question, method)
    problem = scale(line, question)
    incumbent = Incumbent(problem, budget.clock, callers_own(progress))
    if proof is not None:
        proving.begin_recording(incumbent, proof, budget)
    elif question.shape == "straight":
        incumbent.recording = Recording()
    screen(line, question, incumbent)
    working = before_checking(line, problem, budget)
    if not incumbent.settled():
        offer_starts(line, question, incumbent, initial, today=method not in HEURISTICS)
        share = main_share(question, working)
        run(problem, incumbent, share)
        if incumbent.assignment is None and not incumbent.settled() and share.spent and not budget.spent:
            # With nothing to refine or check, the time that was kept back for that goes to finding a balance.
            run(problem, incumbent, budget)
        if question.shape in ("u", "parallel"):
            note_saving(incumbent, method, share)
    if proof is not None and question.shape == "straight" and method in ("auto", "search"):
        part = 0.5 if _has_second_objective(question) else 1
        proving.complete_recording(incumbent, working.part(part * working.remaining))
    explain(line, question, incumbent, budget)
    balance, refinements = refined(line, incumbent, question, method, working)
    if balance is not None:
        balance = without_gaps(line, question, problem, balance)
    result = result_of(line, question, incumbent, balance, method, budget)
    result = replace(result, refinements=refinements)
    require_true(line, result, f"the answer of {method}")
    result = proving.carrying_proof(result, incumbent)
    if proof is not None:
        result = proving.with_proof(result, incumbent, proof, budget)
    return replace(result, seconds=round(budget.clock.elapsed(), 4))


def method_for(question: Question, method: str) -> Run:
    run = method_named(method)
    require_shape(method, question.shape, question.fewest_moves)
    return run


def main_share(question: Question, budget: Budget) -> Budget:
    """The part of the budget that goes to the first objective."""
    if not _has_second_objective(question):
        return budget
    share = _MAIN_SHARE if question.fewest_moves or question.smooth else _SHARE_BEFORE_A_TIE_BREAK
    return budget.part(share * budget.remaining)


def _has_second_objective(question: Question) -> bool:
    """Where a station can have several workers, whichever of the two is not counted comes second."""
    return question.fewest_moves or question.smooth or question.most_workers > 1


def refined(
    line: Line, incumbent: Incumbent, question: Question, method: str, budget: Budget
) -> tuple[Balance | None, tuple[Refinement, ...]]:
    if incumbent.assignment is None or not _has_second_objective(question):
        return incumbent.balance, ()
    from alb_opt.balancing.refining import refine

    if method == "search" and question.shape == "straight":
        incumbent.notes.append("The search has no second objectives, so CP-SAT refined its balance.")
    today = move_budget(line, len(line.tasks)) if question.fewest_moves else None
    return refine(incumbent, today, question.smooth, method, budget)
