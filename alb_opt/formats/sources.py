"""What a source holds, told by its content and not by its name: our own JSON, a benchmark file, or sheets."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from alb_opt.core.errors import InputError
from alb_opt.core.line_json import is_own_format
from alb_opt.formats.alb import is_alb, is_in2
from alb_opt.formats.files import check_size, parse_json_text, unicode_text
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import to_cell
from alb_opt.formats.tables.sheet import Sheet

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON_START = pattern(r'\s*(\{|\[\s*([\[\]{"]|$))')
_JSON_LINES = pattern(r"\s*\{[^\n]*\}\s*\n\{")
_CODE_FENCE = pattern(r"\A```\w*$|^```\Z", re.MULTILINE)
_COMMENTS_ABOVE_JSON = pattern(r"\A(//.*\n)+(?=[\[{])")
_MARKUP = pattern(r"\s*(<\?xml|<!doctype|<html|<table|%PDF)", re.IGNORECASE)


class Content(NamedTuple):
    sheets: tuple[Sheet, ...] = ()
    document: Mapping[str, Any] | None = None
    """A line in our own JSON format."""
    benchmark: str | None = None
    """The text of an ``.alb`` or ``.IN2`` file. With `sheets` too, it may be a bare list of times instead."""
    is_workbook: bool = False
    name: str = ""
    notes: tuple[str, ...] = ()


def content_of_bytes(data: bytes, filename: str, *, only_tables: bool = False) -> Content:
    check_size(data, filename)
    if data.startswith(_WORKBOOK_MARKS):
        from alb_opt.formats.tables.workbook import workbook_sheets

        return Content(tuple(workbook_sheets(data)), is_workbook=True)
    text = _plain(data.decode(json.detect_encoding(data), errors="replace"))
    if _MARKUP.match(text):
        raise InputError("this is a web page, XML or PDF, whatever its name; save the tasks as xlsx or CSV")
    if not text.strip():
        raise InputError("the file is empty")
    if _JSON_START.match(text):
        text = _plain(unicode_text(data))
        records = _JSON_LINES.match(text)
        return content_of_object(parse_json_text("[" + re.sub(r"\}(?=\s*\n\{)", "},", text) + "]" if records else text))
    if only_tables or not (is_alb(text) or is_in2(text, filename)):
        return _table(data)
    is_bare_list = not filename.lower().endswith(".in2") and not re.search(r"[-<]|\d[,; \t]+\d", text)
    return (_table(data) if is_bare_list else Content())._replace(benchmark=text)


def _table(data: bytes) -> Content:
    import chardet

    from alb_opt.formats.tables.delimited import delimited_sheet

    encoding = chardet.detect(data, max_bytes=len(data), prefer_superset=True)["encoding"]
    if encoding is None or "\x00" in (text := _plain(data.decode(encoding, errors="replace"))):
        raise InputError("this is neither text nor a workbook; save the tasks as CSV, xlsx, xls, ods or JSON")
    note = f"the file was read as {encoding}; if letters look wrong, save it as UTF-8"
    return Content(
        (delimited_sheet(text),), notes=() if text.isascii() or encoding.lower().startswith("utf") else (note,)
    )


def _plain(text: str) -> str:
    """With plain newlines, and without what surrounds it. DOS programs end a file with Ctrl-Z."""
    text = (
        text.lstrip("\ufeff")
        .rstrip("\x1a\x00 \t\r\n")
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
    return _COMMENTS_ABOVE_JSON.sub(lambda lines: "\n" * lines[0].count("\n"), _CODE_FENCE.sub("", text))


def content_of_object(source: Any) -> Content:
    if hasattr(source, "is_multigraph"):
        raise InputError("a networkx graph is read by Line.from_graph")
    if _is_product(source):
        raise InputError("this is a product, not a line; it is read by alb-opt sequence, or by alb_opt.read_product")
    if is_own_format(source):
        return Content(document=source)
    from alb_opt.formats.tables.documents import document_sheets, frame_sheet

    if hasattr(source, "itertuples"):
        return Content((frame_sheet(source),))
    if isinstance(source, Iterable) and not isinstance(source, Mapping | str | bytes):
        source = list(source)
    name = source.get("name") if isinstance(source, Mapping) else None
    try:
        return Content(tuple(document_sheets(source)), name=to_cell(name) if isinstance(name, str) else "")
    except RecursionError:
        raise InputError("the data is nested too deeply") from None


def _is_product(source: object) -> bool:
    """Its operations are alternatives. Read as tasks, they would make a line that does the work many times over."""
    if not isinstance(source, Mapping) or "parts" not in source or "tasks" in source:
        return False
    operations = source.get("operations")
    joins = isinstance(operations, list) and any(
        isinstance(entry, Mapping) and "inputs" in entry for entry in operations
    )
    return joins or "liaisons" in source
