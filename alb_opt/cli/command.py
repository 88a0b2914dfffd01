"""Turning a plain function into a command: shared groups of flags, and errors as exit statuses."""

import dataclasses
import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

from alb_opt.cli import INTERRUPTED, terminal
from alb_opt.core.errors import AlbOptError, InputError

NO_ANSWER = 1
BAD_INPUT = 2


def as_command(function: Callable[..., None]) -> Callable[..., None]:
    """A parameter whose type is a dataclass stands for that class's fields, each a flag."""
    parameters = inspect.signature(function).parameters
    groups = {
        name: inspect.signature(parameter.annotation).parameters
        for name, parameter in parameters.items()
        if isinstance(parameter.annotation, type) and dataclasses.is_dataclass(parameter.annotation)
    }
    flags = [
        flag.replace(kind=flag.KEYWORD_ONLY)
        for name, parameter in parameters.items()
        for flag in (groups[name].values() if name in groups else [parameter])
    ]

    @wraps(function)
    def command(**values: Any) -> None:
        try:
            for name, members in groups.items():
                values[name] = parameters[name].annotation(**{member: values.pop(member) for member in members})
            function(**values)
        except AlbOptError as error:
            terminal.note(f"error: {error}", "red")
            if values.get("as_json"):
                terminal.print_json({"error": str(error)})
            raise typer.Exit(BAD_INPUT if isinstance(error, InputError) else NO_ANSWER) from None
        except KeyboardInterrupt:
            raise typer.Exit(INTERRUPTED) from None

    vars(command)["__signature__"] = inspect.Signature(flags)
    command.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return command


def refuse_flags(why: str, *groups: Any, **flags: object) -> None:
    """A flag that was given but cannot bear on the work is an error; it is never ignored."""
    given = [name for name, value in flags.items() if value is not None]
    given += [name for group in groups for name, value in vars(group).items() if value != getattr(type(group), name)]
    if given:
        raise InputError(f"--{given[0].replace('_', '-')} {why}")
