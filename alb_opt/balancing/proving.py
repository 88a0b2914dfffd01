"""The search's proof of a run: in the result itself, and in a file, whose gaps the search fills."""

import os
from collections.abc import Sequence
from dataclasses import replace

from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.failures import may_fail
from alb_opt.core.files import write_atomically
from alb_opt.core.floors import Floors
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.recording import (
    MOST_CARRIED_BYTES,
    MOST_CARRIED_MARKINGS,
    ProofTarget,
    Recorded,
    Recording,
    proof_file,
)
from alb_opt.core.result import PROOF_WORDS, Result

_SHARE_OF_MEMORY = 0.2
_MOST_BYTES = 500 * 10**6


def begin_recording(incumbent: Incumbent, target: ProofTarget, budget: Budget) -> None:
    if isinstance(target, str | os.PathLike):
        # A mistyped name should not cost the run.
        if os.path.isdir(target) or not os.path.isdir(os.path.dirname(target) or os.curdir):
            raise InputError("the proof needs the name of a file in a folder that exists", os.fspath(target))
    elif not hasattr(target, "write"):
        raise InputError("proof must be a file name, or a file that is open for writing bytes")
    incumbent.recording = Recording(min(int(_SHARE_OF_MEMORY * budget.memory), _MOST_BYTES), for_file=True)


def complete_recording(incumbent: Incumbent, budget: Budget) -> None:
    """Where another engine, or a plain conflict of rules, has settled the problem, the search proves it again."""
    recording, problem = incumbent.recording, incumbent.problem
    assert recording is not None
    if not incumbent.settled() or recording.obstacle or _suffices(incumbent, recording.refutations):
        return
    from alb_opt.balancing.search.context import SearchContext
    from alb_opt.balancing.search.engine import search
    from alb_opt.balancing.search.kernel.fitting import SUPPORTED
    from alb_opt.balancing.search.nets import Pruning
    from alb_opt.balancing.search.recording import obstacle, record_overuse

    if beyond := problem.constraints.beyond(SUPPORTED):
        recording.obstacle = f"the search does not keep {' or '.join(beyond)}"
        return
    context = SearchContext(incumbent, budget, Pruning())
    recording.obstacle = obstacle(context)
    record_overuse(context)
    if recording.obstacle or _suffices(incumbent, recording.refutations):
        return
    second = Incumbent(problem, budget.clock)
    second.recording = recording
    if incumbent.balance is not None:
        second.offer(incumbent.balance, "start")
    for stations, cycle in _refuted(incumbent, recording.refutations):
        second.refute(stations, cycle, "search")
    incumbent.tell("Searching for a proof that can be replayed.", "search")
    with may_fail("The search for a proof", budget):
        # A certificate found now would not be in the result.
        search(problem, second, budget, Pruning(convex_loads=False))


def carrying_proof(result: Result, incumbent: Incumbent) -> Result:
    """The result with what the search has refuted beyond the certificates, if that is of modest size."""
    needed = _needed(incumbent, incumbent.recording.refutations if incumbent.recording else [])
    is_modest = (
        sum(part.markings for part in needed) <= MOST_CARRIED_MARKINGS
        and sum(len(part.packed) for part in needed) <= MOST_CARRIED_BYTES
    )
    if not needed or not is_modest or result.proof.kind == "certificate":
        return result
    data = proof_file(result.fingerprint, result.question.to_dict(), needed)
    return replace(result, proof=replace(result.proof, search=data))


def with_proof(result: Result, incumbent: Incumbent, target: ProofTarget, budget: Budget) -> Result:
    """Write the file, and say in the result whether it proves all that the result claims."""
    recording = incumbent.recording
    assert recording is not None
    needed = _needed(incumbent, recording.refutations)
    data = proof_file(result.fingerprint, result.question.to_dict(), needed)
    if isinstance(target, str | os.PathLike):
        write_atomically(target, data)
    else:
        target.write(data)
    if _suffices(incumbent, needed):
        return replace(result, proof=replace(result.proof, replayable=True))
    reached = shown(incumbent.problem.in_user_units(_bound(incumbent, needed)), 8)
    part = "does not show that no balance exists" if incumbent.infeasibility else f"reaches a bound of only {reached}"
    note = f"The proof file {part}: {_why_not(result, recording, budget)}."
    return replace(result, proof=replace(result.proof, replayable=False), notes=(*result.notes, note))


def _why_not(result: Result, recording: Recording, budget: Budget) -> str:
    if result.question.shape != "straight":
        return "proofs by search are for straight lines with one worker at a station"
    if recording.obstacle:
        return recording.obstacle
    if result.method not in ("auto", "search"):
        return f"only the methods auto and search write proofs, not {result.method}"
    if budget.spent:
        return "the run ended before the search had proved the rest"
    return f"the rest is the word of {PROOF_WORDS[result.proof.kind]}, and the search could not write it down"


def _needed(incumbent: Incumbent, refutations: Sequence[Recorded]) -> list[Recorded]:
    """Without those that add nothing to the others and the certificates, the longest dropped first."""
    needed = sorted(refutations, key=lambda recorded: -recorded.markings)
    if incumbent.infeasibility:
        return [recorded for recorded in needed if _suffices(incumbent, [recorded])][-1:]
    bound = _bound(incumbent, needed)
    for recorded in list(needed):
        if _bound(incumbent, others := [other for other in needed if other is not recorded]) == bound:
            needed = others
    return needed


def _suffices(incumbent: Incumbent, refutations: Sequence[Recorded]) -> bool:
    if incumbent.infeasibility is None:
        return _bound(incumbent, refutations) >= incumbent.bound
    problem = incumbent.problem
    stations = problem.station_range[1] if problem.station_range else float("inf")
    cycle = float("inf") if problem.cycle is None else problem.cycle
    return incumbent.infeasibility.kind == "certificate" or any(part.implies(stations, cycle) for part in refutations)


def _bound(incumbent: Incumbent, refutations: Sequence[Recorded]) -> int:
    floors = Floors(incumbent.problem)
    for stations, cycle in _refuted(incumbent, refutations):
        floors.refute(stations, cycle)
    return floors.bound


def _refuted(incumbent: Incumbent, refutations: Sequence[Recorded]) -> list[tuple[int, int]]:
    """By these and by the result's certificates. A number beyond every objective stands for any."""
    problem = incumbent.problem
    most = problem.station_range[1] if problem.station_range else incumbent.bound
    longest = problem.cycle or most * (max(map(sum, problem.least_rows)) + 1)
    refuted = [(part.stations, part.cycle_time // problem.unit) for part in incumbent.proof().certificates]
    return refuted + [(int(min(part.stations, most)), int(min(part.cycle, longest))) for part in refutations]
