"""Which passes to make: what each aims at, and how wide its beam is."""

import random
from dataclasses import dataclass, replace

from alb_opt.balancing.search.kernel.fitting import fits_in_words
from alb_opt.balancing.search.multi_manned.directed_line import PROVING, DirectedLine
from alb_opt.balancing.search.multi_manned.one_pass import INTERPRETED, Pass, PassStyle, Runner
from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.core.incumbent import NO_BALANCE, Incumbent, Opening
from alb_opt.core.layouts.multi_manned import LineLimits, Shared, limits_for, padded

_MOST_WIDTH = 2_048
_BYTES_PER_TASK_AND_WIDTH = 100
"""For each place at a station."""
_MOST_TASKS_FOR_THOROUGH = 40
_FIRST_LOOKS = 30_000
"""The first pass looks at about so many free tasks in all, so that a line of any length has a balance in a moment."""
_LEAST_REACH = 5
_DIVES_UNDER_RESTRAINT = 4
"""Under groups and budgets, a dive may forbid itself the only way on."""
_VERY_LONG_LINE = 2_000
_SHORT_REACHES = (50, 100, 200)


@dataclass
class _Attempts:
    """How far the search for one count has got."""

    failures: int = 0
    spent: int = 0
    stride: int | None = None

    def aim(self, least: int, most: int) -> int:
        """A stride below the most that would be an improvement."""
        self.stride = min((most - least) // 2, most if self.stride is None else self.stride)
        return most - self.stride

    def learn(self, succeeded: bool, least: int, most: int) -> None:
        """Strides grow while they succeed. Only the failure of a short one makes the beam wider."""
        stride, short = self.stride or 0, least // 2_000
        if succeeded:
            self.stride = stride + stride // 2 + 1
        elif stride > short:
            self.stride = stride // 3
        else:
            self.failures += 1
            self.stride = max((most - least) // 16, stride)


class Passes:
    """One thread's search. All its choices go by the effort made, except that no beam is too wide for the time left."""

    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        self._incumbent, self._problem = incumbent, incumbent.problem
        self._rng = random.Random(seed)
        self._directions = [DirectedLine(self._problem, mirrored=False)]
        self._attempts: dict[int | None, _Attempts] = {}
        self._turn = seed
        self._seconds_per_width = 0.0
        self.effort = 0

    @property
    def fits_in_words(self) -> bool:
        return fits_in_words(self._directions[0].problem.constraints)

    @property
    def can_run(self) -> bool:
        return self._directions[0].is_passable

    def first(self, budget: Budget) -> None:
        """Any balance, with full crews and no second thoughts."""
        problem = self._problem
        dives = _DIVES_UNDER_RESTRAINT if problem.constraints.beyond(PROVING) else 1
        style = PassStyle(dives=dives, patience=0, reach=max(_LEAST_REACH, _FIRST_LOOKS // problem.size))
        count, cycle = None, problem.cycle
        if cycle is None:
            assert problem.station_range is not None
            count = problem.station_range[1]
            cycle = problem.least_cycle(count) * 5 // 4
        while self.can_run and self._incumbent.balance is None and not budget.spent:
            limits = limits_for(problem, count, cycle)
            if count is None or problem.layout.counted == "stations":
                limits = limits._replace(workers=limits.stations * problem.layout.most_workers)
            self._run(self._directions[0], limits, style, INTERPRETED, budget)
            if count is None or cycle >= sum(problem.least_times):
                return
            cycle = 2 * cycle + 1

    def run(self, runner: Runner, budget: Budget, most_effort: int | None = None) -> None:
        incumbent, problem = self._incumbent, self._problem
        if len(self._directions) == 1 and not problem.constraints.named_stations:
            self._directions.append(DirectedLine(problem, mirrored=True))
        budget = budget.part(until=incumbent.settled)
        while self.can_run and not budget.spent and (most_effort is None or self.effort < most_effort):
            if problem.cycle is not None:
                self._for_fewer(problem.cycle, runner, budget)
            elif openings := incumbent.openings():
                self._for_a_shorter_cycle(openings, runner, budget)
            elif incumbent.balance is None:
                incumbent.declare_infeasible(NO_BALANCE, "search")

    def _for_fewer(self, cycle: int, runner: Runner, budget: Budget) -> None:
        incumbent, attempts = self._incumbent, self._attempts.setdefault(None, _Attempts())
        best = incumbent.objective
        least = incumbent.bound
        if best is not None and best <= least:
            return  # Another thread has just settled it.
        count = None if best is None else attempts.aim(least, best - 1)
        done = self._try(count, cycle, attempts, runner, budget)
        attempts.learn(incumbent.objective != best, least, best or least)
        if done.refuted and count is None:
            incumbent.declare_infeasible(NO_BALANCE, "search")
        elif done.refuted and count is not None:
            incumbent.refute(count, cycle, "search")

    def _for_a_shorter_cycle(self, openings: list[Opening], runner: Runner, budget: Budget) -> None:
        attempts_at = [self._attempts.setdefault(opening.stations, _Attempts()) for opening in openings]
        rank = min(range(len(openings)), key=lambda rank: (attempts_at[rank].spent + 1) * (rank + 1))
        (count, shortest, longest), attempts = openings[rank], attempts_at[rank]
        cycle = attempts.aim(shortest, longest)
        done = self._try(count, cycle, attempts, runner, budget)
        if done.refuted:
            self._incumbent.refute(count, cycle, "search")
        else:
            attempts.learn(done.balance is not None, shortest, longest)

    def _try(self, count: int | None, cycle: int, attempts: _Attempts, runner: Runner, budget: Budget) -> Pass:
        problem = self._problem
        layout = problem.layout
        assert isinstance(layout, Shared)
        limits = limits_for(problem, count, cycle)
        workers_are_free = layout.counted == "stations" or (count is None and self._rng.random() < 0.5)
        if workers_are_free and layout.most_on_line is None:
            limits = limits._replace(workers=limits.stations * layout.places)
        most_width = min(_MOST_WIDTH, budget.memory // (4 * _BYTES_PER_TASK_AND_WIDTH * problem.size * layout.places))
        if self._seconds_per_width:
            most_width = int(min(most_width, budget.remaining / 4 / self._seconds_per_width))
        width = max(1, min(most_width, int(1.5 ** min(30, attempts.failures))))
        self._turn += 1
        directed, style = self._directions[self._turn % len(self._directions)], PassStyle.drawn(self._rng, width)
        if problem.constraints.beyond(PROVING):
            style = replace(style, dives=style.dives + _DIVES_UNDER_RESTRAINT)
        if problem.size > _VERY_LONG_LINE and not problem.constraints.named_stations:
            style = replace(style, reach=self._rng.choice(_SHORT_REACHES))
        if directed.can_prove and problem.size <= _MOST_TASKS_FOR_THOROUGH and self._turn % 3 == 0:
            style = replace(style, width=min(_MOST_WIDTH, 16 * width), dives=1, thorough=True, patience=200 * width)
        elif (
            count
            and layout.counted == "workers"
            and not problem.constraints.named_stations
            and self._rng.random() < 0.5
        ):
            # Full crews are the quickest to try, and what they find is good for the second objective too.
            limits = limits._replace(stations=min(limits.stations, ceil_div(limits.workers, layout.places)))
        began = budget.clock.elapsed()
        done = self._run(directed, limits, style, runner, budget)
        if not style.thorough:
            self._seconds_per_width = (budget.clock.elapsed() - began) / width
        attempts.spent += done.effort
        return done

    def _run(
        self, directed: DirectedLine, limits: LineLimits, style: PassStyle, runner: Runner, budget: Budget
    ) -> Pass:
        done = Pass(directed, limits, style, runner, self._rng)
        done.run(budget)
        # Setting a pass up takes time too.
        self.effort += done.effort + 1_000 + 30 * self._problem.size
        if done.balance is not None:
            self._incumbent.offer(padded(self._problem, done.balance), "search")
        return done
