"""The example lines and products that ship with alb-opt."""

import os
from pathlib import Path

from alb_opt.core.errors import InputError

EXAMPLE_PREFIX = "example:"
_PACKAGE = Path(__file__).resolve().parent.parent


def example_names() -> list[str]:
    """File names, such as ``bowman.csv``."""
    return sorted(path.name for path in _folder().iterdir() if path.is_file() and path.suffix not in ("", ".md"))


def example_path(name: str) -> Path:
    """The file of an example, named with or without its suffix."""
    names = example_names()
    for candidate in names:
        if name.lower() in (candidate, Path(candidate).stem):
            return _folder() / candidate
    raise InputError(f"there is no example called {name!r}; the examples are {', '.join(names)}")


def resolved(path: str | os.PathLike[str]) -> str:
    """The path itself or, for ``example:NAME`` where no file is called that, the example's."""
    name = os.fspath(path)
    if name.startswith(EXAMPLE_PREFIX) and not os.path.exists(name):
        return str(example_path(name.removeprefix(EXAMPLE_PREFIX)))
    return name


def _folder() -> Path:
    """Inside the package once it is installed, and beside it in a checkout."""
    installed = _PACKAGE / "instances"
    return installed if installed.is_dir() else _PACKAGE.parent / "instances"
