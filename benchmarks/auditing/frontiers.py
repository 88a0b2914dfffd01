"""Fuzzy frontiers of small lines against enumeration."""

import json
import random
from collections import Counter
from unittest.mock import patch

import alb_opt
from alb_opt.balancing.search import convex_bound
from alb_opt.fuzzy_times.solving import fewest, frontier
from benchmarks.auditing.runs import StopAfterLooks
from tests.support.enumeration import optimum
from tests.support.fuzzy_truth import fuzzy_case, true_level


def audit_frontier(seed: int, seen: Counter[str]) -> str | None:
    """Small lines are usually settled by listing their balances. Without that, convex loads and trials must do it."""
    rng = random.Random(f"frontier {seed}")
    line, options = fuzzy_case(seed)
    stop = StopAfterLooks(2 ** rng.uniform(3, 11)) if rng.random() < 0.3 else None
    with (
        patch.object(frontier, "QUICK_EFFORT", 0),
        patch.object(fewest, "QUICK_EFFORT", 0),
        patch.object(convex_bound, "convex_bounds", wraps=convex_bound.convex_bounds) as convex_bounds,
    ):
        result = alb_opt.fuzzy(line, best=1, time_limit=5, threads=1, seed=seed, stop=stop, **options)
    seen["levels priced over convex loads"] += convex_bounds.call_count
    if problems := alb_opt.verify(line, json.loads(json.dumps(result.to_dict()))).problems:
        return problems[0]
    best = optimum(line, alpha=0, **options)
    if best is not None and (result.status == "infeasible" or result.lower_bound > best):
        return f"{result.status} with a bound of {result.lower_bound}, but {best} stations are enough"
    # On more stations, there are too many balances to list.
    for point in (point for point in result.frontier if point.stations <= 4):
        level = true_level(line, point.stations, **options)
        seen["points"] += 1
        seen["points proved"] += point.status == "optimal"
        seen["convex certificates verified"] += sum(bool(found.keeps) for found in point.proof.certificates)
        if not point.alpha <= level <= point.upper_bound:
            return f"{point.stations} stations hold {level}, not from {point.alpha} to {point.upper_bound}"
    return None
