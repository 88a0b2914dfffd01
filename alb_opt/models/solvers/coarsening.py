"""A relaxation with small numbers only, which is all that a floating-point solver can be believed on.

Rows are divided by a power of two and rounded down, so every solution of the original stays one. A bound on the
relaxation, or its infeasibility, therefore holds for the original. Its solutions may break a row in the last digits.
"""

from collections.abc import Mapping, Sequence

from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.models.solvers.program import Program, Row, Values, Variable, evaluate


class Coarsened:
    """`program` has no range or coefficient above `largest`. Its cost q stands for at least `origin` + `step`·q.

    A program whose numbers are small already keeps exactly its solutions and costs.
    """

    def __init__(self, original: Program, largest: int, budget: Budget | None = None) -> None:
        self._original, self._largest = original, largest
        ranges = list(zip(original.lower, original.upper, strict=True))
        self._wide = {variable for variable, ends in enumerate(ranges) if max(map(abs, ends)) > largest}
        self._wide_rows = [row for row in original.rows if not self._wide.isdisjoint(row.terms)]
        sizes = [ranges[variable][1] - ranges[variable][0] for variable in self._wide]
        self._grain = self._divisor([*sizes, *(factor for row in self._wide_rows for factor in row.terms.values())])
        """A wide variable is counted from its lower end, in whole grains."""
        self.program = Program(budget)
        for variable, (low, high) in enumerate(ranges):
            ends = (0, (high - low) // self._grain) if variable in self._wide else (low, high)
            self.program.integer(*ends, original.families[variable])
        for row in original.rows:
            self._add(row)
        terms, origin, self.step = self._rounded_down(original.objective)
        self.origin = origin + original.constant
        self.program.minimise(terms)

    def extend(self, values: Sequence[int]) -> Values:
        """Values of the original program as values of the coarse one."""
        lower = self._original.lower
        return tuple(
            (value - lower[variable]) // self._grain if variable in self._wide else value
            for variable, value in enumerate(values)
        )

    def restore(self, values: Sequence[int]) -> Values:
        """A candidate for the original. Each wide variable, such as a cycle time, is as low as its rows allow."""
        lower = self._original.lower
        restored = [lower[variable] if variable in self._wide else value for variable, value in enumerate(values)]
        for row in self._wide_rows:
            excess = evaluate(row.terms, restored) - row.limit
            relieving = [variable for variable, factor in row.terms.items() if factor < 0 and variable in self._wide]
            if excess > 0 and len(relieving) == 1:
                restored[relieving[0]] += ceil_div(excess, -row.terms[relieving[0]])
        return tuple(restored)

    def _add(self, row: Row) -> None:
        for sign in (1,) if self._is_small(row.terms) or not row.equal else (1, -1):
            terms, origin, step = self._rounded_down({x: sign * factor for x, factor in row.terms.items()})
            limit = (sign * row.limit - origin) // step
            if abs(limit) > self._largest or not terms:
                # A limit beyond the sum's reach says the same as one just beyond it.
                least, most = self.program.span(terms)
                limit = min(max(limit, least - 1), most + 1)
            self.program.add(Row(terms, limit, row.equal and self._is_small(row.terms), row.family))

    def _is_small(self, terms: Mapping[Variable, int]) -> bool:
        return self._wide.isdisjoint(terms) and max(map(abs, terms.values()), default=0) <= self._largest

    def _rounded_down(self, terms: dict[Variable, int]) -> tuple[dict[Variable, int], int, int]:
        """Coarse terms, an origin and a step, such that the sum is at least origin + step · the coarse sum."""
        if self._is_small(terms):
            return terms, 0, 1
        wide, lower = self._wide & terms.keys(), self._original.lower
        scaled = {variable: factor * (self._grain if variable in wide else 1) for variable, factor in terms.items()}
        step = max(self._divisor(list(scaled.values())), self._grain if wide else 1)
        # What is rounded away counts at its least: for a factor, at the variable's lower end.
        origin = sum(
            factor * lower[variable] + min(0, factor) * (self._grain - 1)
            if variable in wide
            else factor % step * lower[variable]
            for variable, factor in terms.items()
        )
        return {variable: factor // step for variable, factor in scaled.items() if factor // step}, origin, step

    def _divisor(self, numbers: Sequence[int]) -> int:
        """The least power of two that brings them all down to `largest`."""
        return 1 << max(0, ceil_div(max(map(abs, numbers), default=0), self._largest) - 1).bit_length()
