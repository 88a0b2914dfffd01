"""The public functions that take a question's options, side by side, so that a new option is typed in one file.

Each hands its keywords on by name, and imports its machinery when it is called, which keeps start-up short.
"""

import os
import threading
from collections.abc import Mapping

import alb_opt
from alb_opt.checking.given import GivenBalance
from alb_opt.core.asked import under_its_rules
from alb_opt.core.budget import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, Budget
from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number
from alb_opt.core.files import check_output
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.core.line import Line
from alb_opt.core.progress import ProgressCallback
from alb_opt.core.question import Counted, LayoutName, Ramp, ask
from alb_opt.core.recording import ProofTarget
from alb_opt.core.result import Result


def solve(
    line: Line,
    *,
    cycle_time: Number | None = None,
    stations: int | tuple[int, int] | None = None,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    initial: GivenBalance | None = None,
    alpha: Number | None = None,
    ramp: Ramp | None = None,
    demands: Mapping[str, Number] | None = None,
    every_model: bool | None = None,
    extra_workers: bool | None = None,
    max_moves: int | None = None,
    fewest_moves: bool = False,
    smooth: bool = False,
    limit: Mapping[str, Number] | None = None,
    equipment_per_station: int | None = None,
    equipment: Mapping[str, int] | None = None,
    layout: LayoutName | None = None,
    workers_per_station: int | None = None,
    parallel: int | None = None,
    minimize: Counted = "workers",
    workers: int | None = None,
    proof: ProofTarget | None = None,
    force: bool = False,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Balance a line, and prove how good the balance is.

    Args:
        line: from `read`, or built as a `Line`. If it is a table that alb-opt wrote, the rules that it was solved
            under (its `asked`) hold wherever an option is None. So too in `check`, `bound`, `sweep` and `fuzzy`.
        cycle_time: find the fewest stations for it (SALBP-1). The default is the line's own.
        stations: a number finds the shortest cycle time (SALBP-2); a pair, the least stations × cycle time (SALBP-E).
        method: ``auto``, ``search``, ``cp-sat``, ``cbc``, or a heuristic such as ``rpw``.
        time_limit: in seconds, without the one-time compilation of the search.
        threads: the default is one per core, up to eight.
        seed: for random choices.
        memory_limit: in gigabytes.
        initial: a valid balance to start from, as a result or as lists of task ids.
        alpha: the level between each task's shortest (0) and longest (1) time. By default its `time`, or else 1.
        ramp: with a likely time, ``necessity`` (the default) runs from likely to max and ``possibility`` from min
            to likely.
        demands: the weight of each model.
        every_model: every model must fit the cycle time, not only their weighted mean.
        extra_workers: share a task that is longer than the cycle time between several workers.
        max_moves: move at most so many tasks from today's stations.
        fewest_moves: then move as few tasks as the best objective allows.
        smooth: then even out the loads, by Thomopoulos's ψ.
        limit: by name, the most that each worker's tasks may use of it.
        equipment_per_station: the most kinds of equipment that a worker tends.
        equipment: by kind, the most workers who may hold it: the machines owned.
        layout: ``straight`` (the default), ``u`` or ``two-sided``.
        workers_per_station: up to so many workers share a station and its workpiece.
        parallel: a station may be built up to so many times.
        minimize: ``workers`` or ``stations``, where a station can have several workers. The other comes second.
        workers: find the shortest cycle time with at most so many. `stations` is then a cap.
        proof: a file name, or a binary file, for the search's proof. `verify` can replay it.
        force: the proof may replace a file that is not alb-opt's own unedited output, as in `save`.
        progress: called with each better balance or bound, perhaps from another thread.
        stop: set it to end the run with the best answer so far.

    Returns:
        The best balance found, checked, with a proved lower bound. An infeasible line and a spent time limit are told
        by its `status`, not raised.

    Raises:
        InputError: if an option cannot be used with this line or method, or `initial` is not a valid balance.
        SolverError: if an engine fails with nothing to show, or the checker refuses its answer.

    >>> line = alb_opt.Line.from_dicts({"a": 0.1, "b": 0.2, "c": 0.3}, {"c": ["a"]})
    >>> result = alb_opt.solve(line, cycle_time=0.3)
    >>> result.status, result.objective
    ('optimal', 2)
    >>> alb_opt.solve(line, stations=1).objective
    0.6
    """
    from alb_opt.balancing.answer import answer

    budget = Budget.start(time_limit, threads, seed, memory_limit, stop)
    line, options = under_its_rules(line, locals(), "solve")
    question = ask(line, **options)
    if isinstance(proof, str | os.PathLike):
        check_output(proof, line.files, force=force, is_proof=True)
    return answer(line, question, method, budget, progress, initial, proof)


def check(
    line: Line,
    stations: GivenBalance | None = None,
    *,
    cycle_time: Number | None = None,
    alpha: Number | None = None,
    ramp: Ramp | None = None,
    demands: Mapping[str, Number] | None = None,
    every_model: bool | None = None,
    extra_workers: bool | None = None,
    max_moves: int | None = None,
    limit: Mapping[str, Number] | None = None,
    equipment_per_station: int | None = None,
    equipment: Mapping[str, int] | None = None,
    layout: LayoutName | None = None,
    workers_per_station: int | None = None,
    parallel: int | None = None,
) -> "alb_opt.Assessment":
    """Judge a given balance: list what it breaks, and work out its figures.

    Args:
        line: from `read`, or built as a `Line`.
        stations: a result, or each station's task ids in order. The default is the line's own station column.
        cycle_time: the default is the line's own or, if it has none, the longest load. Without it, a table that was
            solved for so many stations or workers may have no more.
        alpha, ramp, demands, every_model, extra_workers, max_moves: as in `solve`.
        limit, equipment_per_station, equipment: as in `solve`.
        layout, workers_per_station, parallel: as in `solve`.

    Returns:
        The balance's violations and figures. A balance that is not valid is told there, not raised.

    Raises:
        InputError: if there is no balance to judge, or an option cannot be used with this line.

    >>> print(alb_opt.check(alb_opt.Line.from_dicts({"a": 2, "b": 3}), [["a", "b"]], cycle_time=4))
    The balance is not valid: 1 violation.
    station 1 is 1 over the cycle time: a load of 5 against 4
    """
    from alb_opt.checking.assessment import assess_as_asked

    line, options = under_its_rules(line, locals(), "check")
    return assess_as_asked(line, stations, options)


def bound(
    line: Line,
    *,
    cycle_time: Number | None = None,
    stations: int | tuple[int, int] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    alpha: Number | None = None,
    ramp: Ramp | None = None,
    demands: Mapping[str, Number] | None = None,
    every_model: bool | None = None,
    extra_workers: bool | None = None,
    limit: Mapping[str, Number] | None = None,
    equipment_per_station: int | None = None,
    equipment: Mapping[str, int] | None = None,
    layout: LayoutName | None = None,
    workers_per_station: int | None = None,
    parallel: int | None = None,
    minimize: Counted = "workers",
    workers: int | None = None,
    stop: threading.Event | None = None,
) -> "alb_opt.Bound":
    """Prove a lower bound on the stations, the cycle time or their product, without looking for a balance.

    Args:
        line: from `read`, or built as a `Line`.
        cycle_time, stations: choose SALBP-1, -2 or -E, as in `solve`.
        alpha, ramp, demands, every_model, extra_workers: as in `solve`.
        limit, equipment_per_station, equipment: as in `solve`.
        layout, workers_per_station, parallel, minimize, workers: as in `solve`.
        time_limit, stop: as in `solve`.

    Returns:
        The best bound and each method's own, with certificates that `verify` re-checks.

    Raises:
        InputError: if an option cannot be used with this line.
        SolverError: if the checker refuses the bound.

    >>> alb_opt.bound(alb_opt.Line.from_dicts({"a": 6, "b": 6, "c": 6}), cycle_time=10).lower_bound
    3
    """
    from alb_opt.balancing.bounding import certified_bound

    budget = Budget.start(time_limit, stop=stop)
    line, options = under_its_rules(line, locals(), "bound")
    return certified_bound(line, ask(line, **options), budget)


def sweep(
    line: Line,
    *,
    cycle_time: tuple[Number, Number] | str,
    method: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    alpha: Number | None = None,
    ramp: Ramp | None = None,
    demands: Mapping[str, Number] | None = None,
    every_model: bool | None = None,
    extra_workers: bool | None = None,
    limit: Mapping[str, Number] | None = None,
    equipment_per_station: int | None = None,
    equipment: Mapping[str, int] | None = None,
    max_moves: int | None = None,
    fewest_moves: bool = False,
    smooth: bool = False,
    layout: LayoutName | None = None,
    workers_per_station: int | None = None,
    parallel: int | None = None,
    minimize: Counted = "workers",
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> "alb_opt.Sweep":
    """Find the shortest cycle time for each number of stations or workers that a range of cycle times needs.

    Args:
        line: from `read`, or built as a `Line`.
        cycle_time: the shortest and the longest of the range, as a pair or as text such as ``"60..90"``. Each may
            name a unit, as in ``"1min..1.5min"``, if the line has a `time_unit`.
        minimize: ``workers`` or ``stations``: what is counted, where a station can have several workers.
        time_limit: in seconds, for all steps together.
        extra_workers: refused if the range needs any, since they make no staircase. Use `parallel`.
        alpha, ramp, demands, every_model, limit, equipment_per_station, equipment, max_moves: as in `solve`.
        fewest_moves, smooth, layout, workers_per_station, parallel: as in `solve`, for each step.
        method, threads, seed, memory_limit, stop: as in `solve`.
        progress: called after each run, with the number of steps so far as its `source`, and no objective.

    Returns:
        The staircase, in which each step has a checked balance and a proved bound.

    Raises:
        InputError: if the range is none or has too many steps, or an option cannot be used with this line or method.
        SolverError: if an engine fails with nothing to show, or the checker refuses the answer.

    >>> found = alb_opt.sweep(alb_opt.read("example:bowman"), cycle_time=(17, 30))
    >>> [(step.stations, step.cycle_time) for step in found.steps]
    [(3, 28), (4, 22), (5, 17)]
    """
    from alb_opt.sweeps.result import cycle_time_range
    from alb_opt.sweeps.solving.answer import Sweeper

    budget = Budget.start(time_limit, threads, seed, memory_limit, stop)
    line, options = under_its_rules(line, locals(), "sweep")
    shortest, longest = cycle_time_range(cycle_time, line.time_unit)
    question = ask(line, cycle_time=longest, **options)
    return Sweeper(line, question, shortest, method, budget, progress).answer()


def fuzzy(
    line: Line,
    *,
    cycle_time: Number | None = None,
    best: int = 5,
    rank_by: RankBy = "efficiency",
    ramp: Ramp | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: float = DEFAULT_MEMORY_LIMIT,
    demands: Mapping[str, Number] | None = None,
    every_model: bool | None = None,
    extra_workers: bool | None = None,
    max_moves: int | None = None,
    limit: Mapping[str, Number] | None = None,
    equipment_per_station: int | None = None,
    equipment: Mapping[str, int] | None = None,
    layout: LayoutName | None = None,
    workers_per_station: int | None = None,
    parallel: int | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> "alb_opt.FuzzyResult":
    """Balance a line whose task times are only estimates, each a range or a triangular fuzzy number.

    At level α a task takes low + α · (high − low), so a higher α is safer. After Kalender, Yılmaz and Türkbey (2008),
    "A fuzzy approach to assembly line balancing problem".

    Args:
        line: its tasks have `min` and `max`, and perhaps `likely`. Plain times may be mixed in.
        cycle_time: the default is the line's own.
        best: how many alternatives on the fewest stations to list.
        rank_by: ``efficiency`` (the paper's E), ``mean`` α, lowest ``variance`` of α, or ``worst`` α.
        extra_workers: each task keeps, at every level, the workers that it needs at α = 0.
        ramp, demands, every_model, max_moves: as in `solve`.
        limit, equipment_per_station, equipment: as in `solve`.
        layout, workers_per_station, parallel: any shape but a straight line is refused. Use `solve` with `alpha`.
        time_limit, threads, seed, memory_limit, progress, stop: as in `solve`.

    Returns:
        The fewest stations at α = 0, the largest α that each count from there on holds, and the best alternatives.

    Raises:
        InputError: if there is no cycle time, or an option cannot be used.
        SolverError: if an engine fails, or the checker refuses its answer.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> [(point.stations, str(point.alpha)) for point in alb_opt.fuzzy(line, cycle_time=10).frontier]
    [(1, '1/3'), (2, '1')]
    """
    from alb_opt.fuzzy_times.solving.balancing import fuzzy_answer

    line, options = under_its_rules(line, locals(), "fuzzy")
    budget = Budget.start(time_limit, threads, seed, memory_limit, stop)
    if cycle_time is None and line.cycle_time is None:
        raise InputError("give a cycle time: the line has none of its own")
    question = ask(line, alpha=0, **options)
    return fuzzy_answer(line, question, best, rank_by, budget, progress)
