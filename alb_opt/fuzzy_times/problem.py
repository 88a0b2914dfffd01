"""A line with estimated times in integers: one ordinary problem for each level α."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from alb_opt.core.grouping import Merged, merge_groups
from alb_opt.core.line import Line
from alb_opt.core.problem import Problem, station_loads
from alb_opt.core.question import Question
from alb_opt.core.ramps import ramp_times
from alb_opt.core.scaling import scale
from alb_opt.fuzzy_times.levels import Levels, ramp_unit


@dataclass(frozen=True)
class FuzzyProblem:
    """`low` is the type 1 problem at α = 0, in a unit in which the cycle time and the spreads are whole too.

    A station's *overflow* is by how much it exceeds the cycle at α = 1. Its load at its own α is its load at
    α = 1 less that, so the balance with the least overflow has the highest E.
    """

    low: Problem
    cycle: int
    spreads: tuple[int, ...]
    levels: Levels
    work: Fraction
    """All mean times at α = 1."""

    @classmethod
    def of(cls, line: Line, question: Question) -> "FuzzyProblem":
        """The question is of type 1, at α = 0."""
        assert question.cycle_time is not None
        times, problem = ramp_times(line, question), scale(line, question)
        unit = ramp_unit(times, question.cycle_time)
        cycle = question.cycle_time // unit
        rows = tuple(tuple(times.low[model][task] // unit for task in problem.ids) for model in problem.row_models)
        return cls(
            low=replace(problem, least_rows=rows, cycle=cycle, unit=unit),
            cycle=cycle,
            spreads=tuple(times.spread[task] // unit for task in problem.ids),
            levels=Levels.of(times, question.cycle_time),
            work=(sum(times.mean_low.values()) + sum(times.spread.values())) / unit,
        )

    def at(self, level: Fraction) -> Problem:
        """The problem whose balances are those that hold `level`, scaled as `scale` would, so certificates carry."""
        rise, run = level.numerator, level.denominator
        rows = [
            [run * low + rise * spread for low, spread in zip(row, self.spreads, strict=True)]
            for row in self.low.least_rows
        ]
        divisor = math.gcd(*(time for row in rows for time in row))
        if not divisor:
            return replace(self.low, cycle=max(1, math.floor(self.cycle * self.low.unit)), unit=Fraction(1))
        reduced = tuple(tuple(time // divisor for time in row) for row in rows)
        return replace(
            self.low, least_rows=reduced, cycle=run * self.cycle // divisor, unit=self.low.unit * divisor / run
        )

    @cached_property
    def merged(self) -> tuple["FuzzyProblem", Merged]:
        """The same balances without groups, and the way there and back."""
        merged = merge_groups(self.low)
        spreads = station_loads(self.spreads, merged.merged_into)
        return replace(self, low=merged.problem, spreads=tuple(spreads)), merged

    @cached_property
    def high_rows(self) -> list[list[int]]:
        """The times at α = 1."""
        return [[low + spread for low, spread in zip(row, self.spreads, strict=True)] for row in self.low.least_rows]

    def loads(self, assignment: Sequence[int]) -> list[tuple[int, int]]:
        """Each station's heaviest load at α = 0, and its spread."""
        by_row = (station_loads(row, assignment) for row in self.low.least_rows)
        lows = (max(loads) for loads in zip(*by_row, strict=True))
        return list(zip(lows, station_loads(self.spreads, assignment), strict=True))

    def level_of(self, low: int, spread: int, stations: int = 1) -> Fraction:
        """The level at which a load fills so many stations, from 0 to 1."""
        room = max(0, stations * self.cycle - low)
        return Fraction(1) if spread <= room else Fraction(room, spread)

    def worst_level(self, assignment: Sequence[int]) -> Fraction:
        """Of a balance that fits at α = 0."""
        # The least room / spread, compared by cross-multiplying, which is much faster than fractions.
        least_room, its_spread = 1, 1
        for low, spread in self.loads(assignment):
            if (self.cycle - low) * its_spread < least_room * spread:
                least_room, its_spread = self.cycle - low, spread
        return Fraction(least_room, its_spread)

    def overflow(self, assignment: Sequence[int]) -> int:
        return sum(max(0, low + spread - self.cycle) for low, spread in self.loads(assignment))

    def efficiency(self, overflow: int, stations: int) -> Fraction:
        return (self.work - overflow) / (stations * self.cycle)

    def least_overflow(self, stations: int) -> int:
        """A lower bound: the work that the stations cannot hold together, or all that single tasks stick out by."""
        bounds = []
        for highs in self.merged[0].high_rows:
            bounds.append(sum(highs) - stations * self.cycle)
            bounds.append(sum(max(0, high - self.cycle) for high in highs))
        return max(bounds)
