"""Turning a plain function into a command: shared groups of flags, and errors as exit statuses."""

import dataclasses
import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, get_args

import typer

from alb_opt.cli import INTERRUPTED, terminal
from alb_opt.cli.declared import Flags
from alb_opt.core.errors import AlbOptError, InputError

NO_ANSWER = 1
BAD_INPUT = 2


class _Group(NamedTuple):
    members: list[inspect.Parameter]
    build: Callable[[dict[str, Any]], object]


def as_command(function: Callable[..., None]) -> Callable[..., None]:
    """A parameter whose type is a dataclass stands for that class's fields, each a flag. So does one of `Flags`."""
    parameters = inspect.signature(function).parameters
    groups = {name: group for name, parameter in parameters.items() if (group := _group(parameter.annotation))}
    flags = [
        flag.replace(kind=flag.KEYWORD_ONLY)
        for name, parameter in parameters.items()
        for flag in (groups[name].members if name in groups else [parameter])
    ]

    @wraps(function)
    def command(**values: Any) -> None:
        try:
            given = {name: values[name] for name in parameters if name not in groups}
            for name, group in groups.items():
                given[name] = group.build({member.name: values[member.name] for member in group.members})
            if "reader" in given:
                given["reader"] = given["reader"].beside(values)
            function(**given)
        except AlbOptError as error:
            questions = [question.to_dict() for question in getattr(error, "questions", ())]
            first, *others = f"error: {error}".split("\n") if questions else [f"error: {error}"]
            terminal.note(first, "red")
            for text in others:
                terminal.note(text)
            if values.get("as_json"):
                terminal.print_json({"error": str(error), **({"questions": questions} if questions else {})})
            raise typer.Exit(BAD_INPUT if isinstance(error, InputError) else NO_ANSWER) from None
        except KeyboardInterrupt:
            raise typer.Exit(INTERRUPTED) from None

    vars(command)["__signature__"] = inspect.Signature(flags)
    command.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return command


def _group(annotation: Any) -> _Group | None:
    if isinstance(annotation, type) and dataclasses.is_dataclass(annotation):
        return _Group(list(inspect.signature(annotation).parameters.values()), lambda values: annotation(**values))
    for remark in get_args(annotation):
        if isinstance(remark, Flags):
            return _Group(remark.parameters, remark.keywords)
    return None


def refuse_flags(why: str, *groups: Any, **flags: object) -> None:
    """A flag that was given but cannot bear on the work is an error; it is never ignored."""
    given = [name for name, value in flags.items() if value is not None]
    for group in groups:
        fields = (field for field in dataclasses.fields(group) if field.init)
        given += [field.name for field in fields if getattr(group, field.name) != field.default]
    if given:
        raise InputError(f"--{given[0].replace('_', '-')} {why}")
