"""The flags of declared options. Exact numbers stay text until the library reads them."""

from collections.abc import Iterable, Mapping
from inspect import Parameter
from typing import Annotated, Any

import typer

from alb_opt.core.errors import InputError
from alb_opt.core.general_options import GOAL_OPTIONS
from alb_opt.core.options import Command, Option
from alb_opt.rules import options_of

Keywords = dict[str, Any]
_TYPES: dict[str, Any] = {"switch": bool, "whole": int | None, "float": float | None}


class Flags:
    """A parameter of the type ``Annotated[Keywords, Flags(...)]`` stands for a flag for each of the options."""

    def __init__(self, options: Iterable[Option], panel: str, command: Command | None = None) -> None:
        self._options = tuple(options)
        self.parameters = [_parameter(option, panel, command) for option in self._options]
        self._liftable = [option for option in self._options if option.kind == "switch" and _is_rule(option)]
        self.parameters += map(_lifting, self._liftable)

    def keywords(self, values: Mapping[str, Any]) -> Keywords:
        """The library's keywords, for those of the flags that were given."""
        given = [option for option in self._options if values[option.name] not in (_default(option), None, [])]
        lifted = [option for option in self._liftable if values[f"no_{option.name}"]]
        if both := [option.flag for option in lifted if option in given]:
            raise InputError(f"give {both[0]} or its opposite, not both")
        keywords = {option.name: keyword_value(option, values[option.name]) for option in given}
        return keywords | {option.name: False for option in lifted}


def rule_flags(command: Command) -> Flags:
    """Every option that the command takes, but for those that `Takt` and `Stations` stand for."""
    options = (option for option in options_of(command) if option not in GOAL_OPTIONS)
    return Flags(options, "Times and rules", command)


def flag_of(
    option: Option, panel: str | None = None, command: Command | None = None, *, also: Iterable[str] = ()
) -> Any:
    """`also` holds other names for the flag."""
    help = option.help_in.get(command, option.help) if command else option.help
    return typer.Option(
        option.flag,
        *also,
        metavar=_metavar(option),
        help=f"{help} Repeatable." if option.per_name else help,
        rich_help_panel=panel,
        show_default=option.default is not None and "default" not in help,
    )


def keyword_value(option: Option, typed: Any) -> Any:
    """What was typed after the flag, in the shape that the library takes."""
    if option.per_name:
        return _by_name(option, typed)
    if option.kind == "range" and typed is not None and ".." in typed:
        return tuple(typed.split(".."))
    return typed


def _is_rule(option: Option) -> bool:
    return option in options_of("check")


def _default(option: Option) -> Any:
    """A table may bring its own rules, so a rule that is left out differs from one that is given its usual value."""
    return None if option.per_name or (option.kind == "choice" and _is_rule(option)) else option.unset


def _parameter(option: Option, panel: str, command: Command | None) -> Parameter:
    kind = list[str] | None if option.per_name else _TYPES.get(option.kind, str | None)
    default = _default(option)
    if isinstance(default, float) and default.is_integer():
        default = int(default)  # For the help: 10, not 10.0.
    annotation = Annotated[kind, flag_of(option, panel, command)]  # type: ignore[valid-type]
    return Parameter(option.name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _lifting(option: Option) -> Parameter:
    """--no-every-model and its like. Only a table's own rules call for them, and they would crowd the help."""
    annotation = Annotated[bool, typer.Option(f"--no-{option.flag[2:]}", hidden=True)]
    return Parameter(f"no_{option.name}", Parameter.KEYWORD_ONLY, default=False, annotation=annotation)


def _metavar(option: Option) -> str | None:
    if option.kind == "switch":
        return None
    value = option.metavar or "|".join(option.choices) or "N"
    return f"NAME={value}" if option.per_name else value


def _by_name(option: Option, entries: Iterable[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for entry in entries:
        name, _, value = (part.strip() for part in entry.rpartition("="))
        if not name or not value:
            raise InputError(f"{option.flag} takes {_metavar(option)}, not {entry[:40]!r}")
        if name in values:
            raise InputError(f"{option.flag} names {name[:40]!r} twice")
        values[name] = value
    return values
