"""Printing: answers go to standard output, all else to standard error, and users' text stays text."""

import atexit
import codecs
import errno
import io
import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TextIO

import typer

from alb_opt.core.advice import Advice
from alb_opt.core.errors import InputError
from alb_opt.core.notes import is_warning, warning

# What our own symbols become on a console that lacks them.
_STAND_INS = {"×": "x", "−": "-", "α": "alpha", "ψ": "psi", "Σ": "sum ", "→": "->", "≤": "<=", "≥": ">=", "…": "..."}
_STAND_INS |= {"█": "#", "·": ".", "─": "-"}
_PIPE_WIDTH = 120
_MOST_LINES = 50
_held_back: dict[str, None] = {}
"""Warnings that wait to be said beside the verdict."""


def prepare_streams() -> None:
    """No character may crash the command, whatever the console's encoding."""
    codecs.register_error("alb-opt", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="alb-opt")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(character) or ascii(character)[1:-1] for character in lacking), error.end


def printable(text: str) -> str:
    """The text with its control characters spelt out, so that a task's id cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def width() -> int:
    return shutil.get_terminal_size().columns if is_terminal(sys.stdout) else _PIPE_WIDTH


def say(text: str = "", colour: str | None = None, *, bold: bool = False) -> None:
    """One line of the answer. On a terminal only, it is coloured, and broken between words if it is too long."""
    text = printable(text)
    if is_terminal(sys.stdout) and len(text) >= width():
        text = textwrap.fill(text, max(1, width() - 1), subsequent_indent="  ", break_on_hyphens=False)
    emit(styled(text, colour, bold=bold))


def emit(text: str) -> None:
    """Write to standard output. If its reader has gone, as `head` does, the command still ends with its own status."""
    try:
        typer.echo(text)
    except OSError as error:
        # What is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows calls a closed pipe EINVAL.
            raise InputError(f"standard output cannot be written: {str(error.strerror).lower()}") from None


def say_some(lines: Sequence[str]) -> None:
    for text in lines[:_MOST_LINES]:
        say(text)
    if len(lines) > _MOST_LINES:
        say(f"... and {len(lines) - _MOST_LINES:,} more, which --json lists")


def paragraph(text: str, indent: str = "") -> None:
    """Running text, which is broken into lines for a pipe too."""
    for part in textwrap.wrap(printable(text), max(20, width() - 1 - len(indent)), break_on_hyphens=False):
        say(indent + part)


def notes(texts: Iterable[str]) -> None:
    """Where both streams go to one place, a warning waits for the verdict, or else for the end, to be read once."""
    for text in texts:
        if not is_warning(text):
            note(f"note: {text}")
        elif _streams_meet():
            _held_back[text] = None
        else:
            note(text, "yellow")


def _streams_meet() -> bool:
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (AttributeError, OSError, ValueError):  # A stream may be missing, closed, or no file.
        return False


@atexit.register
def _note_held_back() -> None:
    for text in _held_back:
        note(text, "yellow")


def hints(advice: Iterable[Advice | str]) -> None:
    for entry in advice:
        note(f"hint: {entry.with_flag if isinstance(entry, Advice) else entry}", "cyan")


def say_warnings(texts: Iterable[str]) -> None:
    """Beside the verdict and in its stream, so that whoever reads the one sees the others."""
    for text in map(warning, texts):
        _held_back.pop(text, None)
        say(text, "yellow")


def note(text: str, colour: str | None = None) -> None:
    """One line on standard error. Nobody need be listening."""
    with suppress(OSError):
        typer.echo(styled(printable(text), colour), err=True)


def styled(text: str, colour: str | None = None, *, bold: bool = False) -> str:
    plain = not (colour or bold) or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return text if plain else typer.style(text, fg=colour, bold=bold or None)


def print_json(document: Mapping[str, Any]) -> None:
    """ASCII only, which every console and pipe can carry."""
    emit(json.dumps(document, indent=2 if is_terminal(sys.stdout) else None))
