"""Writes that lose no file, and never leave half a one."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from alb_opt.core.errors import InputError
from alb_opt.core.seals import is_sealed, is_whole_proof, sealed

_LARGEST_OUTPUT = 2**30


def format_of(path: str | os.PathLike[str]) -> str:
    if os.fspath(path).lower().endswith(".sheets.html"):
        return "sheets.html"
    return Path(path).suffix.lower().removeprefix(".")


def check_output(
    path: str | os.PathLike[str], inputs: Iterable[str] = (), *, force: bool = False, is_proof: bool = False
) -> None:
    """Raises InputError if `write_output` would, as far as that can be told before there is anything to write."""
    name = os.fspath(path)
    if os.path.isdir(name or os.curdir):
        raise InputError("this is a folder, not a file", name)
    if not os.path.isdir(folder := os.path.dirname(name) or os.curdir):
        raise InputError(f"there is no folder {folder}", name)
    if not os.path.exists(name):
        if not os.access(folder, os.W_OK):
            raise InputError("there is no permission to write it", name)
        return
    if any(os.path.exists(source) and os.path.samefile(name, source) for source in inputs):
        raise InputError("this is an input file, which is never overwritten; choose another name", name)
    # The mode is asked too, since the superuser has access to everything.
    if not os.access(name, os.W_OK) or not os.stat(name).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise InputError("there is no permission to write it: it is read-only; choose another name", name)
    if os.path.isfile(name) and not os.access(os.path.dirname(os.path.realpath(name)), os.W_OK):
        raise InputError("there is no permission to write it", name)
    if not force and os.path.isfile(name) and not _is_spare(Path(name), is_proof):
        raise InputError(
            f"this file would be lost: it is not alb-opt's own {'proof' if is_proof else 'output'}, "
            "or it was edited since. "
            "Choose another name, or replace it with --force (force=True in Python)",
            name,
        )


def _is_spare(path: Path, is_proof: bool) -> bool:
    """A proof may have any name, so a slip could cost a workbook or a result. It replaces only another proof."""
    is_own = is_whole_proof if is_proof else is_sealed
    try:
        size = path.stat().st_size
        return not size or (size <= _LARGEST_OUTPUT and is_own(path.read_bytes()))
    except OSError as error:
        raise _not_written(path, error) from None


def write_output(path: str | os.PathLike[str], data: bytes, inputs: Iterable[str] = (), *, force: bool = False) -> None:
    """Without `force`, it replaces only what it wrote itself. An input or a read-only file is never replaced."""
    check_output(path, inputs, force=force, is_proof=is_whole_proof(data))
    write_atomically(path, sealed(data, format_of(path)))


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Afterwards `path` holds either all of `data` or what it held before."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # A pipe or a device must not be replaced; a folder fails here.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise _not_written(path, error) from None


def _not_written(path: str | os.PathLike[str], error: Exception) -> InputError:
    # Windows locks a file that Excel has open, which is where last run's workbook usually is.
    locked = isinstance(error, PermissionError) and os.path.isfile(path)
    advice = "; if another program has it open, close it there" if locked else ""
    return InputError(f"the file cannot be written: {reason_of(error)}{advice}", os.fspath(path))


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".alb-opt-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def reason_of(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
