"""xlsx, xlsb, xls and ods workbooks as sheets, within limits on what they may unpack to."""

import datetime
import io
import json
import os
import subprocess
import sys
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from pathlib import Path
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.formats.tables.cells import Date
from alb_opt.formats.tables.delimited import unpacked
from alb_opt.formats.tables.sheet import MAX_CELLS, MAX_COLUMNS, Row, Sheet, rows_of
from alb_opt.formats.tables.workbook_xml import Markup, markups_of

MAX_UNPACKED_BYTES = 100 * 2**20
MAX_GRID_CELLS = 20_000_000
_MAX_SECONDS = 60
_MAX_SHEETS = 200


def workbook_sheets(data: bytes) -> list[Sheet]:
    markups: dict[str, Markup] = {}
    is_ods = False
    if data.startswith(b"PK"):
        parts = _unzipped(data)
        is_ods = "content.xml" in parts
        markups = markups_of(parts)
        for markup in markups.values():
            _check_reach(*markup.reach)
        data = _zipped(parts)
    answer = _in_own_process(data, [] if is_ods else ["--merged"])
    if "error" in answer:
        raise InputError(answer["error"])
    if len(answer["sheets"]) > _MAX_SHEETS:
        raise InputError(f"the workbook has more than {_MAX_SHEETS} sheets, which is the limit")
    return [_sheet(entry, markups.get(entry["name"], Markup())) for entry in answer["sheets"]]


def _unzipped(data: bytes) -> dict[str, bytes]:
    parts = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {member.filename: member for member in archive.infolist()}
            if sum(member.file_size for member in members.values()) > MAX_UNPACKED_BYTES:
                raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB")
            for name, member in members.items():
                if not name or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile
                with archive.open(member) as part:
                    parts[name] = part.read(member.file_size)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, IndexError, OverflowError):
        raise InputError("the workbook is damaged or cut short; save it again") from None
    return parts


def _zipped(parts: dict[str, bytes]) -> bytes:
    """A fresh archive, so that calamine unpacks only what was measured here."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def _check_reach(row: int, column: int) -> None:
    if (row + 1) * (column + 1) > MAX_GRID_CELLS:
        reach = f"a sheet reaches column {column + 1:,} and row {row + 1:,}"
        raise InputError(f"{reach}, which is over the limit; delete the cells outside the table")


def _in_own_process(data: bytes, flags: list[str]) -> dict[str, Any]:
    script = Path(__file__).with_name("workbook_process.py")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(entry) for entry in sys.path if entry)}
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-S", str(script), *flags],
            input=data,
            capture_output=True,
            timeout=_MAX_SECONDS,
            env=environment,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"the workbook took more than {_MAX_SECONDS} s to open; save the tasks as CSV") from None
    if done.returncode:
        raise InputError("the workbook is damaged, or a sheet is too large to open; save the tasks as CSV")
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def _sheet(entry: dict[str, Any], markup: Markup) -> Sheet:
    sheet = Sheet(entry["name"], [], hidden=entry["hidden"], problem=entry.get("problem", ""))
    rows: dict[int, list[Any]] = dict(entry.get("rows", ()))
    for (row, column), text in markup.cells.items():
        values = rows.setdefault(row + 1, [])
        values += [""] * (min(column, MAX_COLUMNS) + 1 - len(values))
        values[min(column, MAX_COLUMNS)] = text
    try:
        sheet.rows = rows_of((number, map(_value, rows[number])) for number in sorted(rows))
        _spread(sheet.rows, entry.get("merged") or markup.merged)
        sheet = unpacked(sheet)
    except InputError as error:
        return Sheet(sheet.name, [], problem=str(error))
    numbers = [row.number for row in sheet.rows]
    hidden = (
        numbers[bisect_left(numbers, rows.start) : bisect_left(numbers, rows.stop)] for rows in markup.hidden_rows
    )
    sheet.hidden_rows = frozenset(number for run in hidden for number in run)
    sheet.doubtful_zeros = frozenset((row + 1, column) for row, column in markup.doubtful_zeros)
    return sheet


def _value(value: Any) -> object:
    if isinstance(value, dict):
        return Date(value["date"]) if "date" in value else datetime.timedelta(seconds=min(value["seconds"], 1e12))
    # A spreadsheet shows 0.1 + 0.2 as 0.3, and that is what its user means.
    if isinstance(value, float) and float(f"{value:.12g}") == float(f"{value:.15g}"):
        return float(f"{value:.12g}")
    return value


def _spread(rows: list[Row], merged: Any) -> None:
    """Tell the rows which merged cells cover them."""
    numbers = [row.number for row in rows]
    covered = 0
    for (top, left), (bottom, right) in merged:
        first, *below = rows[bisect_left(numbers, top + 1) : bisect_right(numbers, bottom + 1)] or [Row(0, [])]
        covered += len(below) + abs(right - left)
        if covered > MAX_CELLS:
            raise InputError("it has too many merged cells")
        if first.number == top + 1 and (text := first[left]):
            first.from_left.update(dict.fromkeys(range(left + 1, right + 1), text))
            for row in below:
                row.from_above[left] = text
