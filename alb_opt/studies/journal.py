"""A study's records as JSON lines, appended as they arrive, from which a rerun resumes."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, get_args

from alb_opt.core.errors import InputError
from alb_opt.formats.files import FilePath
from alb_opt.studies.runs import Record, RunStatus

JOURNAL_FORMAT = 1
_HEADER = json.dumps({"journal": "alb-opt compare", "format": JOURNAL_FORMAT}).encode()


class Journal:
    """Records by key. A key is a digest of all that a run depends on, so other studies' records are never met."""

    def __init__(self, file: BinaryIO | None = None) -> None:
        self.records: dict[str, Record] = {}
        self._file = file
        if file is not None:
            self._resume(file)

    def add(self, key: str, file: str, method: str, record: Record) -> None:
        self.records[key] = record
        self._append(json.dumps({"key": key, "file": file, "method": method, **vars(record)}).encode())

    def _resume(self, file: BinaryIO) -> None:
        file.seek(0)
        last = file.readline(len(_HEADER) + 2)
        if _HEADER.startswith(last):
            # Nothing, or a header that was cut short.
            self._append(_HEADER[len(last) :])
            return
        if last.rstrip() != _HEADER:
            raise InputError(f"this is not a journal of format {JOURNAL_FORMAT}, so it is left alone", str(file.name))
        for last in file:
            # A line that was cut short is a run to be done again, and so is a crash.
            with suppress(ValueError, TypeError, KeyError):
                entry = json.loads(last)
                record = Record(**{name: entry[name] for name in Record.__dataclass_fields__})
                if _is_sound(record) and record.status != "crashed":
                    self.records[entry["key"]] = record
        if not last.endswith(b"\n"):
            self._append(b"")

    def _append(self, text: bytes) -> None:
        if self._file is None:
            return
        try:
            self._file.write(text + b"\n")
            self._file.flush()
        except OSError as error:
            raise InputError(f"the journal cannot be written: {error.strerror}", str(self._file.name)) from None


def _is_sound(record: Record) -> bool:
    numbers = record.objective, record.lower_bound, record.seconds
    return record.status in get_args(RunStatus) and all(isinstance(number, int | float | None) for number in numbers)


@contextmanager
def open_journal(path: FilePath | None) -> Iterator[Journal]:
    if path is None:
        yield Journal()
        return
    try:
        file = open(path, "a+b")  # noqa: SIM115 - only the opening is the journal's error
    except OSError as error:
        raise InputError(f"the journal cannot be opened: {error.strerror or error}", os.fspath(path)) from None
    try:
        yield Journal(file)
    finally:
        # Every line has been flushed, or its failure reported.
        with suppress(OSError):
            file.close()
