"""Reading the balance that --start or --balance names."""

from collections.abc import Mapping
from typing import Any

from alb_opt.checking.given import listed_stations, todays_work
from alb_opt.checking.shapes.base import Balance
from alb_opt.cli.options import locate
from alb_opt.core.errors import InputError
from alb_opt.core.files import format_of
from alb_opt.core.line import Line
from alb_opt.core.work import StationWork
from alb_opt.formats.files import parse_json, read_file
from alb_opt.formats.reading import read_places


def read_balance(source: str, line: Line, line_file: str) -> tuple[Balance, Mapping[str, Any]]:
    """From a JSON document with `stations`, or from the station column of a table, which may be the line's own.

    With it comes what was `asked`, if that is another table that alb-opt wrote.
    """
    path = locate(source)
    try:
        if source == line_file:
            return todays_work(line), {}
        data = read_file(path)
        document = parse_json(data, source) if format_of(path) == "json" else None
        if isinstance(document, Mapping) and "stations" in document and "tasks" not in document:
            return _listed_stations(document["stations"]), {}
        # The other table's own precedences, if it has any, need not be this line's.
        table = read_places(data, source)
        return listed_stations(line, todays_work(table), reorder=True), table.asked
    except InputError as error:
        raise error.located(source) from None


def _listed_stations(stations: object) -> list[StationWork]:
    if not isinstance(stations, list) or not stations:
        raise InputError("the file holds no balance")
    records = [station if isinstance(station, Mapping) else {"tasks": station} for station in stations]
    for number, record in enumerate(records, 1):
        if not isinstance(record.get("tasks"), list) and not {"legs", "schedule"} & record.keys():
            raise InputError(f"station {number} must have a list of tasks")
    return [StationWork.from_dict(record) for record in records]
