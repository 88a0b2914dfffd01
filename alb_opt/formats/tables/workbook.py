"""xlsx, xlsb, xls and ods workbooks as sheets, within limits on what they may unpack to."""

import datetime
import io
import json
import os
import re
import subprocess
import sys
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from pathlib import Path
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.notes import warning
from alb_opt.formats.tables.cells import Date, listed
from alb_opt.formats.tables.delimited import unpacked
from alb_opt.formats.tables.sheet import MAX_CELLS, Row, Sheet, rows_of
from alb_opt.formats.tables.workbook_xml import Markup, prepared

MAX_UNPACKED_BYTES = 100 * 2**20
MAX_GRID_CELLS = 20_000_000
_MAX_SECONDS = 60
_MAX_SHEETS = 200
_ADDRESS = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')


def workbook_sheets(data: bytes) -> list[Sheet]:
    markups: dict[str, Markup] = {}
    is_ods = False
    if data.startswith(b"PK"):
        parts = _unzipped(data)
        is_ods = "content.xml" in parts
        markups = prepared(parts)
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
                if "worksheets/" in name:
                    _check_reach(parts[name])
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


def _check_reach(xml: bytes) -> None:
    addresses = _ADDRESS.findall(xml)
    if addresses:
        letters = max({column for column, _ in addresses}, key=lambda column: (len(column), column))
        width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
        height = max(int(row) for _, row in addresses)
        if width * height > MAX_GRID_CELLS:
            reach = f"a sheet reaches column {letters.decode()} and row {height:,}"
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
    try:
        sheet.rows = rows_of((number, map(_value, values)) for number, values in entry.get("rows", ()))
        _spread(sheet.rows, entry.get("merged") or markup.merged)
        sheet = unpacked(sheet)
    except InputError as error:
        return Sheet(sheet.name, [], problem=str(error))
    numbers = [row.number for row in sheet.rows]
    hidden = (
        numbers[bisect_left(numbers, rows.start) : bisect_left(numbers, rows.stop)] for rows in markup.hidden_rows
    )
    sheet.hidden_rows = frozenset(number for run in hidden for number in run)
    if markup.doubtful_zeros:
        zeros = f"the formulas in {listed(markup.doubtful_zeros, 6)} hold 0, and may never have been calculated"
        sheet.notes = (warning(f"{zeros}; open the workbook in a spreadsheet, recalculate it and save it"),)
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
