"""A relaxation with small numbers only, which is all that a floating-point solver can be believed on.

Rows are divided by a power of two and rounded down, so every solution of the original stays one. A bound on the
relaxation, or its infeasibility, therefore holds for the original. Its solutions may break a row in the last digits.
"""

from collections.abc import Mapping, Sequence

from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.mip.program import Program, Row, Values, Variable, evaluate


class Coarsened:
    """`program` has no range or coefficient above `largest`. Its cost q stands for at least `origin` + `step`·q.

    A program whose numbers are small already keeps exactly its solutions and costs.
    """

    def __init__(self, original: Program, largest: int, budget: Budget | None = None) -> None:
        self._original, self._largest = original, largest
        ranges = list(zip(original.lower, original.upper, strict=True))
        self._wide = {variable for variable, ends in enumerate(ranges) if max(map(abs, ends)) > largest}
        """The variables whose range is too large."""
        self._wide_rows = [row for row in original.rows if not self._wide.isdisjoint(row.terms)]
        sizes = [ranges[variable][1] - ranges[variable][0] for variable in self._wide]
        self._grain = self._divisor([*sizes, *(factor for row in self._wide_rows for factor in row.terms.values())])
        """A wide variable x is counted in whole grains g from its lower end: x = lower + g·grains + rest."""
        self.program = Program(budget)
        for variable, (low, high) in enumerate(ranges):
            if variable in self._wide:
                self.program.integer(0, (high - low) // self._grain, original.families[variable])
            else:
                self.program.integer(low, high, original.families[variable])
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
        if self._is_small(row.terms) or not row.equal:
            self._add_rounded(row)
            return
        # Rounded sums need not be equal any more, so an equation is relaxed as its two inequalities.
        negated = {variable: -factor for variable, factor in row.terms.items()}
        self._add_rounded(Row(row.terms, row.limit, False, row.family))
        self._add_rounded(Row(negated, -row.limit, False, row.family))

    def _add_rounded(self, row: Row) -> None:
        terms, origin, step = self._rounded_down(dict(row.terms))
        # In a solution, origin + step · the coarse sum ≤ the sum ≤ the limit. The coarse sum is whole, so it is also
        # at most the quotient rounded down.
        limit = (row.limit - origin) // step
        if abs(limit) > self._largest or not terms:
            limit = self.program.within_reach(terms, limit)
        self.program.add(row._replace(terms=terms, limit=limit))

    def _is_small(self, terms: Mapping[Variable, int]) -> bool:
        return self._wide.isdisjoint(terms) and max(map(abs, terms.values()), default=0) <= self._largest

    def _rounded_down(self, terms: dict[Variable, int]) -> tuple[dict[Variable, int], int, int]:
        """Coarse terms, an origin and a step, such that the sum is at least origin + step · the coarse sum."""
        if self._is_small(terms):
            return terms, 0, 1
        wide = self._wide & terms.keys()
        factors = dict(terms)
        for variable in wide:
            factors[variable] *= self._grain
        step = self._divisor(list(factors.values()))
        if wide:
            # The rests already blur the sum by a grain, so a finer step would say no more.
            step = max(step, self._grain)
        coarse = {variable: factor // step for variable, factor in factors.items() if factor // step}
        origin = sum(self._least_left_out(variable, factor, step) for variable, factor in terms.items())
        return coarse, origin, step

    def _least_left_out(self, variable: Variable, factor: int, step: int) -> int:
        """The least by which the term factor·x can exceed step times its coarse term."""
        lower = self._original.lower[variable]
        if variable not in self._wide:
            # factor·x = step·⌊factor / step⌋·x + remainder·x. The remainder is never negative, even where the factor
            # is, so its product is least at the lower end of x.
            remainder = factor % step
            return remainder * lower
        # factor·x = factor·lower + factor·g·grains + factor·rest. Rounding the middle factor down loses nothing
        # negative, since grains ≥ 0. The rest runs from 0 to g − 1.
        worst_rest = self._grain - 1 if factor < 0 else 0
        return factor * (lower + worst_rest)

    def _divisor(self, numbers: Sequence[int]) -> int:
        """The least power of two that brings them all down to `largest`."""
        needed = ceil_div(max(map(abs, numbers), default=0), self._largest)
        if needed <= 1:
            return 1
        return 1 << (needed - 1).bit_length()
