"""The packing bounds that the kernel checks at every marking, and learning more of them as it goes."""

import threading
from typing import NamedTuple, Protocol

import numpy as np

from alb_opt.balancing.bounds.closed_form import halves, thirds
from alb_opt.balancing.bounds.column_generation import LoadProgram, best_fit_loads
from alb_opt.balancing.bounds.dual_feasible import dual_feasible_pricings
from alb_opt.balancing.bounds.pricing import Packing, Pricing
from alb_opt.balancing.search.convex.loads import ConvexLoads, Relaxation
from alb_opt.balancing.search.convex.program import ConvexProgram
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.core.budget import Budget
from alb_opt.core.problem import Problem

FIRST_COLUMNS = 8

_MOST_ROWS = 4
_MOST_TASKS_TO_LEARN = 300
_LEARNT_COLUMNS = 24
_ROUNDS = 20
_MOST_PROVING_STEPS = 30_000


class Basis(NamedTuple):
    """The loads among which a column's limit is the dearest, as a certificate would name them."""

    model: str | None
    keeps: tuple[str, ...] = ()
    divisor: int = 1


class PriceColumns(Protocol):
    """What a search needs of a `PriceTable`."""

    used: int

    @property
    def rounds(self) -> int: ...

    def snapshot(self, tasks: Array) -> tuple[Array, Array]: ...

    def learn(self, tasks: Array, stations: int, budget: Budget) -> bool: ...


class PriceTable:
    """A row of prices for each task, and a column for each bound. Columns are only ever added.

    Where the linear program shows that the tasks left at some marking need too many stations, its prices become a
    new column. A handful of those cuts off most markings like it, at the cost of an addition each.
    """

    def __init__(self, problem: Problem, cycle: int, relaxation: Relaxation | None = None) -> None:
        packings = [Packing(times, cycle) for times in problem.least_rows[:_MOST_ROWS]]
        self._packing = packings[0]
        self._lock = threading.Lock()
        self._solving = threading.Lock()
        self._cycle = cycle
        self._relaxation = relaxation
        self._convex_loads: ConvexLoads | None = None
        self._convex_rounds = 0
        has_rules = relaxation is not None and relaxation.keeps != ("precedence",)
        learns = problem.size <= _MOST_TASKS_TO_LEARN and (self._packing.is_lumpy or has_rules)
        columns = FIRST_COLUMNS * len(packings) + learns * _LEARNT_COLUMNS
        self.prices, self.price_limits = np.zeros((problem.size, columns), np.int32), np.ones(columns, np.int32)
        self.used = 0
        self.bases: list[Basis] = []
        """One for each column in use."""
        self._program: LoadProgram | None = None
        for times, model, packing in zip(problem.least_rows, problem.row_models, packings, strict=False):
            for pricing in (
                *dual_feasible_pricings(packing, FIRST_COLUMNS - 2),
                halves(times, cycle),
                thirds(times, cycle),
            ):
                self._add(pricing, Basis(model))

    @property
    def rounds(self) -> int:
        return self._convex_rounds // 2 + (self._program.rounds if self._program else 0)

    def inherit(self, roomier: "PriceTable") -> None:
        """Take over the latest columns learnt at a longer cycle, whose loads include all of this one's."""
        prices, price_limits = roomier.snapshot(np.arange(len(self.prices)))
        learnt = [column for column in range(self.used, len(price_limits)) if prices[:, column].any()]
        if self.used == len(self.price_limits):
            return
        for column in learnt[-_LEARNT_COLUMNS // 2 :]:
            self._add(Pricing(prices[:, column].tolist(), int(price_limits[column])), roomier.bases[column])

    def snapshot(self, tasks: Array) -> tuple[Array, Array]:
        """The prices of these tasks and each column's limit, with no column half written."""
        with self._lock:
            return self.prices[tasks], self.price_limits.copy()

    def learn(self, tasks: Array, stations: int, budget: Budget) -> bool:
        """Look for prices at which `tasks` need more than `stations`. Says whether a column was added."""
        if self.used == len(self.price_limits) or (self.prices[tasks].sum(axis=0) > stations * self.price_limits).any():
            return False
        with self._solving:
            if self.used == len(self.price_limits):
                return False
            return self._learn_packing(tasks, stations, budget) or self._learn_convex(tasks, stations, budget)

    def _learn_packing(self, tasks: Array, stations: int, budget: Budget) -> bool:
        """These prices go by the times alone, so they bound any other set of tasks as well."""
        packing = self._packing
        weights = np.array(packing.weights)[tasks]
        items = np.searchsorted(packing.sizes, weights[weights > 0])
        counts = np.bincount(items, minlength=len(packing.sizes)).tolist()
        if not packing.is_lumpy or len(best_fit_loads(packing, counts)) <= stations:
            return False
        self._program = self._program or LoadProgram(packing)
        pricing = self._program.best_pricing(counts, stations, _ROUNDS, budget, to_the_limit=True)
        if pricing is not None:
            self._add(pricing, Basis(self.bases[0].model))
        return pricing is not None

    def _learn_convex(self, tasks: Array, stations: int, budget: Budget) -> bool:
        relaxation = self._relaxation
        if relaxation is None:
            return False
        self._convex_loads = self._convex_loads or relaxation.loads(self._cycle)
        program = ConvexProgram(self._convex_loads, np.isin(relaxation.tasks.indices, tasks))
        proved = program.refutation(stations, _MOST_PROVING_STEPS, budget, to_the_limit=False)
        self._convex_rounds += program.rounds
        if proved is not None:
            prices = proved.prices[np.argsort(relaxation.tasks.indices)]
            self._add(Pricing(prices.tolist(), proved.limit), Basis(self.bases[0].model, relaxation.keeps))
        return proved is not None

    def _add(self, pricing: Pricing, basis: Basis) -> None:
        with self._lock:
            self.bases.append(basis._replace(divisor=max(basis.divisor, pricing.divisor)))
            self.prices[:, self.used], self.price_limits[self.used] = pricing.prices, pricing.worth
            self.used += 1
