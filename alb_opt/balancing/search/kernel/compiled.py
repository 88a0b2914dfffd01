"""How the kernel is compiled and cached.

The kernel allocates nothing, so it is compiled without reference counting, which would cost more than its work.
"""

import hashlib
import inspect
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from alb_opt.balancing.search.kernel import fitting
from alb_opt.core.numba_cache import MendingCache

Function = TypeVar("Function", bound=Callable[..., Any])

_njit: Callable[..., Any] = numba.njit
_register: Callable[..., Any] = register_jitable
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inlined(function: Function) -> Function:
    """A part of the kernel. Inlining saves passing dozens of arrays at every call."""
    return cast(Function, _njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def inline_when_compiled(*modules: ModuleType) -> None:
    """The modules' functions stay plain Python, and compiled code that calls one has it inlined."""
    for module in modules:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                _register(forceinline=True, _nrt=False, error_model="numpy")(function)


inline_when_compiled(fitting)


def entry_point(function: Function) -> Function:
    """A function that Python calls. It is cached on disk wherever a folder can be written.

    It may use the files beside it, and this folder's.
    """
    folders = {Path(function.__code__.co_filename).parent, Path(__file__).parent}
    return _cached(function, sorted(path for folder in folders for path in folder.glob("*.py")))


def lone_entry_point(function: Function) -> Function:
    """An entry point that uses only its own file, `bits` and `fitting`, so that no other edit has it compiled again."""
    return _cached(function, [Path(__file__).with_name(name) for name in ("bits.py", "fitting.py")])


def _cached(function: Function, sources: list[Path]) -> Function:
    # Numba would miss an edit in any file but the function's own.
    function.__qualname__ += f"_{hashlib.sha256(b''.join(map(Path.read_bytes, sources))).hexdigest()[:12]}"
    dispatcher = _njit(**_OPTIONS)(function)
    # This is what `cache=True` does with Numba's own cache. It raises a RuntimeError if no folder can be written.
    with suppress(RuntimeError):
        dispatcher._cache = MendingCache(function)  # type: ignore[no-untyped-call]
    return cast(Function, dispatcher)
