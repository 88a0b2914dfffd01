"""Printing: answers go to standard output, all else to standard error, and users' text stays text."""

import codecs
import io
import json
import os
import shutil
import sys
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import typer

# What our own symbols become on a console that lacks them.
_STAND_INS = {"×": "x", "−": "-", "α": "alpha", "ψ": "psi", "Σ": "sum ", "→": "->", "≤": "<=", "≥": ">=", "…": "..."}
_STAND_INS |= {"█": "#", "·": ".", "─": "-"}
_PIPE_WIDTH = 120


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


def width() -> int:
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else _PIPE_WIDTH


def say(text: str = "", colour: str | None = None, *, bold: bool = False) -> None:
    """One line of the answer. Colours show on a terminal only."""
    typer.echo(styled(printable(text), colour, bold=bold))


def note(text: str, colour: str | None = None) -> None:
    """One line on standard error. Nobody need be listening."""
    with suppress(OSError):
        typer.echo(styled(printable(text), colour), err=True)


def styled(text: str, colour: str | None = None, *, bold: bool = False) -> str:
    plain = not (colour or bold) or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return text if plain else typer.style(text, fg=colour, bold=bold or None)


def print_json(document: Mapping[str, Any]) -> None:
    """ASCII only, which every console and pipe can carry."""
    typer.echo(json.dumps(document, indent=2 if sys.stdout.isatty() else None))
