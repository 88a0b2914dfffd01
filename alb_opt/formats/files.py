"""Bytes coming in: capped reads and strict JSON."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.files import reason_of

MAX_FILE_BYTES = 20 * 2**20
FilePath = str | os.PathLike[str]


def read_file(path: FilePath) -> bytes:
    name = os.fspath(path)
    if os.path.isdir(name):
        raise InputError("this is a folder, not a file", name)
    try:
        with open(name, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", name) from None
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read: {reason_of(error)}", name) from None
    check_size(data, name)
    return data


def check_size(data: bytes, filename: str) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB", filename)


def parse_json(data: bytes, filename: str) -> Any:
    """The JSON document in `data`, in any of the encodings that JSON allows."""
    try:
        return parse_json_text(unicode_text(data).rstrip("\x1a"))
    except InputError as error:
        raise error.located(filename) from None


def unicode_text(data: bytes) -> str:
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        raise InputError("JSON must be Unicode text, and this file is not; save it as UTF-8") from None


def parse_json_text(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg} (column {error.colno})", row=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with too many digits") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"the key {key[:40]!r} is given twice in one JSON object")
        entries[key] = value
    return entries


@contextmanager
def located(file: str) -> Iterator[None]:
    """Names the file in any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise error.located(file or None) from None
