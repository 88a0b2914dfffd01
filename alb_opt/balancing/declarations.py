"""How a method says what it supports, what it gives, and when it wants time. The scheduler does the rest."""

import math
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import IntEnum, auto
from typing import Literal, NamedTuple

from alb_opt.balancing.simpler import Simpler
from alb_opt.core.budget import Budget
from alb_opt.core.constraints import Constraint, Kinds
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem

Run = Callable[[Problem, Incumbent, Budget], object]
"""Returns when the budget is spent or it can do no more. It may return a sentence that says why it ended early."""
Gift = Literal["balances", "bounds"]

SHAPES = ("straight", "u", "parallel", "shared")
"""A two-sided line is a shared one."""
SINGLE_LOADS = ("straight", "u", "parallel")
FIRST_OBJECTIVES = ("1", "2", "E")
EXACT = ("auto", "search", "cp-sat", "cbc")

SMALL_LINE = 40
"""CP-SAT settles most lines of so many tasks before Numba has loaded, let alone compiled."""
LARGE_LINE = 250
"""Above so many tasks, one model of the whole line finds less in a minute than a search does."""
ANY_SIZE = range(sys.maxsize)
SMALL, NOT_SMALL = ANY_SIZE[: SMALL_LINE + 1], ANY_SIZE[SMALL_LINE + 1 :]
NOT_LARGE, LARGE = ANY_SIZE[: LARGE_LINE + 1], ANY_SIZE[LARGE_LINE + 1 :]
MIDDLING = NOT_LARGE[SMALL_LINE + 1 :]


class Stage(IntEnum):
    """A solve goes through these in order. The first four load no heavy library.

    The first two always run, even with no time. The others run only while there is time and a gap is left.
    """

    FIRST_BALANCE = auto()
    FORMULAS = auto()
    HEURISTICS = auto()
    SECOND_LOOK = auto()
    PRICES = auto()
    STARTS = auto()
    MOMENT = auto()
    SEARCH = auto()
    SIMPLER = auto()
    ANY_BALANCE = auto()
    NEIGHBOURHOODS = auto()
    WHOLE_LINE = auto()
    REST = auto()


class Turn(NamedTuple):
    stage: Stage
    share: float = 1.0
    """Of the time that is left when the turn comes."""
    most_seconds: float = math.inf
    share_without_balance: float | None = None
    """Counts in place of both for as long as there is no balance."""
    alongside: bool = False
    """It has half of the threads, and the later turns go on beside it. On one thread it has half of the time.

    It is first called with no time, to import its engine. A later turn of its own may run while it still does.
    """
    tasks: range = ANY_SIZE
    threads: range = ANY_SIZE
    when: Callable[[Incumbent], object] = lambda _: True
    """Asked when the turn comes."""


class Method(NamedTuple):
    name: str
    """The subject of a sentence, such as "The search"."""
    run: Run
    """It imports its engine when it is called, so that a declaration costs nothing to load."""
    gives: Collection[Gift]
    turns: Sequence[Turn]
    shapes: Collection[str] = SHAPES
    objectives: Collection[str] = FIRST_OBJECTIVES
    """Problem types, and the names of costs."""
    keeps: Kinds | None = None
    """The kinds of constraint that it can be given. None is any, as for a bound that ignores them."""
    needs_plain_sums: bool = True
    """False if it asks the problem for a station's time, or only bounds by the tasks' least times."""
    tasks: range = ANY_SIZE
    fits: Callable[[Problem], object] = lambda _: True
    """Whether it has anything to do on a problem that it supports."""
    on: Callable[[Incumbent], Simpler] | None = None
    """Makes the simpler problem that it is run on in place of the real one."""
    joins: Collection[str] | None = ("auto",)
    """The values of `method=` under which it takes its turns. None is all."""
    leads: str | None = None
    """The value of `method=` that asks for it. It then has all the time that is left at its first turn's stage."""
    needs_help: Mapping[type[Constraint], str] = {}
    """If it is asked for with a kind of constraint that is named here, `auto` goes on in its place."""

    def supports(self, problem: Problem) -> bool:
        cost = problem.layout.cost
        return (
            problem.layout.shape in self.shapes
            and (cost.name if cost else problem.type) in self.objectives
            and problem.size in self.tasks
            and (self.keeps is None or not problem.constraints.beyond(self.keeps))
            and (problem.has_plain_sums or not self.needs_plain_sums)
            and bool(self.fits(problem))
        )


def counts_stations_with_copies(problem: Problem) -> bool:
    """Each station may then as well have all its copies, which makes the line a straight one."""
    return problem.layout.shape == "parallel" and problem.layout.counted == "stations"


def has_balance(incumbent: Incumbent) -> bool:
    return incumbent.balance is not None


def has_none(incumbent: Incumbent) -> bool:
    return incumbent.balance is None
