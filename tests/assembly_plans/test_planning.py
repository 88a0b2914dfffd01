import json
import math
import threading
from fractions import Fraction
from pathlib import Path

import pytest

import alb_opt
from alb_opt import InputError, SequenceResult, read_product, sequence, verify
from alb_opt.core.exact import plain
from alb_opt.formats.examples import example_path
from tests.support.random_products import document_of, every_sequence, least, operation, options_for, random_case

METHODS = ("auto", "search", "cbc", "cp-sat", "lagrangian")


@pytest.fixture(scope="module")
def pen():
    return read_product(example_path("pen"))


def assert_true_to_enumeration(seed, method):
    document, sequences, minimize, limits = random_case(seed)
    product, optimum = read_product(document), least(sequences, minimize, limits)
    result = sequence(product, **options_for(minimize, limits), method=method, time_limit=60, threads=1)
    stored = json.loads(json.dumps(result.to_dict()))
    assert verify(product, stored).problems == ()
    assert SequenceResult.from_dict(stored) == result
    if method != "lagrangian":
        assert result.status == ("infeasible" if optimum is None else "optimal")
    if result.status == "infeasible":
        assert optimum is None
        for name in limits:
            others = least(sequences, name, {other: limits[other] for other in limits if other != name})
            assert result.least[name].alone == plain(least(sequences, name, {}))
            assert result.least[name].with_others == (None if others is None else plain(others))
    elif optimum is not None:
        assert result.lower_bound <= plain(optimum)
        assert max(result.dual_values) <= float(optimum)
    if result.steps:
        totals = sequences[result.sequence]
        assert result.totals == {name: plain(total) for name, total in totals.items()}
        assert all(totals[name] <= limit for name, limit in limits.items())
        assert result.status == "feasible" or totals[minimize] == optimum


@pytest.mark.parametrize(("method", "count"), [("auto", 80), ("lagrangian", 25), ("cp-sat", 20), ("cbc", 12)])
def test_every_claim_is_true_to_the_enumeration_of_firing_sequences(method, count):
    for seed in range(count):
        assert_true_to_enumeration(seed, method)


@pytest.mark.parametrize("method", METHODS)
def test_a_tool_limit_that_only_interleaving_meets(method):
    """Each half needs glue and then a screw. One half after the other changes tools three times, not once."""
    halves = [("a b", "glue"), ("ab c", "screw"), ("d e", "glue"), ("de f", "screw"), ("abc def", "screw")]
    product = read_product(document_of(*(operation(inputs, inputs, 1, tool) for inputs, tool in halves)))
    result = sequence(product, max_tool_changes=1, method=method)
    assert [step.tool for step in result.steps] == ["glue", "glue", "screw", "screw", "screw"]


@pytest.mark.parametrize("method", METHODS)
def test_changes_are_counted_on_the_whole_order_and_not_along_chains(method):
    """Every chain has two changes, but x-y and y-x need three runs together, before z."""
    steps = [("a b", "x"), ("ab c", "y"), ("d e", "y"), ("de f", "x"), ("abc def", "z")]
    product = read_product(document_of(*(operation(inputs, inputs, 1, tool) for inputs, tool in steps)))
    result = sequence(product, max_tool_changes=2, method=method)
    assert result.status == ("unknown" if method == "lagrangian" else "infeasible")
    assert method == "lagrangian" or result.least["tool_changes"].alone == 3


@pytest.mark.parametrize(
    ("name", "handling", "joining", "changes", "optimum"),
    [
        *(("pen", None, None, changes, time) for changes, time in ((None, 64), (2, 86), (1, None))),
        *(("pen", handling, None, None, time) for handling, time in ((31, 74), (15, 106))),
        *(("pen", None, joining, None, time) for joining, time in ((18, 86), (15, None))),
        *(("pump", None, None, changes, time) for changes, time in ((None, 126), (4, 130), (3, 153), (2, None))),
        *(("pump", handling, None, None, time) for handling, time in ((75, 145), (60, 168))),
        ("pump", 85, 80, 7, 134),
        ("welded", None, None, 1, 2156.85),
    ],
)
def test_the_known_optima(products, name, handling, joining, changes, optimum):
    product = read_product(products / f"{name}.json")
    result = sequence(product, max_handling=handling, max_joining=joining, max_tool_changes=changes, time_limit=60)
    assert (result.status, result.objective) == ("infeasible" if optimum is None else "optimal", optimum)
    assert verify(product, result).ok


@pytest.mark.parametrize(("limits", "bound"), [({"max_handling": 75}, 144), ({"max_tool_changes": 3}, 133)])
def test_the_steps_reach_the_peak_of_the_pumps_dual(products, limits, bound):
    """The peaks, 143⅓ and 133, come from solving each part's dual as a linear program."""
    result = sequence(read_product(products / "pump.json"), **limits, method="lagrangian", time_limit=60)
    assert (result.status, result.lower_bound, result.proof.kind) == ("feasible", bound, "certificate")


def test_decimals_add_up_exactly():
    document = document_of(operation("one", "a b", 0.1, handling=0.1), operation("two", "ab c", 0.2, handling=0.2))
    assert sequence(read_product(document), max_handling=0.3).objective == 0.3
    assert sequence(read_product(document), max_handling="0.29999999999999999999").status == "infeasible"


def test_cbc_is_not_trusted_with_twenty_decimals():
    """Given every digit, CBC's LP calls this feasible model infeasible."""
    document = json.loads(Path(__file__).with_name("twenty_decimals.json").read_text(encoding="utf-8"))
    result = sequence(read_product(document), minimize="cost", max_tool_changes=0, method="cbc")
    optimum = least(every_sequence(document), "cost", {"tool_changes": 0})
    assert (result.status, result.objective) == ("optimal", float(optimum))


def test_a_limit_of_zero_is_a_limit_and_the_files_limits_fill_gaps():
    quick, easy = operation("quick", "a b", 1, handling=1), operation("easy", "a b", 2)
    free, limited = (
        read_product(document_of(quick, easy)),
        read_product(document_of(quick, easy, limits={"handling": 0})),
    )
    assert sequence(free).sequence == ("quick",)
    assert sequence(free, max_handling=0).sequence == ("easy",)
    assert sequence(limited).sequence == sequence(limited, max_joining=5).sequence == ("easy",)
    assert sequence(limited, max_handling=1).sequence == sequence(limited, max_handling=math.inf).sequence == ("quick",)


def test_a_limit_on_something_that_the_product_lacks_is_noted():
    result = sequence(read_product(document_of(operation("one", "a b"))), max_tool_changes=0)
    assert result.notes == ("the limit on tool changes has no effect, since no operation has a value for 'tool'",)


def test_limits_that_clash_are_explained(pen):
    result = sequence(pen, max_handling=14, max_tool_changes=1)
    assert result.reason == (
        "the limit on handling is 14 and the least possible is 12, or 16 under the other limits; "
        "the limit on tool changes is 1 and the least possible is 1, or 2 under the other limits"
    )


def test_tools_are_saved_even_without_a_limit():
    steps = [("a b", "x"), ("c d", "y"), ("e f", "x"), ("ab cd ef", "y")]
    product = read_product(document_of(*(operation(inputs, inputs, 1, tool) for inputs, tool in steps)))
    assert sequence(product).totals["tool_changes"] == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_stopped_run_keeps_the_bound_that_it_has(pen, method):
    stop = threading.Event()
    stop.set()
    result = sequence(pen, max_tool_changes=3, max_handling=12, method=method, stop=stop)
    assert (result.status, result.lower_bound, result.reason) == ("unknown", 17, "the run was stopped")
    assert verify(pen, result).ok


def test_progress_hears_each_improvement(pen):
    heard = []
    result = sequence(pen, max_tool_changes=1, progress=heard.append)
    assert tuple(heard) == result.history
    assert heard[-1].objective == heard[-1].lower_bound == result.objective


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fsb"}, "no sequencing method called 'fsb'"),
        ({"minimize": "handling"}, "must be 'time' or 'cost'"),
        ({"minimize": "cost"}, "operation 'one' has no cost; give it one, or minimize time"),
        ({"max_handling": -1}, "limit on handling is negative"),
        ({"max_joining": math.nan}, "limit on joining is not a number"),
        ({"max_tool_changes": 1.5}, "must be a whole number"),
        ({"time_limit": 0}, "above zero"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        sequence(read_product(document_of(operation("one", "a b"))), **options)


def test_the_plan_becomes_a_line_that_solve_balances(pen):
    result = sequence(pen)
    line = result.to_line()
    assert set(line.by_id["close-sprung"].predecessors) == {"load-bare", "spring-tip"}
    assert sum(task.time for task in line.tasks) == Fraction(17)
    assert alb_opt.solve(line, cycle_time=8).objective == 3
    in_order = alb_opt.solve(result.to_line(keep_order=True), cycle_time=8)
    assert tuple(task for station in in_order.stations for task in station.tasks) == result.sequence
    with pytest.raises(InputError, match="no sequence"):
        sequence(pen, max_handling=0).to_line()
