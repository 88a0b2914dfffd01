"""The flags that several commands share. Numbers stay text until the library reads them exactly.

A command takes a whole group by naming it as a parameter's type::

    def example(file: File, reader: Reader, limits: Limits, as_json: Json = False) -> None:
        line = reader.line(file)
"""

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any

from typer import Argument, Option

from alb_opt.cli import terminal
from alb_opt.cli.declared import Flags, Keywords, flag_of, keyword_value
from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, exact, shown
from alb_opt.core.general_options import CYCLE_TIME, MEMORY_LIMIT, SEED, STATIONS, THREADS, TIME_LIMIT
from alb_opt.core.line import Line, checked_demands
from alb_opt.core.takt import Pace
from alb_opt.core.units import seconds_in
from alb_opt.formats.examples import EXAMPLE_PREFIX, example_names, resolved

SAY_UNIT = "add --time-unit s or --time-unit min"


def flag(name: str, metavar: str | None, help: str, panel: str | None = None) -> Any:
    return Option(name, metavar=metavar, help=help, rich_help_panel=panel, show_default=False)


File = Annotated[
    str,
    Argument(metavar="FILE", help="A table, workbook, .alb, .IN2 or JSON file, or example:NAME.", show_default=False),
]
Json = Annotated[bool, flag("--json", None, "Print one JSON document instead of text.")]
CycleTime = Annotated[str | None, flag_of(CYCLE_TIME, also=["--takt"])]
Stations = Annotated[str | None, flag_of(STATIONS)]
Limits = Annotated[Keywords, Flags((TIME_LIMIT, THREADS, SEED, MEMORY_LIMIT), "Limits")]
TimeLimit = Annotated[Keywords, Flags((TIME_LIMIT,), "Limits")]


def locate(file: str) -> str:
    """The path that FILE means: itself or, if there is no such file, the packaged example that it names."""
    # Not read unasked: whoever mistypes the path of their own fan.csv must not get an answer for ours.
    if not os.path.exists(file) and any(file in (name, os.path.splitext(name)[0]) for name in example_names()):
        raise InputError(f"there is no such file; the packaged example is {EXAMPLE_PREFIX}{file}", file)
    return resolved(file)


def is_product(file: str) -> bool:
    """Other files than JSON are spared the look, which costs start-up time."""
    if not (path := locate(file)).lower().endswith(".json"):
        return False
    from alb_opt.assembly_plans.reading import is_product_file

    return is_product_file(path)


@dataclass(frozen=True)
class Takt:
    """The cycle time, given outright or as a shift's time over its demand."""

    cycle_time: CycleTime = None
    available_time: Annotated[
        str | None,
        Option(
            "--available-time",
            "--shift-time",
            metavar="T",
            help="Time per period, such as 7.5h or 450min; the cycle time is T over the demand.",
            show_default=False,
        ),
    ] = None
    demand: Annotated[
        list[str] | None,
        flag("--demand", "N|MODEL=N", "Units per period: one total, or once for each model."),
    ] = None
    breaks: Annotated[str | None, flag("--breaks", "T", "The part of the available time in which nobody works.")] = None
    utilization: Annotated[
        str | None,
        Option(
            "--utilization",
            "--utilisation",
            metavar="SHARE",
            help="Plan with this share of the takt, such as 85%.",
            show_default=False,
        ),
    ] = None

    def options(self, line: Line, stations: str | None = None) -> dict[str, Any]:
        """The keywords `cycle_time` and `demands`, and `stations` if that flag was given."""
        given = {"--cycle-time": self.cycle_time, "--available-time": self.available_time, "--stations": stations}
        if len(clash := [name for name, value in given.items() if value is not None]) > 1:
            raise InputError(f"give {clash[0]} or {clash[1]}, not both")
        if stations is not None and self.utilization is not None:
            raise InputError("give --utilization or --stations, not both")
        check_spelling(given | {"--breaks": self.breaks})
        total, by_model = demands_in(self.demand)
        demands = checked_demands(by_model, line.models) or line.demands
        if self.available_time is not None and total is None and not demands:
            raise InputError("--available-time needs --demand")
        if self.available_time is None and total is not None:
            raise InputError("a total --demand needs --available-time; a model's demand is written MODEL=N")
        pace = Pace(
            self.cycle_time, self.available_time, total, self.breaks, self.utilization, line.time_unit, SAY_UNIT
        )
        cycle_time, notes = pace.worked_out(demands, line.cycle_time)
        terminal.notes(notes)
        options: dict[str, Any] = {"cycle_time": cycle_time, "demands": by_model or None}
        if stations is not None:
            options["stations"] = keyword_value(STATIONS, stations)
        return options


def demands_in(typed: list[str] | None) -> tuple[str | None, dict[str, str]]:
    """The total and each model's units, as far as --demand gives them."""
    entries = [entry.rpartition("=") for entry in typed or ()]
    totals = [units for _, sign, units in entries if not sign]
    by_model = {model.strip(): units for model, sign, units in entries if sign}
    if len(totals) > 1:
        raise InputError("give --demand once as a total, or as MODEL=N for each model")
    if len(totals) + len(by_model) < len(entries):
        raise InputError("--demand names a model twice")
    if totals and by_model:
        together = sum((exact(units, f"the demand for {model!r}") for model, units in by_model.items()), Fraction(0))
        if together != exact(totals[0], "the demand"):
            raise InputError(f"the models' demands add up to {shown(together)}, not to the total of {totals[0]}")
    return (totals[0] if totals else None), by_model


def check_spelling(flags: dict[str, str | None]) -> None:
    """A table may say 2,5 or 7:30, so people try that here too, where nothing shows what it means."""
    for name, text in flags.items():
        if text is None or all(as_fraction(part) is not None for part in text.split("..")):
            continue
        if name == "--stations":
            raise InputError(f"--stations takes a number such as 4, or a range such as 3..5, not {text[:40]!r}")
        if any(as_fraction(part) is None and seconds_in(part) is None for part in text.split("..")):
            raise InputError(
                f"{name} is not a number: {text[:40]!r}; give it in the unit of the task times, "
                "as in 120, 2.5 or 215/4, or with a unit, as in 7.5h or 450min"
            )


def takt_options(line: Line, takt: Takt, file: str) -> dict[str, Any]:
    """For a command that cannot seek the cycle time."""
    options = takt.options(line)
    if options["cycle_time"] is None and line.cycle_time is None:
        raise InputError("the file gives no cycle time: add --cycle-time C, or --available-time with --demand", file)
    return options


def question_options(line: Line, takt: Takt, stations: str | None, rules: Keywords) -> dict[str, Any]:
    """The keywords of the question that the flags ask, with the file's own cycle time as the fallback."""
    options = {**takt.options(line, stations), **rules}
    if line.cycle_time is None and all(options.get(goal) is None for goal in ("cycle_time", "stations", "workers")):
        raise InputError(
            "the file gives no cycle time: add --cycle-time C, --stations M, or --available-time with --demand"
        )
    return options
