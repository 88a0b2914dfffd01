"""Surrogate constraints: weighted sums of the cost and the score limits. They prune the search and the 0-1 model.

A sequence that keeps each limit and costs no more than the best so far also keeps any sum of those inequalities with
weights from 0 up. Such a sum adds up over the operations, so one dynamic program bounds it.
"""

from typing import NamedTuple

import numpy as np

from alb_opt.assembly_plans.tables import Charges, Tables


class Surrogate(NamedTuple):
    charges: Charges
    """Each operation's cost and scores, weighted and added."""
    cost_weight: int
    priced_limits: int
    """The score limits, weighted and added."""

    def ceiling(self, cost: int) -> int:
        """The most that a sequence within the limits can be charged, if it costs no more than `cost`."""
        return min(self.cost_weight * cost + self.priced_limits, self.charges.infinity - 1)


def surrogates(tables: Tables, dual_weights: tuple[int, ...]) -> list[Surrogate]:
    """The cost alone, each score limit alone, and last their sum at the dual's prices, if any limit has a price."""
    limits = [score_limit.limit for score_limit in tables.problem.score_limits]
    weightings = [tuple(row) for row in np.eye(len(dual_weights), dtype=int).tolist()]
    if any(dual_weights[1:]):
        weightings.append(dual_weights)
    found = []
    for weights in weightings:
        priced_limits = sum(weight * limit for weight, limit in zip(weights[1:], limits, strict=True))
        found.append(Surrogate(tables.charges(weights), weights[0], priced_limits))
    return found


def open_runs(tables: Tables, dual_weights: tuple[int, ...], cost: int) -> dict[int, list[int]]:
    """Reduced-cost fixing: the runs in which each operation may fire in a sequence that costs no more than `cost`."""
    possible = np.logical_and.reduce(
        [tables.through(surrogate.charges) <= surrogate.ceiling(cost) for surrogate in surrogates(tables, dual_weights)]
    )
    runs: dict[int, list[int]] = {}
    for operation, run in np.argwhere(possible).tolist():
        runs.setdefault(operation, []).append(run)
    return runs
