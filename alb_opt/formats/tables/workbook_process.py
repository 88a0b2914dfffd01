"""Runs in a process of its own: a workbook on standard input, its cells as JSON on standard output.

calamine lays out every sheet as a full grid and aborts the whole process where that takes too much memory, as it does
for one far cell or a damaged length field. This file imports nothing from alb-opt, to start fast.
"""

import contextlib
import datetime
import io
import json
import sys
from typing import Any

import python_calamine

MEMORY_BYTES = 2**30
MAX_AREA = 8_000_000
MAX_CHARACTERS = 50_000_000


def main() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    answer: dict[str, Any]
    try:
        workbook = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        worksheets = [
            entry for entry in workbook.sheets_metadata if entry.typ == python_calamine.SheetTypeEnum.WorkSheet
        ]
        answer = {"sheets": [_sheet(workbook, entry) for entry in worksheets]}
    except python_calamine.PasswordError:
        answer = {"error": "the workbook is protected by a password; save a copy without one"}
    except python_calamine.CalamineError as error:
        answer = {"error": f"the workbook is damaged, or is no workbook: {str(error)[:100]!r}"}
    json.dump(answer, sys.stdout)


def _sheet(workbook: python_calamine.CalamineWorkbook, entry: python_calamine.SheetMetadata) -> dict[str, Any]:
    sheet = workbook.get_sheet_by_name(entry.name, load_merged_cells="--merged" in sys.argv)
    found: dict[str, Any] = {"name": entry.name, "hidden": entry.visible != python_calamine.SheetVisibleEnum.Visible}
    if sheet.start is None or sheet.end is None:
        return found
    if sheet.height * (sheet.end[1] + 1) > MAX_AREA:
        reach = f"it reaches row {sheet.end[0] + 1:,} and column {sheet.end[1] + 1:,}"
        return found | {"problem": f"{reach}, which is over the limit of {MAX_AREA:,} cells"}
    top, left = sheet.start
    rows, characters = [], 0
    grid: list[list[Any]] = sheet.to_python(skip_empty_area=True, preserve_errors=True)
    for number, values in enumerate(grid, top + 1):
        while values and values[-1] == "":
            values.pop()
        if values:
            rows.append([number, [""] * left + [_plain(value) for value in values]])
            characters += sum(len(value) for value in values if isinstance(value, str))
        if characters > MAX_CHARACTERS:
            return found | {"problem": f"it holds more than {MAX_CHARACTERS:,} characters, which is the limit"}
    if "--merged" in sys.argv:
        found["merged"] = sheet.merged_cell_ranges
    return found | {"rows": rows}


def _plain(value: object) -> object:
    if isinstance(value, python_calamine.CellError):
        return value.value
    if isinstance(value, datetime.time):
        return {"seconds": value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6}
    if isinstance(value, datetime.timedelta):
        return {"seconds": value.total_seconds()}
    return {"date": value.isoformat()[:10]} if isinstance(value, datetime.date) else value


if __name__ == "__main__":
    main()
