"""The bound that follows from the total time, the longest task and certificates, with no solver."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from alb_opt.checking.knapsack import ITEM_WORK, Allowance, Item, best_worth, fractional_bound
from alb_opt.core.errors import InputError
from alb_opt.core.exact import ceil_div, in_whole_units, shown
from alb_opt.core.line import Line
from alb_opt.core.proof import Certificate
from alb_opt.core.question import Question
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.core.timing import Timing

PRICE_ROOM = 2**128
"""A price may be this many times the total time."""


class Refuted(NamedTuple):
    """No balance has at most so many stations and a cycle of at most so many units. None stands for any."""

    stations: int | None
    cycle: int | None


class CertifiedBound:
    """Starts from what needs no proof, and rises with each certificate that holds. Times are in whole units."""

    def __init__(self, line: Line, question: Question, times: Timing) -> None:
        self._line = line
        self._question = question
        self._unit, whole_rows = in_whole_units(row.values() for row in times.binding.values())
        self._rows = {
            model: dict(zip(row, whole_row, strict=True))
            for (model, row), whole_row in zip(times.binding.items(), whole_rows, strict=True)
        }
        self._total = max(sum(row.values()) for row in self._rows.values())
        self._longest = max(max(row.values()) for row in self._rows.values())
        self._reaches: dict[str | None, tuple[dict[str, int], dict[str, int]]] = {}
        self._refuted: list[tuple[int, int]] = []
        self._allowance = Allowance()

    def admit(self, certificate: Certificate) -> None:
        """Count the certificate, or raise an InputError that says why it does not hold."""
        self._check_form(certificate)
        # Every load is a whole number of units, so rounding the cycle time down shuts none out.
        cycle = certificate.cycle_time // self._unit
        asked = sum(certificate.prices.values())
        held = (self._held_by_loads if certificate.keeps else self._held_by_knapsacks)(certificate, cycle, asked)
        if asked <= held:
            raise InputError(
                f"its prices add up to {asked}, but {certificate.stations} stations "
                f"with a cycle time of {shown(certificate.cycle_time)} can hold tasks worth {held}"
            )
        self._refuted.append((certificate.stations, cycle))

    def grant(self, refuted: Refuted) -> bool:
        """Count what a replayed search has shown. Says whether that leaves the question with no balance at all."""
        cycle_time, counts = self._question.cycle_time, self._question.station_range
        most = counts[1] if counts else MAX_STATIONS + len(self._line.tasks)
        # With no cycle time asked for, this is more than the objective of any balance.
        longest = most * self._total if cycle_time is None else cycle_time // self._unit
        stations = most if refuted.stations is None else refuted.stations
        cycle = longest if refuted.cycle is None else refuted.cycle
        self._refuted.append((stations, cycle))
        return stations >= most and cycle >= longest

    @property
    def value(self) -> Fraction:
        """No balance has a smaller objective. It is in the user's units."""
        if self._question.cycle_time is not None:
            return Fraction(self._fewest_stations(self._question.cycle_time // self._unit))
        assert self._question.station_range is not None
        cycles = self._shortest_cycles(*self._question.station_range)
        # A balance may have any count in the range, so only the least of their bounds holds for all.
        if self._question.type == "E":
            return min(count * cycle for count, cycle in cycles.items()) * self._unit
        return min(cycles.values()) * self._unit

    @cached_property
    def step(self) -> Fraction:
        """Every cycle time that a balance needs is a whole load over a number of copies, and so a multiple of this."""
        return self._unit / math.lcm(*range(1, self._question.most_copies + 1))

    def least_cycle(self, count: int) -> Fraction:
        """No balance of this count holds a shorter cycle time."""
        return self._shortest_cycles(count, count)[count] * self._unit

    def _fewest_stations(self, cycle: int) -> int:
        fewest = max(1, ceil_div(self._total, cycle)) if cycle else 1
        for stations, refuted_cycle in self._refuted:
            # A balance that held this cycle time would hold every longer one too.
            if refuted_cycle >= cycle:
                fewest = max(fewest, stations + 1)
        return fewest

    def _shortest_cycles(self, fewest: int, most: int) -> dict[int, int]:
        """A bound on the cycle time for each station count."""
        unused = sorted(self._refuted)
        floor = self._longest
        cycles = {}
        # What refutes a station count refutes every smaller one. So, going down, the floor only rises.
        for count in range(most, fewest - 1, -1):
            while unused and unused[-1][0] >= count:
                _, refuted_cycle = unused.pop()
                floor = max(floor, refuted_cycle + 1)
            cycles[count] = max(floor, ceil_div(self._total, count))
        return cycles

    def _check_form(self, certificate: Certificate) -> None:
        for name, value, least in (("stations", certificate.stations, 0), ("divisor", certificate.divisor, 1)):
            if type(value) is not int or not least <= value <= PRICE_ROOM * (self._total + 1):
                raise InputError(f"its {name!r} must be a whole number from {least} up, and of a sensible size")
        if not 0 <= certificate.cycle_time <= PRICE_ROOM * (self._total * self._unit + 1):
            raise InputError("its cycle time must be a number from 0 up, and of a sensible size")
        if not isinstance(certificate.windows, bool):
            raise InputError("its 'windows' must be true or false")
        if not isinstance(certificate.keeps, list | tuple) or not all(type(name) is str for name in certificate.keeps):
            raise InputError("its 'keeps' must be a list of names")
        if certificate.keeps and (certificate.windows or certificate.divisor != 1):
            raise InputError("with 'keeps' it can have neither windows nor a divisor")
        if not isinstance(certificate.model, str | None) or certificate.model not in self._rows:
            raise InputError("it rests on times that need not fit the cycle time under this question")
        if not isinstance(certificate.prices, Mapping):
            raise InputError("its prices must be given by task id")
        dearest = PRICE_ROOM * (self._total + 1)
        for task, price in certificate.prices.items():
            if task not in self._line.by_id:
                raise InputError(f"it prices the unknown task {task!r}")
            if type(price) is not int or not 0 <= price <= dearest:
                raise InputError(f"the price of task {task!r} must be a whole number from 0 up, and of a sensible size")

    def _held_by_knapsacks(self, certificate: Certificate, cycle: int, asked: int) -> int:
        """The most that the stations can hold, or a bound on that which is below `asked`."""
        # Nor does the divisor: weights that are rounded down add up to at most their sum, rounded down.
        capacity = cycle // certificate.divisor
        offers = self._offers(certificate, cycle)
        # A balance puts every task at a station, so its stations together would be worth all that is asked.
        # `held` is always at least what they can be worth: first by the quick fractional bound, which is then replaced
        # by the exact knapsack, one kind of station at a time, only until the certificate holds.
        held = sum(count * fractional_bound(items, capacity) for items, count in offers.items())
        for items, count in offers.items():
            if asked > held:
                break
            overestimate = fractional_bound(items, capacity) - best_worth(items, capacity, self._allowance)
            held -= count * overestimate
        return held

    def _held_by_loads(self, certificate: Certificate, cycle: int, asked: int) -> int:
        """The same, where each load keeps what the certificate names."""
        from alb_opt.checking.convex import dearest_load
        from alb_opt.checking.load_terms import LoadTerms

        terms = LoadTerms(self._line, self._question, self._rows, cycle, certificate.keeps, certificate.model)
        harmless = max(0, asked - 1) // max(1, certificate.stations)
        return certificate.stations * dearest_load(terms, certificate.prices, self._allowance, floor=harmless)

    def _offers(self, certificate: Certificate, cycle: int) -> Counter[tuple[Item, ...]]:
        """Each set of items that is open to a station, with the number of stations to which it is open."""
        row, stations = self._rows[certificate.model], certificate.stations
        items = {task: (row[task] // certificate.divisor, price) for task, price in certificate.prices.items() if price}
        self._allowance.spend(len(items) * ITEM_WORK)
        if not certificate.windows or not cycle:
            return Counter({tuple(items.values()): stations})
        up_to, onwards = self._reach(certificate.model)
        windows = []
        for task, item in items.items():
            # The task and its forerunners fill the stations up to its own, and it and its followers those from there.
            first = max(1, ceil_div(up_to[task], cycle))
            last = stations + 1 - max(1, ceil_div(onwards[task], cycle))
            # A task with no station is offered to none, though its price is still asked: no balance could place it.
            if first <= last:
                windows.append((first, last, item))
        # Between two edges no window opens or closes, so those stations are all offered the same.
        edges = sorted({edge for first, last, _ in windows for edge in (first, last + 1)})
        self._allowance.spend(len(edges) * len(windows) * ITEM_WORK)
        offers: Counter[tuple[Item, ...]] = Counter()
        for station, next_edge in pairwise(edges):
            open_items = sorted(item for first, last, item in windows if first <= station <= last)
            offers[tuple(open_items)] += next_edge - station
        return offers

    def _reach(self, model: str | None) -> tuple[dict[str, int], dict[str, int]]:
        """Each task's time with that of all its forerunners, and with that of all its followers."""
        if model not in self._reaches:
            before = {task.id: task.predecessors for task in self._line.tasks}
            after: dict[str, list[str]] = {task: [] for task in before}
            for task, predecessors in before.items():
                for earlier in predecessors:
                    after[earlier].append(task)
            order, row = self._line.workable_order, self._rows[model]
            self._reaches[model] = _closure_times(order, before, row), _closure_times(order[::-1], after, row)
        return self._reaches[model]


def _closure_times(order: Sequence[str], links: Mapping[str, Iterable[str]], row: Mapping[str, int]) -> dict[str, int]:
    """The time of each task and all that it reaches through `links`, which point backwards in `order`."""
    reached: dict[str, int] = {}
    for place, task in enumerate(order):
        reached[task] = 1 << place
        for other in links[task]:
            reached[task] |= reached[other]
    # Summing one binary digit of the times at a time takes a popcount, not a loop over the tasks.
    digits = [
        sum(1 << place for place, task in enumerate(order) if row[task] >> digit & 1)
        for digit in range(max(row.values()).bit_length())
    ]
    return {
        task: sum((tasks & mask).bit_count() << digit for digit, mask in enumerate(digits))
        for task, tasks in reached.items()
    }
