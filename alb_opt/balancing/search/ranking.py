"""What makes one marking more promising than another with as many stations."""

from typing import NamedTuple

import numpy as np

from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.nets import Arranged, Ranks
from alb_opt.balancing.search.tasks import Tasks


class Style(NamedTuple):
    """With x = t / c, a finished task scores x and these bonuses."""

    square: float
    """Times x²: long tasks are the hard ones to place later."""
    half: float
    """Times a smooth step at x = ½: such tasks need a station each."""
    position: float
    """Times the positional weight over its maximum: early tasks free the others."""
    hardness: float
    """Times the task's smoothed price, once that is known."""
    short_penalty: float = 0.0
    """Taken off a very short task. A line with almost no idle time runs out of those to fill its gaps."""
    jitter: float = 0.0
    """The spread of a random factor on each task's bonuses."""

    def randomised(self, rng: np.random.Generator) -> "Style":
        """A style with randomly scaled bonuses, so that a search with it takes another path."""
        square, half, position = np.multiply(self[:3], rng.lognormal(0, 0.3, 3) * rng.lognormal(0, 0.5))
        return self._replace(square=square, half=half, position=position, jitter=0.02)


SHORT_TASKS = Style(square=0.04, half=0.0, position=0.004, hardness=0)
CONSTRAINED_TASKS = Style(square=0.6, half=0.05, position=0.1, hardness=8)
LONG_TASKS = Style(square=2.0, half=0.65, position=0.32, hardness=25)
_EARLINESS = 0.9
"""Beside the smoothed prices, the positional weight must count for more than it does alone."""


def style_for(tasks: Tasks, cycle: int, stations: int) -> Style:
    """The more idle time a line cannot avoid, the more the bonuses may outweigh it."""
    shares = tasks.times / cycle
    # A tight line with short tasks enough to fill its gaps is won on idle time, however long the others are.
    fillable = shares.sum(axis=0).max() > 0.985 * stations and 2 * (shares[:, 0] <= 0.2).sum() >= stations
    if np.square(shares).sum() > 0.4 * shares.sum() and not fillable:
        return LONG_TASKS
    return CONSTRAINED_TASKS if shares.shape[1] > 1 or tasks.labelled().mean() > 0.3 else SHORT_TASKS


def ranks(
    arrangement: Arranged, cycle: int, style: Style, rng: np.random.Generator, hardness: Array | None = None
) -> Ranks:
    shares, earliness = arrangement.tasks.times / cycle, arrangement.earliness
    # Only where a station has copies is a task longer than the cycle.
    sizes = np.minimum(shares, 1)
    bonus = (style.square * (shares * sizes) + style.half * (1 + np.tanh(10 * (sizes - 0.5)))).mean(axis=1)
    bonus += style.position * earliness
    if style.short_penalty:
        bonus -= style.short_penalty * (0.6 * (1 - sizes[:, 0]) ** 4 + 0.4 * (1 - sizes[:, 0]) ** 20)
    scores = shares.mean(axis=1) + bonus * rng.lognormal(0, style.jitter, len(bonus))
    if hardness is not None and style.hardness:
        scores += style.hardness * hardness + _EARLINESS * earliness
    return Ranks(scores)
