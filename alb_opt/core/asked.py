"""A table that alb-opt wrote keeps the options that it was solved under, and its rules go on holding."""

from collections.abc import Mapping
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import LARGEST
from alb_opt.core.general_options import GOAL_OPTIONS
from alb_opt.core.line import Line, require_line
from alb_opt.core.options import Command, in_words
from alb_opt.core.question import Question, ask, options_among
from alb_opt.rules import OPTIONS, options_of

_SHAPES = ("layout", "workers_per_station", "parallel")


def to_keep(question: Question) -> dict[str, Any]:
    """The cycle time and the demands have cells of their own. A takt keeps the cycle time that was planned from it."""
    elsewhere = ("demands",) if question["takt"] else ("demands", "cycle_time")
    return {name: value for name, value in question.to_dict().items() if name not in elsewhere}


def under_its_rules(line: Line, arguments: Mapping[str, Any], command: Command) -> tuple[Line, dict[str, Any]]:
    """The command's options, with the line's rules where they are None; and the line, with a note on those."""
    require_line(line)
    given = options_among(arguments, command)
    if not line.asked:
        return line, given
    try:
        kept = _kept(line)
        if taken := _not_given(kept, given):
            ask(line, **taken, cycle_time=LARGEST)
    except InputError as error:
        raise InputError(f"the table's column 'asked' does not suit it; mend or delete that: {error.cause}") from None
    has_goal = "cycle_time" not in given or any(given.get(name) for name in ("cycle_time", "stations", "workers"))
    if not has_goal and kept["cycle_time"] == line.cycle_time:
        given["takt"] = kept["takt"]
    listed = "; ".join(
        name.replace("_", " ") + ("" if value is True else f" {in_words(value)}") for name, value in taken.items()
    )
    notes = [f"The table's own rules apply, from its column 'asked': {listed}."] if taken else []
    if "max_moves" in line.asked and given.get("max_moves") is None:
        notes.append("The table's limit on moves no longer applies: it counted from stations that the table replaced.")
    return line.replace(notes=(*line.notes, *notes)) if notes else line, _merged(given, taken)


def goal_of(line: Line, options: Mapping[str, Any]) -> dict[str, Any]:
    """The stations and workers that the line was solved for; none if the options give a cycle time or another shape."""
    kept = _kept(line)
    if options["cycle_time"] is not None or any(options[name] not in (None, kept[name]) for name in _SHAPES):
        return {}
    return {name: kept[name] for name in ("stations", "workers") if kept[name] is not None}


def rules_set_aside(line: Line, question: Question) -> dict[str, Any]:
    """Those of the table's rules that the question lifts or changes, with the table's values."""
    rules = _not_given(_kept(line), dict.fromkeys(line.asked))
    return {
        name: value
        for name, value in rules.items()
        if not (value.items() <= question[name].items() if isinstance(value, Mapping) else value == question[name])
    }


def _kept(line: Line) -> dict[str, Any]:
    if unknown := line.asked.keys() - {option.name for option in OPTIONS}:
        raise InputError(f"there is no option {min(unknown)!r}")
    return {option.name: option.checked(line.asked.get(option.name)) for option in OPTIONS}


def _not_given(kept: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A rule is what `check` can judge. What is sought, and what comes second, is for each run to say."""
    overruled = {"max_moves", *(_SHAPES if any(given.get(name) is not None for name in _SHAPES) else ())}
    taken = {}
    for option in options_of("check"):
        if option in GOAL_OPTIONS or option.name in overruled or option.name not in given:
            continue
        value, own = kept[option.name], given[option.name]
        if option.per_name and own and isinstance(own, Mapping):
            value, own = {name: entry for name, entry in value.items() if name not in own}, None
        if own is None and value != option.unset:
            taken[option.name] = value
    return taken


def _merged(given: Mapping[str, Any], taken: Mapping[str, Any]) -> dict[str, Any]:
    return {**given, **{name: {**value, **given[name]} if given[name] else value for name, value in taken.items()}}
