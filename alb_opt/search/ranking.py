"""What makes one marking more promising than another with as many stations."""

from typing import NamedTuple

import numpy as np

from alb_opt.search.nets import Arrangement, Ranks, Tasks


class Style(NamedTuple):
    """With x = t / c, a finished task is worth x and these bonuses."""

    square: float
    """Times x²: long tasks are the hard ones to place later."""
    half: float
    """Times a smooth step at x = ½: such tasks need a station each."""
    position: float
    """Times the positional weight over its maximum: early tasks free the others."""
    freedom: float
    """Times 1 − x for each task that is free but not finished: a choice of short tasks fills the next station."""
    jitter: float = 0.0
    """The spread of a random factor on each task's bonuses."""

    def shaken(self, rng: np.random.Generator) -> "Style":
        """A like style that takes another path."""
        square, half, position, freedom = np.multiply(self[:4], rng.lognormal(0, 0.3, 4) * rng.lognormal(0, 0.5))
        return Style(square, half, position, freedom, jitter=0.02)


SHORT_TASKS = Style(square=0.04, half=0.0, position=0.004, freedom=0.002)
RULED_TASKS = Style(square=0.6, half=0.05, position=0.1, freedom=0.03)
LONG_TASKS = Style(square=2.0, half=0.65, position=0.32, freedom=0.2)


def style_for(tasks: Tasks, cycle: int, stations: int) -> Style:
    """The more idle time a line cannot avoid, the more the bonuses may outweigh it."""
    shares = tasks.times / cycle
    # A tight line with short tasks enough to fill its gaps is won on idle time, however long the others are.
    fillable = shares.sum(axis=0).max() > 0.985 * stations and 2 * (shares[:, 0] <= 0.2).sum() >= stations
    if np.square(shares).sum() > 0.4 * shares.sum() and not fillable:
        return LONG_TASKS
    return RULED_TASKS if shares.shape[1] > 1 or (tasks.zones != -1).mean() > 0.3 else SHORT_TASKS


def ranks(arrangement: Arrangement, cycle: int, style: Style, rng: np.random.Generator) -> Ranks:
    shares = arrangement.tasks.times / cycle
    bonus = (style.square * np.square(shares) + style.half * (1 + np.tanh(10 * (shares - 0.5)))).mean(axis=1)
    bonus += style.position * arrangement.weights / max(1, arrangement.weights.max())
    share = shares.mean(axis=1)
    return Ranks(share + bonus * rng.lognormal(0, style.jitter, len(bonus)), style.freedom * (1 - share))
