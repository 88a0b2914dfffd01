"""The declarations, the scheduler that follows them, and the simpler problems."""

import re
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest

import alb_opt
from alb_opt import InputError, Line, Task
from alb_opt.balancing import scheduler
from alb_opt.balancing.declarations import Method, Stage, Turn
from alb_opt.balancing.methods import method_choices
from alb_opt.balancing.models import line as line_model
from alb_opt.balancing.portfolio import models
from alb_opt.balancing.scheduler import schedule
from alb_opt.balancing.screening import overlong_reason
from alb_opt.balancing.search.kernel.fitting import SUPPORTED
from alb_opt.balancing.simpler import all_copies, relaxation, straight_line
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import SameStation
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.layouts.base import Cost
from alb_opt.core.problem import Problem
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from tests.support.enumeration import optimum
from tests.support.model_checks import check_refinement, mixed_case
from tests.support.portfolio import as_if_long
from tests.support.shared_checks import assert_is_optimal
from tests.support.shared_truth import shared_case
from tests.support.u_and_parallel import best_values, shaped_case

DOCS = Path(__file__).parents[2] / "docs"
BOWMAN = alb_opt.read("example:bowman")
SHAPES = {
    "straight": {},
    "u": {"layout": "u"},
    "parallel": {"parallel": 2},
    "two-sided": {"layout": "two-sided"},
    "shared": {"workers_per_station": 2},
}

USING_THE_NEW_METHOD = """
import sys, alb_opt, alb_opt.balancing.portfolio as portfolio
portfolio.__path__.append(sys.argv[1])
from alb_opt.cli import main
from alb_opt.balancing.methods import method_choices
line = alb_opt.read("example:bowman")
for layout in ("straight", "u"):
    for method in ("auto", "in-order"):
        result = alb_opt.solve(line, cycle_time=20, layout=layout, method=method)
        assert "in order" in {step.source for step in result.history} and result.lower_bound >= 4
for options in ({"cycle_time": 20, "parallel": 2}, {"stations": 3}):
    try:
        alb_opt.solve(line, **options, method="in-order")
    except alb_opt.InputError as error:
        print(error)
print(*(choice["shapes"] for choice in method_choices() if choice["name"] == "in-order"))
sys.argv[1:] = "solve example:bowman --cycle-time 20 --layout u --method in-order".split()
main()
"""


def test_the_architecture_pages_method_joins_two_shapes_as_one_file(tmp_path):
    page = (DOCS / "architecture.md").read_text(encoding="utf-8")
    (tmp_path / "in_order.py").write_text(re.search(r"### Adding a method.*?```python\n(.*?)```", page, re.DOTALL)[1])
    run = subprocess.run([sys.executable, "-c", USING_THE_NEW_METHOD, tmp_path], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "the method 'in-order' cannot honour the shape 'parallel'" in run.stdout
    assert "the method 'in-order' cannot honour a problem of type 2" in run.stdout
    assert "['straight', 'u']" in run.stdout


def test_the_architecture_page_lists_the_stages_in_their_order():
    page = (DOCS / "architecture.md").read_text(encoding="utf-8")
    assert re.findall(r"^\| `([A-Z_]+)` \|", page, re.MULTILINE) == [stage.name for stage in Stage]


def table_of_refusals():
    rows = {}
    for choice in method_choices():
        refused = []
        for rule in dict.fromkeys(rule for rules in choice["refuses"].values() for rule in rules):
            where = [shape for shape, rules in choice["refuses"].items() if rule in rules]
            refused.append(f"`{rule}`" + ("" if where == choice["shapes"] else f" ({', '.join(where)})"))
        refused += [] if choice["fewest_moves"] else ["`fewest_moves`"]
        shapes = "all" if choice["shapes"] == list(SHAPES) else ", ".join(choice["shapes"])
        rows.setdefault(f"{shapes} | {', '.join(refused) or 'nothing'}", []).append(f"`{choice['name']}`")
    return "".join(f"| {', '.join(names)} | {rest} |\n" for rest, names in rows.items())


def test_the_manuals_table_of_refusals_is_that_of_the_declarations():
    assert f"|---|\n{table_of_refusals()}\n" in (DOCS / "rules.md").read_text(encoding="utf-8"), table_of_refusals()


@pytest.mark.parametrize("choice", method_choices(), ids=lambda choice: choice["name"])
def test_a_method_refuses_just_what_is_listed(choice):
    plain, pinned = (
        Line([Task("a", 1, station=1, **pin), Task("b", 1, station=2)]) for pin in ({}, {"allowed_stations": [1]})
    )
    for shape, options in SHAPES.items():
        refused = choice["refuses"].get(shape)
        for line, more, is_listed in [
            (plain, {}, False),
            (plain, {"max_moves": 1}, "max_moves" in (refused or ())),
            (pinned, {}, "allowed_stations" in (refused or ())),
            (plain, {"fewest_moves": True}, not choice["fewest_moves"]),
        ]:
            try:
                alb_opt.solve(line, cycle_time=2, method=choice["name"], **options, **more)
            except InputError:
                assert is_listed or refused is None
            else:
                assert not is_listed and refused is not None


def test_the_declared_kinds_are_the_engines():
    assert line_model.SUPPORTED | {SameStation} == models.MODELLED


def scheduled(monkeypatch, *methods, threads=2):
    problem = scale(BOWMAN, ask(BOWMAN, cycle_time=20))
    monkeypatch.setattr(scheduler, "declared", lambda: methods)
    schedule(problem, incumbent := Incumbent(problem), Budget(1000, threads=threads))
    return incumbent


def test_turns_come_by_stage_with_their_shares_and_only_while_a_gap_is_left(monkeypatch):
    taken = []

    def method(name, turn, then=lambda incumbent: None, **declared):
        def run(problem, incumbent, budget):
            taken.append((name, round(budget.remaining, -1), budget.threads))
            then(incumbent)

        return Method(name, run, gives={"balances"}, turns=[turn], **declared)

    def settle(incumbent):
        incumbent.offer([0, 1, 2, 2, 3, 3, 4, 4], "test")
        incumbent.refute(4, 20, "search")

    scheduled(
        monkeypatch,
        method("too late", Turn(Stage.REST)),
        method("settling", Turn(Stage.WHOLE_LINE), settle),
        method("capped", Turn(Stage.SEARCH, 0.5, most_seconds=30)),
        method("for a U", Turn(Stage.SEARCH), shapes={"u"}),
        method("for long lines", Turn(Stage.SEARCH, tasks=range(9, 99))),
        method("hunting", Turn(Stage.STARTS, 0.1, share_without_balance=0.6)),
        method("first", Turn(Stage.PRICES, 0.2)),
    )
    assert taken == [("first", 200, 2), ("hunting", 600, 2), ("capped", 30, 2), ("settling", 1000, 2)]


def test_a_method_alongside_has_half_of_the_threads(monkeypatch):
    meeting, threads = threading.Barrier(2, timeout=30), {}

    def method(name, turn):
        def run(problem, incumbent, budget):
            if not budget.spent:
                threads[name] = budget.threads
                meeting.wait()

        return Method(name, run, gives={"bounds"}, turns=[turn])

    scheduled(monkeypatch, method("a", Turn(Stage.SEARCH, alongside=True)), method("b", Turn(Stage.REST)), threads=5)
    assert threads == {"a": 2, "b": 3}


def test_without_plain_sums_only_bounds_and_the_relaxation_are_left(monkeypatch):
    monkeypatch.setattr(Problem, "has_plain_sums", False)
    turns = scheduler.turns_for(scale(BOWMAN, ask(BOWMAN, cycle_time=20)), "auto")
    assert {tuple(method.gives) for method, _ in turns} == {("bounds",)}
    assert any(method.on for method, _ in turns)


def real_bound_after(make, line, options):
    """Once the simpler problem is solved to the end. None if the real one is called infeasible."""
    real = Incumbent(scale(line, ask(line, **options)))
    simpler = make(real)
    schedule(simpler.problem, simpler, Budget(60))
    assert simpler.settled()
    return None if real.infeasibility else real.problem.in_user_units(real.bound)


def cases(shape, seeds):
    for seed in seeds:
        line, options = mixed_case(seed) if shape == "straight" else shaped_case(seed, shape)
        if not overlong_reason(line, ask(line, **options), scale(line, ask(line, **options))):
            truth = optimum(line, **options) if shape == "straight" else (best_values(line, **options) or [None])[0]
            yield line, options, truth


@pytest.mark.parametrize("shape", ["straight", "u", "parallel"])
@pytest.mark.parametrize("kept", [SUPPORTED, frozenset()], ids=["searched", "none"])
def test_no_relaxation_passes_the_optimum(shape, kept):
    for line, options, truth in cases(shape, range(300, 330)):
        bound = real_bound_after(lambda real: relaxation(real, kept), line, options)
        assert truth is None or (bound is not None and bound <= truth)


def test_no_bound_from_all_copies_passes_the_optimum():
    tight = set()
    for line, options, truth in cases("parallel", range(330, 380)):
        bound = real_bound_after(all_copies, line, options)
        assert truth is None or (bound is not None and bound <= truth)
        tight.add((ask(line, **options).counted, bound == truth))
    assert {("stations", True), ("workers", False)} <= tight


@pytest.mark.parametrize("shape", ["u", "parallel"])
def test_a_straight_lines_bounds_stay_its_own(shape):
    for line, options, truth in cases(shape, range(380, 400)):
        bound = real_bound_after(straight_line, line, options)
        assert bound is not None and (truth is None or bound <= truth)


def test_limits_on_moves_help_to_find_the_fewest_and_lose_nothing(monkeypatch):
    as_if_long(monkeypatch)
    monkeypatch.setattr(scheduler, "_MOST_SECONDS_IN_TURN", 0.05)
    assert sum(check_refinement(seed, "auto") for seed in (0, 1, 2, 5, 6, 7, 10, 11, 12)) > 3
    for seed in range(4):
        line, options = shared_case(seed, kind="1", rules=["max_moves"], most_tasks=5)
        assert_is_optimal(line, {**options, "fewest_moves": True})


def test_a_cost_is_an_incumbents_objective_and_bound():
    problem = scale(BOWMAN, ask(BOWMAN, cycle_time=20))
    stations = Cost("stations", lambda balance: len(balance.stations))
    cost = Cost("first", lambda balance: 10 - len(balance.stations[2].tasks), after=((stations, 6),))
    incumbent = Incumbent(replace(problem, layout=replace(problem.layout, cost=cost)))
    assert not incumbent.offer(range(8), "too many stations")
    assert incumbent.offer([0, 1, 2, 3, 3, 4, 5, 5], "test") and (incumbent.objective, incumbent.bound) == (9, 0)
    assert incumbent.offer([0, 1, 2, 2, 3, 3, 4, 4], "test") and not incumbent.settled()
    incumbent.refute_cost(7, "search")
    assert incumbent.settled()
    with pytest.raises(alb_opt.SolverError, match="contradicts"):
        incumbent.refute_cost(8, "search")
