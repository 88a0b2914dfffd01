"""An integer program that belongs to no solver: whole variables, linear rows, one objective to minimise."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alb_opt.core.budget import Budget
from alb_opt.core.errors import AlbOptError

Variable = int
Terms = Mapping[Variable, int] | Iterable[tuple[Variable, int]]
"""Coefficients by variable. Pairs may name a variable more than once, and then add up."""
Values = tuple[int, ...]

# Peak use per coefficient of the program, its copy in a solver and that solver's working data.
BYTES_PER_TERM = 800
# A solver needs about a second to load and presolve so many coefficients, before it starts to search.
TERMS_PER_SECOND = 100_000


class OverBudgetError(AlbOptError):
    """The budget ran out while a program was built, or the program is too large for it. Callers keep what they had."""


class Row(NamedTuple):
    terms: dict[Variable, int]
    limit: int
    equal: bool
    """Whether the sum must equal the limit, rather than stay at or below it."""
    family: str

    def holds(self, values: Sequence[int]) -> bool:
        total = evaluate(self.terms, values)
        return total == self.limit if self.equal else total <= self.limit


class Program:
    """Numbers are Python integers of any size. With a budget, adding to it may raise `OverBudgetError`.

    A `family` is a word in the code, such as ``load``, from which names are made. Users' text goes only in `note`.

    >>> program = Program()
    >>> one, other = program.binary(), program.binary()
    >>> program.at_least({one: 1, other: 1}, 1)
    >>> program.minimise({one: 3, other: 2})
    >>> program.accepts((0, 1)), program.cost((0, 1))
    (True, 2)
    """

    def __init__(self, budget: Budget | None = None) -> None:
        self.lower: list[int] = []
        self.upper: list[int] = []
        self.families: list[str] = []
        self.notes: dict[Variable, str] = {}
        self.rows: list[Row] = []
        self.objective: dict[Variable, int] = {}
        self.constant = 0
        self.size = 0
        """Variables and coefficients together."""
        self._budget = budget
        self._next_check = 0

    def binary(self, family: str = "x", note: str = "") -> Variable:
        return self.integer(0, 1, family, note)

    def integer(self, lower: int, upper: int, family: str = "n", note: str = "") -> Variable:
        """A new variable. If `upper` is below `lower`, the program is infeasible."""
        variable = len(self.lower)
        self.lower.append(lower)
        self.upper.append(max(lower, upper))
        self.families.append(family)
        if note:
            self.notes[variable] = note
        if upper < lower:
            self.at_most({variable: 1}, upper, "range")
        self._grow(1)
        return variable

    def at_most(self, terms: Terms, limit: int, family: str = "row") -> None:
        self.add(Row(_collected(terms), limit, False, family))

    def at_least(self, terms: Terms, limit: int, family: str = "row") -> None:
        self.add(Row({variable: -factor for variable, factor in _collected(terms).items()}, -limit, False, family))

    def equal(self, terms: Terms, value: int, family: str = "row") -> None:
        self.add(Row(_collected(terms), value, True, family))

    def add(self, row: Row) -> None:
        self.rows.append(row)
        self._grow(len(row.terms) + 1)

    def minimise(self, terms: Terms, constant: int = 0) -> None:
        """Set the objective. To maximise, negate it."""
        self.objective, self.constant = _collected(terms), constant

    def cost(self, values: Sequence[int]) -> int:
        return evaluate(self.objective, values) + self.constant

    def accepts(self, values: Sequence[int]) -> bool:
        """Whether the values keep every range and row, in exact arithmetic."""
        return all(
            low <= value <= high for low, value, high in zip(self.lower, values, self.upper, strict=True)
        ) and all(row.holds(values) for row in self.rows)

    def span(self, terms: Mapping[Variable, int]) -> tuple[int, int]:
        """The least and the most that the sum can be, going by the variables' ranges alone."""
        ends = [(factor * self.lower[variable], factor * self.upper[variable]) for variable, factor in terms.items()]
        return sum(map(min, ends)), sum(map(max, ends))

    def within_reach(self, terms: Mapping[Variable, int], limit: int) -> int:
        """A small limit that admits the same values: one beyond the sum's reach says the same as one just beyond it."""
        least, most = self.span(terms)
        return min(max(limit, least - 1), most + 1)

    def completed(self, values: Mapping[Variable, int] | Sequence[int]) -> Values:
        """A value for every variable. One that a mapping omits is at its lower end."""
        if isinstance(values, Mapping):
            return tuple(values.get(variable, low) for variable, low in enumerate(self.lower))
        return tuple(values)

    def copy(self) -> "Program":
        """A program to add to, while this one stays as it is."""
        twin = Program()
        vars(twin).update({name: _shallow(value) for name, value in vars(self).items()})
        return twin

    def _grow(self, terms: int) -> None:
        self.size += terms
        if self._budget is not None and self.size >= self._next_check:
            self._next_check = self.size + 5_000
            require_room(self.size, self._budget)


def require_room(size: int, budget: Budget) -> None:
    """Raise `OverBudgetError` unless a program of so many coefficients is worth building in what is left."""
    if budget.spent or size * BYTES_PER_TERM > budget.memory or size > TERMS_PER_SECOND * budget.remaining:
        raise OverBudgetError("the 0-1 model is too large for the time or the memory that is left")


def evaluate(terms: Mapping[Variable, int], values: Sequence[int]) -> int:
    return sum(factor * values[variable] for variable, factor in terms.items())


def _collected(terms: Terms) -> dict[Variable, int]:
    sums: dict[Variable, int] = {}
    for variable, factor in terms.items() if isinstance(terms, Mapping) else terms:
        sums[variable] = sums.get(variable, 0) + factor
    return {variable: factor for variable, factor in sums.items() if factor}


def _shallow(value: object) -> object:
    return value.copy() if isinstance(value, list | dict) else value


POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Job:
    """What a back end is given: a program with small numbers only, no empty row and no constant in its objective."""

    program: Program
    budget: Budget
    hint: Values | None
    on_solution: Callable[[Values], None]
    on_bound: Callable[[int], None]
    """Both callbacks are called on the thread that runs the job."""
    hasty: bool = False


class Ending(NamedTuple):
    complete: bool
    """Whether the search ran to its end: the last solution is optimal, or there is none."""
    warm_started: bool
