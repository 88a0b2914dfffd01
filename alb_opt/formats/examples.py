"""The example lines and products that ship with alb-opt."""

from pathlib import Path

from alb_opt.core.errors import InputError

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


def _folder() -> Path:
    """Inside the package once it is installed, and beside it in a checkout."""
    installed = _PACKAGE / "instances"
    return installed if installed.is_dir() else _PACKAGE.parent / "instances"
