"""Rewriting a program with huge numbers as one with small numbers and exactly the same solutions.

A solver with 64-bit integers, or one that reads our files, cannot be trusted with 16.33333333 scaled to an integer.
So such a row is added up as on paper, digit by digit with a carry. CBC never gets these rows: it has called feasible
ones infeasible. See `coarsening`.
"""

import math
from collections.abc import Mapping, Sequence

from alb_opt.core.budget import Budget
from alb_opt.core.exact import ceil_div
from alb_opt.mip.program import Program, Row, Values, Variable, evaluate

CARRY = "carry"
_LARGE_FACTOR = 2**12


class Narrowed:
    """`program` has no range or coefficient above `largest`. The objective is rewritten but not narrowed."""

    def __init__(self, original: Program, largest: int, budget: Budget | None = None) -> None:
        self._largest = largest
        self._base = math.isqrt(largest)
        self._originals = len(original.lower)
        self._digits: dict[Variable, tuple[int, list[Variable]]] = {}
        """For each wide variable, its lower end and the digits of the rest, the least first."""
        self._carries: list[tuple[dict[Variable, int], int]] = []
        self.program = Program(budget)
        self.program.notes = original.notes.copy()
        ranges = list(zip(original.lower, original.upper, strict=True))
        for (low, high), family in zip(ranges, original.families, strict=True):
            self.program.integer(low, high, family)
        wide = {variable: ends for variable, ends in enumerate(ranges) if max(map(abs, ends)) > largest}
        for variable, (low, high) in wide.items():
            self._split_variable(variable, low, high)
        for variable, (_, high) in wide.items():
            # The digits together can count past the upper end.
            self._add(Row({variable: 1}, high, False, "range"))
        for row in original.rows:
            self._add(row)
        terms, constant = self._in_digits(original.objective)
        self.program.minimise(terms, constant + original.constant)

    def extend(self, values: Sequence[int]) -> Values:
        """Values of the original program as values of the narrow one."""
        # The variables stand in this order: the originals, the digits, the carries.
        digit_count = len(self.program.lower) - len(self._carries) - self._originals
        extended = [*values, *[0] * digit_count]
        for variable, (low, digits) in self._digits.items():
            rest = values[variable] - low
            for digit in digits[:-1]:
                rest, extended[digit] = divmod(rest, self._base)
            extended[digits[-1]] = rest
        for terms, limit in self._carries:
            extended.append(ceil_div(evaluate(terms, extended) - limit, self._base))
        return tuple(extended)

    def restore(self, values: Sequence[int]) -> Values:
        """Values of the narrow program as values of the original."""
        restored = list(values[: self._originals])
        for variable, (low, digits) in self._digits.items():
            restored[variable] = low + sum(values[digit] * self._base**place for place, digit in enumerate(digits))
        return tuple(restored)

    def _split_variable(self, variable: Variable, low: int, high: int) -> None:
        """The variable itself becomes the top digit."""
        top, digits = high - low, []
        while top > self._largest:
            top //= self._base
            digits.append(self.program.integer(0, self._base - 1, "digit"))
        self.program.lower[variable], self.program.upper[variable] = 0, top
        self._digits[variable] = low, [*digits, variable]

    def _in_digits(self, terms: dict[Variable, int]) -> tuple[dict[Variable, int], int]:
        wide = terms.keys() & self._digits.keys()
        if not wide:
            return terms, 0
        rewritten, constant = dict(terms), 0
        for variable in sorted(wide):
            low, digits = self._digits[variable]
            constant += terms[variable] * low
            rewritten.update({digit: terms[variable] * self._base**place for place, digit in enumerate(digits)})
        return rewritten, constant

    def _add(self, row: Row) -> None:
        terms, constant = self._in_digits(row.terms)
        limit = row.limit - constant
        while self._is_wide(terms):
            terms, limit = self._split_row(terms, limit, row)
        if abs(limit) > self._largest:
            limit = self.program.within_reach(terms, limit)
        self.program.add(row._replace(terms=terms, limit=limit))

    def _is_wide(self, terms: Mapping[Variable, int]) -> bool:
        if max(map(abs, terms.values()), default=0) <= self._base:
            return False
        lower, upper = self.program.lower, self.program.upper
        return any(
            abs(factor) > self._base and abs(factor) * max(1, -lower[variable], upper[variable]) > self._largest
            for variable, factor in terms.items()
        )

    def _split_row(self, terms: Mapping[Variable, int], limit: int, row: Row) -> tuple[dict[Variable, int], int]:
        """Add the row of the last digits, and return the row of all the others with the carry in it.

        With base B, the row is B·high + low ≤ B·high_limit + low_limit. It becomes two:

            low − B·carry ≤ low_limit        and        high + carry ≤ high_limit.

        B times the second, added to the first, gives the row again, so no solution is gained. A solution of the row
        keeps both with carry = ⌈(low − low_limit) / B⌉, since high_limit − high is whole, so none is lost. In an
        equation that quotient is whole already, and both parts are equations.
        """
        high, low = {}, {}
        for variable, factor in terms.items():
            # Splitting the magnitude makes negative factors shrink to zero too, where −1 // B would stay −1.
            sign = 1 if factor > 0 else -1
            quotient, remainder = divmod(abs(factor), self._base)
            if quotient:
                high[variable] = sign * quotient
            if remainder:
                low[variable] = sign * remainder
        high_limit, low_limit = divmod(limit, self._base)
        least, most = (ceil_div(end - low_limit, self._base) for end in self.program.span(low))
        carry = self.program.integer(least, most, CARRY)
        self._carries.append((low, low_limit))
        self.program.add(row._replace(terms={**low, carry: -self._base}, limit=low_limit))
        return {**high, carry: 1}, high_limit


def rows_with_slack(program: Program) -> list[Row]:
    """The rows, with half a unit of room in those that are hard on floating point. No whole solution changes.

    Without it, a solution can sit on a corner of the LP so thin that the simplex method calls the LP infeasible.
    """
    carries = {variable for variable, family in enumerate(program.families) if family == CARRY}
    rows = []
    for row in program.rows:
        if carries.isdisjoint(row.terms) and max(map(abs, row.terms.values()), default=0) < _LARGE_FACTOR:
            rows.append(row)
            continue
        # sum ≤ limit + ½, doubled to stay whole. An equation gets that room on both sides.
        for sign in (2, -2) if row.equal else (2,):
            doubled = {variable: sign * factor for variable, factor in row.terms.items()}
            rows.append(Row(doubled, sign * row.limit + 1, False, row.family))
    return rows
