"""Which columns hold the times, and what several of them mean: parts of one time, readings of it, or models.

The user's word decides first, then figures on the sheet that fit only one meaning, then headers that all say the same.
Anything else is asked.
"""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from alb_opt.core.line_json import MODEL_PREFIX
from alb_opt.formats.answers import ONLY
from alb_opt.formats.applying.durations import units_in
from alb_opt.formats.guessing.columns import Columns
from alb_opt.formats.guessing.headings import has_term, heading, is_made_of, model_name, without_unit
from alb_opt.formats.guessing.roles import LOOSE, kind_of, rate_period, unit_of
from alb_opt.formats.guessing.table import Numbers, Table, agree, in_step, label_of, ratios
from alb_opt.formats.mapping import RANGE, is_timed
from alb_opt.formats.tables.cells import folded, quoted

_MAY_BE_TIMES = ("time", "part", "machine", "setup", "reading", "unknown")
_UNIT_RATIOS = (1, 60, 3600, 100, 100 / 60, 1 / 0.036, 60 / 0.036, 1000)
_MEANINGS = {
    "models": "Each is the time of one product model",
    "parts": "They are parts of one time: add them up",
    "readings": "They are stopwatch readings of one time: take their mean",
}
_DOUBTS = {
    "machine": "Must the worker stand by for the time in {}?",
    "setup": "Is the set-up in {} done for every piece?",
}


def is_standard(header: str) -> bool:
    """A standard time is the end of a time study: it includes the rating and the allowances."""
    return bool(heading(header).concepts & {"standard", "sam"})


def unit_shown_by_rates(times: Numbers, hourly_rates: Numbers) -> str | None:
    """The unit in which each time is that of one piece at its row's rate; None if they do not agree in any."""
    pairs = [(time, rate) for time, rate in zip(times, hourly_rates, strict=True) if time and rate]
    for unit, in_an_hour in (("s", 3600), ("min", 60)):
        # A rate is rounded to whole pieces.
        if len(pairs) > 1 and all(abs(in_an_hour / time - rate) <= 1 + rate / 50 for time, rate in pairs):
            return unit
    return None


class TimeColumns:
    def __init__(self, columns: Columns, products: Collection[str]) -> None:
        """`products` are names that the file gives to its models elsewhere, folded."""
        self._columns = columns
        self._table = table = columns.table
        self._headers = table.headers
        self._products = products
        self._kind = table.kinds
        self._meaning = columns.answers.given.get("times")

    def settle(self) -> None:
        columns, plain, meaning = self._columns, self._plain(), self._meaning
        columns.give([column for column in columns.all("time") if rate_period(self._headers[column])], "rate")
        declared = [column for column in columns.timed if column not in columns.named]
        named = [role for role in columns.named.values() if is_timed(role) and role != "extra"]
        is_one_more_model = len(named) == 1 and named[0].startswith(MODEL_PREFIX) and self._models(self._group(), None)
        if named and not is_one_more_model:
            columns.give(self._group(), "ignore")
        elif declared and plain is not None and "total" not in heading(self._headers[plain]).concepts:
            columns.roles[plain] = "time"
        elif declared and meaning in ("parts", "readings") and not columns.all(*RANGE):
            self._give(declared, meaning)
        elif not declared and (group := self._group(plain)):
            if (meaning and len(group) > 1) or not self._decide(group, plain):
                self._ask(group, plain)
        elif not declared and columns.is_wanted("time"):
            # Pieces an hour are a task's time only for want of another. One target in every row is the line's.
            numbers = [column for column in columns.free if self._table.holds_numbers(column)]
            targets = [k for k in numbers if self._table.is_constant(k) and has_term(self._headers[k], "target")]
            columns.give([k for k in numbers if self._kind[k] == "rate" and k not in targets][:1], "rate")
            others = [k for k in numbers if self._kind[k] in ("station", "harmless", "label", "crew")]
            if len(others) > 1 and not columns.timed:
                self._ask(others, None)

    def _plain(self) -> int | None:
        """The column whose header says "time" and no more. One without task times counts for want of any other."""
        table, columns = self._table, self._columns
        sure = [k for k, found in table.suggested.items() if found.role in ("time", "likely") and found.rank < LOOSE]
        sure = [column for column in sure if column not in columns.roles and columns.is_wanted("time")]
        if (group := self._group()) or columns.timed:
            sure = [column for column in sure if column in group]
        return min(sure, key=lambda k: (unit_of(self._headers[k]) == "TMU", table.suggested[k].rank), default=None)

    def _group(self, plain: int | None = None) -> list[int]:
        """The columns that may hold times."""
        columns, table = self._columns, self._table
        group = [column for column in columns.free if table.holds_numbers(column) and self._may_be_times(column)]
        seen = [column for column in group if table.label(column) in columns.answers.seen]
        if columns.answers.seen and (
            columns.all("time") or (seen and self._meaning not in (None, "models", "readings"))
        ):
            group = seen  # A saved answer does not cover the columns that are new since. Each is asked about.
        if (len(group) > 1 or columns.timed) and columns.is_wanted("predecessors") and not columns.all("successors"):
            group = [
                k for k in group if self._kind[k] != "unknown" or columns.names_tasks(k) not in ("earlier", "later")
            ]
        if plain is not None or columns.timed or not group:
            return group if plain is None else sorted({*group, plain})
        # A model or a part may be called as the column of a rule is. Then its numbers are like those of the others.
        ruled = [k for k in columns.all("equipment", "side", "category", "zone", "group") if k not in columns.named]
        alike = [
            k for k in ruled if table.holds_numbers(k) and 0.5 <= table.typical(k) / (table.typical(group[0]) or 1) <= 2
        ]
        return sorted({*group, *alike, *filter(self._is_a_product, ruled)})

    def _may_be_times(self, column: int) -> bool:
        table, header, kind = self._table, self._headers[column], self._kind[column]
        is_ticks = kind == "unknown" and table.holds_ticks(column)
        if is_ticks or any("%" in cell for cell in (header, *table.cells(column))):
            return False
        is_the_takt = kind == "time" and "cycle" in heading(header).concepts and table.is_constant(column)
        return (kind in _MAY_BE_TIMES and not is_the_takt) or self._is_a_product(column)

    def _is_a_product(self, column: int) -> bool:
        header = self._headers[column]
        return bool({folded(header), folded(model_name(header))} & set(self._products))

    def _decide(self, group: list[int], plain: int | None) -> bool:
        """Whether the sheet itself shows what the columns are. Those that it leaves open stay free."""
        columns = self._columns
        total, terms = self._sum(group)
        if models := self._models(group, plain):
            columns.give(self._summaries(group), "ignore")
            columns.roles.update({column: MODEL_PREFIX + model for column, model in models.items()})
        elif readings := self._readings(group, plain):
            columns.give(self._summaries(group), "ignore")
            columns.give(readings, "reading")
        elif (
            total is not None and not is_standard(self._headers[total]) and any(self._kind[k] in _DOUBTS for k in terms)
        ):
            columns.roles[total] = "ignore"
            self._take_parts(terms)
        elif total is not None and plain in (None, total, *terms) and self._kind[terms[0]] != "reading":
            columns.roles[total] = "time"
            columns.give(terms, "ignore")
        elif self._are_parts(group, plain):
            self._take_parts(group)
        else:
            time = group[0] if plain is None and len(group) == 1 and self._is_lone_time(group[0]) else plain
            return time is not None and self._take_plain(time, group)
        return True

    def _readings(self, group: list[int], plain: int | None) -> list[int]:
        """Those to take the mean of. They count from one, as the models "Cycle 26" and "Cycle 28" do not."""
        if plain is not None and "total" not in heading(self._headers[plain]).concepts:
            return []
        is_a_study = self._are_numbered(group) and bool({"rating", "allowance"} & set(self._kind))
        readings = [column for column in group if is_a_study or self._kind[column] == "reading"]
        counts_from_one = any(re.search(r"(?<!\d)0?1(?!\d)|一", self._headers[column]) for column in readings)
        return readings if len(readings) > 1 and counts_from_one and not self._is_running(readings) else []

    def _models(self, group: list[int], plain: int | None) -> dict[int, str]:
        """By column, its model. "Sedan VA" and "Sedan NVA" are both of the model Sedan."""
        own = [column for column in group if column not in self._summaries(group)]
        in_parts = {column: _without_its_part(self._headers[column]) for column in own}
        counts = Counter(in_parts.values())
        if "" not in counts and len(counts) > 1 and min(counts.values()) > 1:
            return in_parts
        named = [k for k in own if self._is_a_product(k) or "model" in heading(self._headers[k]).concepts]
        trims = [k for k in own if is_made_of(self._headers[k], "trim")]
        if len(named) < 2 and trims:
            named = [k for k in own if k in trims or heading(self._headers[k]).says("standard", besides="time units")]
        return self._names(named) if len(named) > 1 and (plain is None or plain in named or plain not in own) else {}

    def _names(self, columns: list[int]) -> dict[int, str]:
        names = [model_name(self._table.label(column)) for column in columns]
        unique = names if len(set(names)) == len(names) else map(self._table.label, columns)
        return dict(zip(columns, unique, strict=True))

    def _summaries(self, group: list[int]) -> list[int]:
        """Those that are headed as the total or the mean of the others."""
        worded = [k for k in group if heading(self._headers[k]).concepts & {"total", "mean"}]
        return worded if len(group) - len(worded) > 1 else []

    def _sum(self, group: list[int]) -> tuple[int | None, list[int]]:
        """A column that adds up others, and those. It stands at an end of them."""
        table = self._table
        allowances = [k for k in self._columns.free if self._kind[k] == "allowance" and table.holds_numbers(k)]
        sums = {column: sum(filter(None, table.numbers(column))) for column in group + allowances}
        for members in dict.fromkeys((tuple(group), tuple(sorted(group + allowances)))) if len(group) < 30 else ():
            for place in reversed([place for place, column in enumerate(members) if column in group]):
                runs = [members[start:place] for start in range(place - 1)]
                runs += [members[place + 1 : end] for end in range(len(members), place + 2, -1)]
                total = members[place]
                if len(table.sample) > 2 or self._kind[total] == "time":
                    # The columns' own sums rule out most runs at once.
                    for terms in [
                        run for run in runs if 0.5 * sums[total] <= sum(sums[k] for k in run) <= 2 * sums[total]
                    ]:
                        if agree(table.numbers(total), table.sums(terms)):
                            return total, list(terms)
        return None, []

    def _are_parts(self, group: list[int], plain: int | None) -> bool:
        table, headers = self._table, [self._headers[column] for column in group]
        if len(group) < 2:
            return False
        if [*map(unit_of, headers)] == ["min", "s"] and all(
            heading(header).says(besides="time units") for header in headers
        ):
            minutes, seconds = ([value or 0.0 for value in table.numbers(column)] for column in group)
            return all(value.is_integer() for value in minutes) and max(seconds) < 60
        if all(self._kind[column] in ("part", *_DOUBTS) for column in group):
            # A bare "Manual" and "Automatic" may be two models.
            return any(heading(header).is_timed or has_term(header, "part", "action", "timed") for header in headers)
        sums = table.sums(group)
        totals = [row.filled[1:] for row in table.body if heading(label_of(row)).says("total", besides="time task")]
        rates = [table.numbers(column) for column in self._columns.free if self._kind[column] == "rate"]
        fit = [f"{sum(filter(None, sums)):g}"] in totals or any(unit_shown_by_rates(sums, rate) for rate in rates)
        return plain is None and fit

    def _take_parts(self, parts: list[int]) -> None:
        """A sewing machine has its operator, so its standard minutes are work. Other machines may run alone."""
        sewn = [column for column in parts if self._kind[column] == "machine" and is_standard(self._headers[column])]
        doubtful = [column for column in parts if self._kind[column] in _DOUBTS and column not in sewn]
        self._columns.give([column for column in parts if column not in doubtful], "part")
        for column in doubtful:
            choices = {"ignore": "No, leave it out", "extra": "Yes, add it to each time"}
            self._columns.ask(column, _DOUBTS[self._kind[column]], choices)

    def _take_plain(self, time: int, group: list[int]) -> bool:
        """One further column is left to be asked about by itself. Several may be models, with or without this one."""
        others = [column for column in group if column != time]
        if worked_out := [k for k in others if self._kind[k] == "time" and self._is_product(k, time)]:
            time, others = worked_out[0], [time, *(column for column in others if column != worked_out[0])]
        explained = [
            k for k in others if self._restates(k, time) or self._leads_to(k, time) or self._is_product(time, k)
        ]
        if len(others) - len(explained) > 1:
            return False
        self._columns.give(explained, "ignore")
        self._columns.roles[time] = "time"
        return True

    def _restates(self, column: int, time: int) -> bool:
        """In another unit."""
        first, second = self._table.numbers(column), self._table.numbers(time)
        found = ratios(first, second)
        return in_step(first, second) and any(
            abs(max(found[0], 1 / found[0]) / unit - 1) < 0.04 for unit in _UNIT_RATIOS
        )

    def _leads_to(self, column: int, time: int) -> bool:
        """Whether it is an earlier step of the time study whose result is the time."""
        header, table = self._headers[column], self._table
        words, result = heading(header), self._headers[time]
        is_extreme = "reading" in self._kind and words.says(besides="time min low high")
        is_step = is_extreme or has_term(header, "reading", "rated") or bool(words.concepts & {"mean", "total"})
        is_result = is_standard(result) or has_term(result, "rated") or "mean" in heading(result).concepts
        is_scaled = bool({"frequency", "per"} & set(self._kind))
        return is_step and is_result and (is_scaled or in_step(table.numbers(column), table.numbers(time), 2))

    def _is_product(self, column: int, time: int) -> bool:
        """Whether it is the time multiplied by a count that differs from task to task."""
        table = self._table
        counts = [k for k in self._columns.free if self._kind[k] in ("count", "frequency") and not table.is_constant(k)]
        return any(agree(table.numbers(column), multiplied(table, time, count)) for count in counts)

    def _is_running(self, readings: list[int]) -> bool:
        """A watch that is never reset rises down each column, and on into the next."""
        shown = [value for column in readings for value in self._table.numbers(column) if value]
        return len(shown) >= 3 * len(readings) and all(earlier < later for earlier, later in pairwise(shown))

    def _are_numbered(self, columns: list[int]) -> bool:
        """One word with 1, 2, 3 and so on."""
        headers = [without_unit(self._headers[column]) for column in columns]
        is_count = [re.findall(r"\d+", header) for header in headers] == [[str(k + 1)] for k in range(len(headers))]
        return is_count and len({re.sub(r"\d+(st|nd|rd|th)?", "", header) for header in headers}) == 1

    def _is_lone_time(self, column: int) -> bool:
        table = self._table
        if table.is_headless:  # Numbered rows could as well be pairs of tasks.
            ids = [cell for k in self._columns.all("task") for cell in table.cells(k)]
            are_pairs = all(cell.isdecimal() for cell in ids) and ids != sorted(ids, key=lambda cell: (len(cell), cell))
            is_ragged = any(re.search(r"\d \d", cell) for cell in ids) or any(
                row.filled[0][0].isdigit() for row in table.above
            )
            return not (ids and are_pairs) and not is_ragged and len(table.cells(column)) == len(table.sample)
        words = heading(self._headers[column])
        has_units = any(map(units_in, table.cells(column)))
        return words.is_timed or has_units or "model" in words.concepts or bool(self._columns.all("extra"))

    def _ask(self, group: list[int], plain: int | None) -> None:
        table, columns = self._table, self._columns
        total, terms = self._sum(group)
        is_their_sum = total is not None and len(terms) + 1 == len(group)
        members = terms if is_their_sum else [column for column in group if column not in self._summaries(group)]
        readings = [column for column in members if self._kind[column] == "reading"]
        choices = dict(_MEANINGS if len(group) > 1 else {})
        choices |= {
            ONLY + table.label(k): f"Only {quoted(table.label(k))} is the time"
            for k in sorted(group, key=lambda k: k != plain)[:12]
        }
        if plain is not None or table.is_headless:
            likely = ONLY + table.label(group[0] if plain is None else plain)
        elif readings or self._are_numbered(members):
            likely = "readings"
        else:
            is_apart = all(sum(map(bool, row)) <= 1 for row in zip(*map(table.numbers, members), strict=True))
            likely = "parts" if is_apart or any(self._kind[column] == "part" for column in members) else "models"
        answer = columns.answers.ask("times", self._wording(group, readings), choices, likely=likely)
        columns.give(group, "ignore")
        if answer.startswith(ONLY):
            columns.give([column for column in group if ONLY + table.label(column) == answer], "time")
        else:
            self._give(readings if answer == "readings" and len(readings) > 1 else members, answer)

    def _wording(self, group: list[int], readings: list[int]) -> str:
        table = self._table
        if table.is_headless:
            return "The table has no header. Which of its columns holds the task times?"
        if len(group) == 1:
            return f"No header says so, but does {table.labels(group)} hold the task times?"
        if len(readings) > 1 and self._is_running(readings):
            return f"{table.labels(readings)} rise like the running time of a watch. Are they each task's own times?"
        text = f"Several columns hold numbers: {table.labels(group)}. Which are the task times?"
        are_people = all(has_term(self._headers[column], "crew") for column in group)
        return text + " If these are people's skills, the table needs a column of times as well." * are_people

    def _give(self, members: list[int], meaning: str) -> None:
        if meaning == "models":
            self._columns.roles.update({k: MODEL_PREFIX + name for k, name in self._names(members).items()})
        else:
            self._columns.give(members, meaning.removesuffix("s"))


def multiplied(table: Table, first: int, second: int) -> Numbers:
    return [a and b and a * b for a, b in zip(table.numbers(first), table.numbers(second), strict=True)]


def _without_its_part(header: str) -> str:
    """Nothing if it neither begins nor ends with one."""
    words = without_unit(header).split()
    for size in range(len(words) - 1, 0, -1):
        for part, model in ((words[-size:], words[:-size]), (words[:size], words[size:])):
            says_no_more = not heading(" ".join(part)).concepts - {"time", "sam"} and len(part[0]) > 1
            if says_no_more and is_made_of(" ".join(part), "part") and kind_of(model[0]) != "part":
                return " ".join(model)
    return ""
