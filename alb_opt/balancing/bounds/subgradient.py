"""Maximising a Lagrangian dual by deflected subgradient steps.

The deflection is from Camerini, Fratta and Maffioli (1975), "On improving relaxation methods by modified gradient
techniques", Mathematical Programming Studies 3. The step length is from Polyak (1969), "Minimization of unsmooth
functionals", USSR Computational Mathematics and Mathematical Physics 9(3), 14-29.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

_DEFLECTION = 0.7
_SMALLEST_STEP = 1e-4


class DualPoint(NamedTuple):
    multipliers: Vector
    value: float


def ascend(
    evaluate: Callable[[Vector], tuple[float, Vector]],
    start: Vector,
    target: Callable[[], float],
    *,
    step_size: float = 1.0,
    patience: int = 15,
) -> Iterator[DualPoint]:
    """Yield the best point so far after every step, for multipliers that may not be negative.

    `evaluate` gives the dual's value and a subgradient. Polyak steps aim at `target()`, a value that the dual
    should not pass, and halve after `patience` steps without gain. The steps end when they have become too
    small or the target is reached; the caller stops earlier by leaving the loop.
    """
    multipliers, direction = start, np.zeros_like(start)
    best = DualPoint(start, -np.inf)
    stalled = 0
    while step_size > _SMALLEST_STEP:
        value, subgradient = evaluate(multipliers)
        stalled += 1
        if value > best.value + 1e-12:
            best, stalled = DualPoint(multipliers, value), 0
        elif stalled >= patience:
            step_size, stalled = step_size / 2, 0
        yield best
        direction = _projected(subgradient + _DEFLECTION * direction, multipliers)
        if not direction.any():
            direction = _projected(subgradient, multipliers)
        length = float(np.square(direction).sum())
        if length == 0 or value >= target():
            return
        multipliers = np.maximum(0, multipliers + step_size * (target() - value) / length * direction)


def _projected(direction: Vector, multipliers: Vector) -> Vector:
    """Without the parts that would push a multiplier of zero lower."""
    return np.where((multipliers <= 0) & (direction < 0), 0, direction)
