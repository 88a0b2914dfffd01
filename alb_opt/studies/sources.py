"""The lines of a study: files, the files in folders, and `Line` objects."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path

from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.formats.examples import resolved
from alb_opt.formats.files import FilePath

Source = FilePath | Line

LINE_SUFFIXES = (".alb", ".in2", ".csv", ".tsv", ".json", ".xlsx", ".xlsm", ".xls", ".ods")


def named_sources(given: Source | Iterable[Source], skipped: Collection[FilePath]) -> dict[str, Path | Line]:
    """Each source once, by the name that the study shows. Folders are searched in depth, passing over `skipped`."""
    listed = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    seen = {os.path.realpath(path) for path in skipped}
    sources: dict[str, Path | Line] = {}
    for number, source in enumerate(listed, 1):
        if isinstance(source, Line):
            name = source.name or f"line {number}"
            sources[f"{name} ({number})" if name in sources else name] = source
        elif not isinstance(source, str | os.PathLike):
            raise InputError(f"a line to compare on is a path or a Line, not {type(source).__name__}")
        else:
            for path in _files_in(source, seen) if os.path.isdir(source) else [os.fspath(source)]:
                if os.path.realpath(path) not in seen:
                    seen.add(os.path.realpath(path))
                    sources[path] = Path(resolved(path))
    if not sources:
        raise InputError(f"there is no line to compare on; a folder is searched for {', '.join(LINE_SUFFIXES)}")
    return sources


def _files_in(folder: FilePath, skipped: Collection[str]) -> list[str]:
    files = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [
            name
            for name in folders
            if not name.startswith(".") and os.path.realpath(os.path.join(parent, name)) not in skipped
        ]
        # Office's lock files start with ~$.
        lines = (name for name in names if name.lower().endswith(LINE_SUFFIXES) and not name.startswith((".", "~$")))
        files += [os.path.join(parent, name) for name in lines]
    return sorted(files)
