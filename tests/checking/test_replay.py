"""The checker of proofs accepts what is true, and nothing else."""

import gzip
import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from alb_opt import InputError, Line, SolverError, Task
from alb_opt.balancing.search import line_search, nets, straight, tree_search
from alb_opt.balancing.search.convex_bound import ConvexBound
from alb_opt.balancing.search.prices import PriceTable
from alb_opt.checking.replay.arrays import new_listed, new_work
from alb_opt.checking.replay.claims import Refutation
from alb_opt.checking.replay.compiling import load
from alb_opt.checking.replay.markings import HOLDS
from alb_opt.checking.rules import LOAD_RULES
from alb_opt.core.grouping import merge_groups
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from tests.support.enumeration import optimum
from tests.support.proofs import lumpy_line, replay, searched
from tests.support.random_lines import SEARCHABLE, random_case

RULES = [*SEARCHABLE, "limit", "equipment_per_station"]


def ruled_case(seed, kind):
    rng = random.Random(seed)
    return random_case(seed, kind=kind, rules=rng.sample(RULES, rng.randint(0, 3)), most_tasks=7)


def some_list_is_accepted(line, options, stations, backward):
    """List every set of tasks at every station, and strike what fails until all the rest holds.

    Excuses only grow with the list, so what is left is the largest list that any forger could get accepted.
    """
    question = ask(line, **options)
    whole = scale(line, question)
    merged = merge_groups(whole)
    id_of = dict(zip(merged.merged_into, whole.ids, strict=True))
    order = [id_of[task] for task in merged.problem.precedence.order][:: -1 if backward else 1]
    record = {"stations": stations, "cycle_time": str(question.cycle_time), "backward": backward, "order": order}
    refutation = Refutation(
        line, question, timing(line, question), record | {"keeps": [*LOAD_RULES, "allowed_stations"]}
    )
    claim = refutation.claim(lambda: None)
    pairs = np.indices((2**refutation.size, stations + 1)).reshape(2, -1).T
    while True:
        listed = new_listed(pairs[:, :1].astype(np.int64), pairs[:, 1].astype(np.int32), refutation.size)
        work, failing = new_work(claim), []
        run = load(claim, listed, work, lambda message: None)
        while run(claim, listed, work, 2**60) != HOLDS:
            failing.append(work.cursor[0]["begun"] - 1)
            work.cursor["size"] = -1
        if 0 in failing or not failing:
            return not failing
        pairs = np.delete(pairs, failing, axis=0)


def test_a_list_of_markings_is_accepted_exactly_for_the_claims_that_are_true():
    true_claims = 0
    for seed in range(150):
        line, options = ruled_case(seed, "1")
        fewest = optimum(line, **options)
        if fewest is not None:
            assert not some_list_is_accepted(line, options, int(fewest), backward=bool(seed % 2)), seed
        if fewest != 1:
            assert some_list_is_accepted(line, options, int(fewest or 7) - 1, backward=bool(seed % 2)), seed
            true_claims += 1
    assert true_claims > 80


@pytest.mark.parametrize("kind", "12E")
def test_all_that_the_search_refutes_is_replayed(kind):
    cases = [ruled_case(seed, kind) for seed in range(25)]
    goal = {"1": {"cycle_time": 30}, "2": {"stations": 9}, "E": {"stations": (8, 10)}}[kind]
    cases += [(lumpy_line(seed, 24), goal) for seed in range(3)]
    replays = [replay(line, options, searched(line, options).recording.refutations) for line, options in cases]
    assert sum(len(run.refuted) for run in replays) > 10 and sum(run.markings for run in replays) > 25


def test_the_loads_of_many_like_tasks_are_not_listed_one_by_one():
    """Three zones need three stations, and there are 2²⁰ ways to choose among the screws of each."""
    line = Line(Task(f"screw {number}", 1, zone="LRU"[number % 3]) for number in range(60))
    question = ask(line, cycle_time=60)
    record = {"stations": 2, "cycle_time": 60, "backward": False, "keeps": ["zone"], "order": list(line.by_id)}
    claim = Refutation(line, question, timing(line, question), record).claim(lambda: None)
    zones = [sum(1 << number for number in range(first, 60, 3)) for first in range(3)]
    listed = new_listed(np.array([[0], *([zone] for zone in zones)]), np.array([0, 1, 1, 1], np.int32), 60)
    work = new_work(claim)
    assert load(claim, listed, work, lambda message: None)(claim, listed, work, 10**6) == HOLDS


def test_learnt_convex_columns_are_confirmed_under_rules(monkeypatch):
    monkeypatch.setattr(line_search, "SLICE", 200)
    monkeypatch.setattr(PriceTable, "_learn_packing", lambda *given: False)
    monkeypatch.setattr(ConvexBound, "run", lambda *given, **options: None)
    options, convex = {"stations": 9}, 0
    for seed in range(6):
        rng = random.Random(seed)
        line = Line(
            replace(task, zone=rng.choice([None, "left", "right"]), group="pair" if task.id in ("t3", "t4") else None)
            for task in lumpy_line(seed, 22).tasks
        )
        recorded = searched(line, options, convex_loads=True).recording.refutations
        assert len(replay(line, options, recorded).refuted) == len(recorded)
        convex += sum(b'"keeps":["precedence","zone","group"]' in gzip.decompress(part.packed) for part in recorded)
    assert convex


def prices_one_too_high(patch):
    add = PriceTable._add
    patch.setattr(
        PriceTable,
        "_add",
        lambda table, pricing, basis: add(table, type(pricing)([p + 1 for p in pricing.prices], pricing.worth), basis),
    )


def tails_one_too_high(patch):
    needed = straight.stations_needed
    patch.setattr(straight, "stations_needed", lambda *given: [tail + (tail > 1) for tail in needed(*given)])


def dominance_that_ignores_followers(patch):
    find = nets.find_dominators
    patch.setattr(nets, "find_dominators", lambda times, followers, *rest: find(times, 0 * followers, *rest))


def dropped_markings(patch):
    patch.setattr(tree_search, "_MOST_KEPT", 1)
    patch.setattr(tree_search.TreeSearch, "refuted", property(lambda search: search.ended))


@pytest.mark.parametrize(
    "break_search", [prices_one_too_high, tails_one_too_high, dominance_that_ignores_followers, dropped_markings]
)
def test_each_false_proof_of_an_unsound_search_is_refused(break_search, monkeypatch):
    options, refused = {"stations": 8}, 0
    for seed in range(200):
        line = lumpy_line(seed, 20)
        shortest = searched(line, options).objective
        with monkeypatch.context() as patch, suppress(SolverError):
            break_search(patch)
            recorded = searched(line, options).recording.refutations
            for false in (part for part in recorded if part.implies(8, shortest)):
                with pytest.raises(InputError, match="refutation 1 does not hold"):
                    replay(line, options, [false])
                refused += 1
        if refused and seed >= 5:
            break
    assert refused
