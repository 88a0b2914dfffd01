"""The levels that a station can have. Each is (c − low) / spread, so there are finitely many: Farey fractions."""

import math
from dataclasses import dataclass
from fractions import Fraction

from alb_opt.core.exact import common_unit
from alb_opt.core.ramps import RampTimes


@dataclass(frozen=True)
class Levels:
    """The fractions whose denominator is at most `order`. Every station's own α is among them."""

    order: int

    @classmethod
    def of(cls, times: RampTimes, cycle_time: Fraction) -> "Levels":
        """A level's denominator divides its station's spread, so the order is a bound on that spread.

        The bound is a fractional knapsack: the most spread, in the times' unit, of tasks that fit a station at α = 0.
        Every row of times must fit, so any one row gives a valid bound.
        """
        row = next(iter(times.low.values()))
        ranged = [(row[task], spread) for task, spread in times.spread.items() if spread]
        room, widest = cycle_time, Fraction(0)
        for low, spread in sorted(ranged, key=lambda entry: entry[0] / entry[1]):
            if low > room:
                widest += spread * room / low
                break
            room, widest = room - low, widest + spread
        return cls(max(1, widest // ramp_unit(times, cycle_time)))

    def above(self, level: Fraction) -> Fraction:
        """The next level up. To hold more than `level` is to hold this one."""
        if level.denominator <= self.order:
            # Neighbours a/b < p/q have pb − aq = 1, and the nearest has the largest q.
            least = -pow(level.numerator, -1, level.denominator) % level.denominator
            denominator = self.order - (self.order - least) % level.denominator
            return Fraction((1 + level.numerator * denominator) // level.denominator, denominator)
        nearest = level.limit_denominator(self.order)
        return nearest if nearest > level else self.above(nearest)

    def below(self, level: Fraction) -> Fraction:
        return -self.above(-level)

    def between(self, lowest: Fraction, highest: Fraction) -> Fraction:
        """One of the levels from `lowest` to `highest`, near the middle and simple, so that times stay small."""
        third = (highest - lowest) / 3
        middle = _simplest(lowest + third, highest - third)
        return middle if middle.denominator <= self.order else self.below(middle)


def ramp_unit(times: RampTimes, cycle_time: Fraction) -> Fraction:
    """The largest step in which the cycle time and all low times and spreads are whole."""
    rows = (*times.low.values(), times.spread)
    return common_unit((cycle_time, *(time for row in rows for time in row.values())))


def _simplest(lowest: Fraction, highest: Fraction) -> Fraction:
    """The fraction with the least denominator in the closed interval, by continued fractions."""
    if math.ceil(lowest) <= highest:
        return Fraction(math.ceil(lowest))
    whole = math.floor(lowest)
    return whole + 1 / _simplest(1 / (highest - whole), 1 / (lowest - whole))
