"""What a study compares: alb-opt's methods, users' callables, and users' result files."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import cloudpickle

from alb_opt.balancing.heuristics.catalog import HEURISTICS
from alb_opt.balancing.methods import method_named
from alb_opt.core.errors import InputError
from alb_opt.formats.files import read_file

Entry = str | os.PathLike[str] | Callable[..., Any]
Entries = Entry | Iterable[Entry] | Mapping[str, Entry]

DEFAULT_METHODS = tuple(name for name in HEURISTICS if not name.endswith(("-backward", "-both")))


@dataclass(frozen=True)
class Contestant:
    name: str
    kind: Literal["method", "callable", "result"]
    content: bytes = b""
    """As in `Job`; for results it depends on the line."""
    source: bytes = b""
    """The text of a callable's module, so that editing it starts its runs afresh."""
    path: Path | None = None

    def content_for(self, filename: str, only_line: bool) -> bytes:
        """A line's result is the file of its name in a folder of results, or the single file of a single line."""
        if self.path is None:
            return self.content
        stem = Path(filename).stem
        if self.path.is_dir():
            return read_file(self.path / f"{stem}.json")
        if not only_line and self.path.stem != stem:
            raise InputError(f"among several lines, this one's result must be named {stem}.json")
        return read_file(self.path)


def contestants(entries: Entries | None) -> list[Contestant]:
    if entries is None:
        entries = DEFAULT_METHODS
    if isinstance(entries, Mapping):
        found = [_contestant(entry, str(name)) for name, entry in entries.items()]
    else:
        listed = [entries] if isinstance(entries, str) or not isinstance(entries, Iterable) else entries
        found = [_contestant(entry) for entry in listed]
    if not found:
        raise InputError("there is no method to compare")
    names = [contestant.name for contestant in found]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two methods are called {repeated[0]!r}; name them in a dict")
    return found


def _contestant(entry: Entry, name: str | None = None) -> Contestant:
    if callable(entry):
        function = getattr(entry, "func", entry)
        name = name or str(getattr(function, "__name__", type(function).__name__))
        return Contestant(name, "callable", *_packed(entry, getattr(function, "__module__", ""), name))
    if isinstance(entry, str) and not entry.lower().endswith(".json"):
        method_named(entry)
        return Contestant(name or entry, "method", entry.encode())
    if not isinstance(entry, str | os.PathLike):
        raise InputError(f"a method is a name, a callable or the path of a result, not {type(entry).__name__}")
    if not os.path.exists(entry):
        raise InputError("there is no such result file or folder", os.fspath(entry))
    return Contestant(name or os.fspath(entry), "result", path=Path(entry))


def _packed(heuristic: Callable[..., Any], module_name: str, name: str) -> tuple[bytes, bytes]:
    """The pickle and the module's text. The pickle holds the code itself where it can, as workers may lack the file."""
    module, source = sys.modules.get(module_name), b""
    if module and module_name != "__main__" and module_name.partition(".")[0] != "alb_opt":
        with suppress(OSError, TypeError, AttributeError):
            source = Path(module.__file__ or "").read_bytes()
        if module_name not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(module)
            try:
                with suppress(Exception):
                    return cloudpickle.dumps(heuristic), source
            finally:
                cloudpickle.unregister_pickle_by_value(module)
    try:
        return cloudpickle.dumps(heuristic), source
    except Exception as error:
        raise InputError(f"the heuristic {name!r} cannot be sent to a worker process: {error}") from None
