"""Holding a result for a two-sided or shared line against the enumeration."""

import alb_opt
from alb_opt.core.exact import plain
from tests.support.shared_truth import Truth


def assert_is_optimal(line, options, **settings):
    """The objective, each second objective, and the certified bound."""
    truth = Truth(line, **options)
    result = alb_opt.solve(line, **options, **{"threads": 1, "time_limit": 60, **settings})
    assert not [note for note in result.notes if "failed" in note]
    if truth.optimum is None:
        assert result.status == "infeasible"
        return result
    assert (result.status, result.objective) == ("optimal", plain(truth.optimum))
    assert result.proof.certified_bound <= result.objective
    question = truth.question
    workers = sum(len({entry.worker for entry in station.schedule}) for station in result.stations)
    stations = len(result.stations)
    cycle = None if question.type == "1" else truth.optimum / (stations if question.type == "E" else 1)
    expected = {}
    if question.counted == "stations":
        expected["workers"] = min(outcome[1] for outcome in truth.within(stations=stations, cycle=cycle))
    else:
        workers = question.workers or workers
        expected["stations"] = min(outcome[0] for outcome in truth.within(workers=workers, cycle=cycle))
    if question.most_workers == 1:
        expected.clear()
    if question.fewest_moves:
        kept = {question.counted: stations if question.counted == "stations" else workers, **expected}
        expected["moves"] = min(outcome[3] for outcome in truth.within(**kept, cycle=cycle))
    if "workers" in expected and truth.extra_workers:
        expected["workers"] += truth.extra_workers
        if question.type != "1":
            del expected["workers"]
    found = {refinement.goal: (refinement.value, refinement.status) for refinement in result.refinements}
    assert found == {goal: (value, "optimal") for goal, value in expected.items()}
    return result
