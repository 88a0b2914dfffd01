"""The certified bound of a line that is not straight. Prices count here as a plain packing, without precedence."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.knapsack import ITEM_WORK, Allowance, Item, best_worth, fractional_bound
from alb_opt.core.errors import InputError
from alb_opt.core.exact import ceil_div, in_whole_units, shown
from alb_opt.core.line import Line
from alb_opt.core.proof import Certificate
from alb_opt.core.question import Question
from alb_opt.core.timing import Timing
from alb_opt.core.work import SIDES


class ShapeBound(CertifiedBound):
    """A certificate's `stations` is a number of whatever the question counts: stations, or workers.

    It leaves out the extra workers on long tasks.
    """

    def __init__(self, line: Line, question: Question, times: Timing) -> None:
        super().__init__(line, question, times)
        self._cycles_per_count = question.most_workers if question.counted == "stations" else 1
        # At a given cycle time no two long tasks share a worker, so their extra workers add up. A copy may hold two.
        adds_up = question["head_count"] and question.counted == "workers" and question.shape != "parallel"
        self._extra_workers = sum(times.workers.values()) - len(times.workers) if adds_up else 0
        self._refutations: list[Certificate] = []

    def admit(self, certificate: Certificate) -> None:
        self._check_form(certificate)
        is_shared = self._question.shape in ("two-sided", "shared")
        if is_shared and not certificate.keeps and self._holds_by_waiting_or_sides(certificate):
            self._refutations.append(certificate)
            return
        if certificate.windows:
            raise InputError("station windows hold on a straight line only")
        if set(certificate.keeps) - {"limit"}:
            raise InputError("what its loads keep, other than limits, holds on a straight line only")
        asked = sum(certificate.prices.values())
        held = certificate.stations * self._dearest(certificate, exactly=False)
        if asked <= held:
            held = certificate.stations * self._dearest(certificate, exactly=True)
        if asked <= held:
            raise InputError(
                f"its prices add up to {asked}, but {certificate.stations} {self._question.counted} "
                f"with a cycle time of {shown(certificate.cycle_time)} can hold tasks worth {shown(held)}"
            )
        self._refutations.append(certificate)

    def _holds_by_waiting_or_sides(self, certificate: Certificate) -> bool:
        row, cycle = self._rows[certificate.model], certificate.cycle_time // self._unit
        if certificate.windows:
            self._allowance.spend(len(row) * ITEM_WORK)
            check_longest_path(self._line, row, cycle, certificate)
            return True
        if (self._question.shape, self._question.counted) != ("two-sided", "workers"):
            return False
        return workers_by_sides(self._line, row, cycle, certificate, self._allowance) > certificate.stations

    def _dearest(self, certificate: Certificate, *, exactly: bool) -> Fraction:
        """The most that one counted station or worker can hold, at the certificate's prices."""
        question = self._question

        def worth(tasks: Sequence[str], weights: Sequence[int], capacity: int) -> int:
            items: list[Item] = list(zip(weights, map(certificate.prices.__getitem__, tasks), strict=True))
            self._allowance.spend(len(items) * ITEM_WORK)
            return best_worth(items, capacity, self._allowance) if exactly else fractional_bound(items, capacity)

        def within_limit(tasks: Sequence[str], name: str) -> int:
            unit, (amounts,) = in_whole_units([[self._line.by_id[task].uses.get(name, Fraction(0)) for task in tasks]])
            return worth(tasks, amounts, question.limit[name] // unit)

        def knapsack(tasks: Sequence[str], cycles: int = 1) -> Fraction:
            if certificate.keeps and question.limit:
                # A load keeps every limit, so it is worth no more than the strictest of them allows by itself.
                return Fraction(min(within_limit(tasks, name) for name in question.limit))
            row, divisor = self._rows[certificate.model], certificate.divisor
            capacity = cycles * certificate.cycle_time // self._unit // divisor
            return Fraction(worth(tasks, [row[task] // divisor for task in tasks], capacity))

        priced = list(certificate.prices)
        if question.shape == "parallel" and question.counted == "stations":
            return knapsack(priced, question.most_copies)
        if question.shape == "parallel":
            return max(knapsack(priced, copies) / copies for copies in range(1, question.most_copies + 1))
        if question.shape == "two-sided":
            by_side = [
                knapsack([task for task in priced if self._line.by_id[task].side in (None, side)]) for side in SIDES
            ]
            return sum(by_side, Fraction(0)) if question.counted == "stations" else max(by_side)
        return self._cycles_per_count * knapsack(priced)

    @property
    def value(self) -> Fraction:
        if self._question.cycle_time is not None:
            return Fraction(self._least_count(self._question.cycle_time) + self._extra_workers)
        assert self._question.station_range is not None
        fewest, most = self._question.station_range
        if self._question.type == "2":
            return self.least_cycle(most)
        return min(count * self.least_cycle(count) for count in range(fewest, most + 1))

    def _least_count(self, cycle_time: Fraction) -> int:
        usable = cycle_time // self.step * self.step
        by_total = math.ceil(self._total * self._unit / (usable * self._cycles_per_count)) if usable else 1
        refuted = [proof.stations for proof in self._refutations if proof.cycle_time >= usable]
        return max(1, by_total, *(count + 1 for count in refuted))

    def least_cycle(self, count: int) -> Fraction:
        by_longest = Fraction(self._longest, self._question.most_copies)
        by_total = Fraction(self._total, count * self._cycles_per_count)
        steps = math.ceil(max(by_longest, by_total) * self._unit / self.step)
        # What refutes a count refutes every smaller one.
        refuted = [proof.cycle_time // self.step for proof in self._refutations if proof.stations >= count]
        return max([steps, *(step + 1 for step in refuted)]) * self.step


def check_longest_path(line: Line, row: Mapping[str, int], cycle: int, certificate: Certificate) -> None:
    """A certificate with windows holds if a priced task is out of reach even with a worker for every task.

    Each station on the way to it has a worker, so this refutes as many workers as stations.
    """
    reached: dict[str, tuple[int, int]] = {}
    for task in line.workable_order:
        station, moment = max([(1, 0), *(reached[before] for before in line.by_id[task].predecessors)])
        reached[task] = (station, moment + row[task]) if moment + row[task] <= cycle else (station + 1, row[task])
    if all(reached[task][0] <= certificate.stations for task, price in certificate.prices.items() if price):
        raise InputError(f"no path to a task that it prices needs more than {certificate.stations} stations")


def workers_by_sides(
    line: Line, row: Mapping[str, int], cycle: int, certificate: Certificate, allowance: Allowance
) -> int:
    """The workers that the tasks tied to the left need, and those of the right, up to what the certificate needs."""
    capacity = cycle // certificate.divisor
    allowance.spend(len(certificate.prices) * ITEM_WORK)
    sides: dict[str | None, list[tuple[int, int]]] = {side: [] for side in SIDES}
    for task, price in certificate.prices.items():
        if price:
            if (side := line.by_id[task].side) is None:
                return 0  # Its prices speak of the packing as a whole.
            sides[side].append((row[task] // certificate.divisor, price))

    asked = {side: sum(price for _, price in items) for side, items in sides.items()}
    worths = {side: fractional_bound(items, capacity) for side, items in sides.items()}

    def workers() -> int:
        return sum(ceil_div(asked[side], worth) for side, worth in worths.items() if worth)

    # The side with the smaller prices goes first. The other may be priced by fine times, which no table would hold.
    for side in sorted(sides, key=worths.__getitem__):
        if workers() <= certificate.stations:
            worths[side] = best_worth(sides[side], capacity, allowance)
    return workers()
