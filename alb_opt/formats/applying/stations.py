"""Stations as a plant writes them, and the labels that a written table keeps beside their numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from alb_opt.core.errors import InputError
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.core.station_labels import labels_for
from alb_opt.formats.applying.references import loose_key
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import Date, folded, is_nothing, listed, quoted

_FURTHER_STATIONS = 100
LIST_SEPARATOR = pattern(r"[;,|/\n，、；]")
_ANYWHERE = frozenset({"any", "all", "anywhere", "*"})
_NUMBERED = pattern(r"(?:[^\W\d]\D*)?(\d{1,9})(?:[^\W\d]+)?")
_STATION_NUMBER = pattern(r"[1-9][0-9]{0,8}")
_STATION_RANGE = pattern(r"(\d{1,9})\s?(?:[-–~]|\.\.|to)\s?(\d{1,9})")


def is_open(cell: str) -> bool:
    return is_nothing(cell) or folded(cell) in _ANYWHERE


class Stations:
    """Stations count from 1, whether the plant calls them 1, "WS 1", 10 or "Prep"."""

    def __init__(self, cells: Iterable[str], known_labels: Mapping[int, str] | None = None) -> None:
        """A known label, or the next one of their series, may stand for its station. A bare number is itself."""
        self._known_labels = dict(known_labels or {})
        series = labels_for(self._known_labels, max(self._known_labels, default=0) + 1)
        self._by_label = {key: number for number, key in enumerate(map(loose_key, series), 1) if not key.isdigit()}
        labels = {loose_key(cell): cell for cell in cells if not is_nothing(cell)}
        labels = {key: cell for key, cell in labels.items() if key not in self._by_label}
        numbers = {key: int(match[1]) for key in labels if (match := _NUMBERED.fullmatch(key))}
        order = [key for key in labels if key in numbers or not re.fullmatch(r"[-\d.,;/ ]+", key)]
        distinct = len(set(numbers.values())) == len(order)
        if len(numbers) == len(order):
            order.sort(key=lambda key: (numbers[key], key))
        elif all(len(key) == 1 for key in order):
            order.sort()
        in_tens = len(numbers) > 2 and not any(number % 10 for number in numbers.values())
        self.notes: list[str] = []
        self._spelling = labels
        if distinct and not in_tens and 0 not in numbers.values():
            self._numbers = numbers
            return
        self._known_labels, self._by_label = {}, {}  # They go by numbers that no longer hold.
        self._numbers = {key: number for number, key in enumerate(order, 1)}
        self.notes = [f"stations were numbered from 1 in this order: {listed(quoted(labels[key]) for key in order)}"]

    @classmethod
    def called(cls, labels: Mapping[int, str]) -> "Stations":
        """Those of a line whose labels are settled. Here even a bare number may be a label, as 40 after 30."""
        stations = cls((), labels)
        series = labels_for(labels, max(labels, default=0) + _FURTHER_STATIONS) if labels else ()
        stations._by_label = {key: number for number, key in enumerate(map(loose_key, series), 1)}
        return stations

    @property
    def labels(self) -> dict[int, str]:
        """By number, as the sheet spells them. None at all where they are just the numbers."""
        labels = {number: str(self._spelling[key]).strip() for key, number in self._numbers.items()}
        if self._known_labels:
            spelt_out = {number: label for number, label in labels.items() if label != str(number)}
            labels = spelt_out | self._known_labels
        if all(label == str(number) for number, label in labels.items()):
            return {}
        return {number: label for number, label in labels.items() if number <= MAX_STATIONS}

    def one(self, cell: str) -> int | None:
        if is_nothing(cell):
            return None
        key = loose_key(cell)
        if key in self._by_label:
            return self._by_label[key]
        if key in self._numbers:
            return self._numbers[key]
        if (match := _NUMBERED.fullmatch(key)) and (not self.notes or key.isdigit()):
            return int(match[1])
        raise InputError(f"{quoted(cell)} is not a station; stations are whole numbers from 1")

    def several(self, cell: str) -> list[int]:
        if isinstance(cell, Date):
            raise InputError(f"the stations have turned into the date {cell}; format the column as text")
        if is_open(cell):
            return []
        stations: list[int] = []
        for part in LIST_SEPARATOR.split(cell.strip("[](){}")):
            text = _STATION_RANGE.sub(r"\1-\2", part.strip(" '\""))
            for word in text.split() if re.fullmatch(r"[-\d ]+", text) else [text]:
                stations += self._span(word)
                if len(stations) > MAX_STATIONS:
                    raise InputError(f"more than {MAX_STATIONS:,} stations are allowed, which is the limit")
        return sorted(set(stations))

    def _span(self, text: str) -> Iterable[int]:
        ends = _STATION_RANGE.fullmatch(text)
        first, last = (self.one(end) for end in (ends.groups() if ends else (text, text)))
        if first is None or last is None:
            return ()
        if not first <= last <= MAX_STATIONS:
            raise InputError(f"the stations {quoted(text)} must rise, up to at most {MAX_STATIONS:,}")
        return range(first, last + 1)


class LabelColumn:
    """Whoever moves a task changes its number and may leave its label, so the rows need not agree."""

    def __init__(self, station_and_label_cells: Iterable[tuple[str, str]]) -> None:
        cells = ((loose_key(station), str(label)) for station, label in station_and_label_cells if label)
        self._rows_by_pair = Counter(
            (int(key), label) for key, label in cells if _STATION_NUMBER.fullmatch(key) and int(key) <= MAX_STATIONS
        )
        self._labels_at = Counter(number for number, _ in self._rows_by_pair)
        self._stations_with = Counter(label for _, label in self._rows_by_pair)

    @property
    def labels(self) -> dict[int, str]:
        """By number. The pairs with the most rows go first, and a tie leaves the station without a label."""
        found: dict[int, str] = {}
        numbers_met, labels_met = Counter[int](), Counter[str]()
        for pairs in self._by_falling_support():
            free = [(number, label) for number, label in pairs if not numbers_met[number] and not labels_met[label]]
            numbers_met.update(number for number, _ in free)
            labels_met.update(label for _, label in free)
            found |= {number: label for number, label in free if numbers_met[number] == labels_met[label] == 1}
        return found

    @property
    def notes(self) -> list[str]:
        spread = [quoted(label) for label, count in self._stations_with.items() if count > 1]
        mixed = [f"station {number}" for number, count in self._labels_at.items() if count > 1]
        if not spread and not mixed:
            return []
        outcome = "station places the tasks, and a label goes with most of its rows"
        return [f"station and station_label disagree on {listed(spread + mixed)}; {outcome}"]

    def _by_falling_support(self) -> list[list[tuple[int, str]]]:
        """Among pairs with as many rows, a station's only label counts for more than one that may have moved in."""
        pairs_by_support = defaultdict(list)
        for (number, label), rows in self._rows_by_pair.items():
            pairs_by_support[rows, self._labels_at[number] == 1].append((number, label))
        return [pairs_by_support[support] for support in sorted(pairs_by_support, reverse=True)]
