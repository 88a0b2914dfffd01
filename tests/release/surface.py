"""What the user docs show, as lists of facts, one a line. An addition makes new facts; a removal or a change loses one.

After an addition, or a change that the changelog has its upgrade step for, record the new surface:

    python -m tests.release.surface
"""

import dataclasses
import inspect
import re
import tempfile
from pathlib import Path

import typer.main

import alb_opt
from alb_opt.cli.app import build_app
from alb_opt.service.app import create_app
from alb_opt.service.runtime import running
from alb_opt.service.settings import Limits, Settings

RELEASED = Path(__file__).with_name("released")
DOCS = Path(__file__).parents[2] / "docs"
BUILT_BY_USERS = ("Line", "Task")
# Members that only alb-opt's own packages use. They may change.
INTERNAL = {
    "Assessment": "advice",
    "FuzzyResult": "extending",
    "FuzzyScore": "figure",
    "InputError": "located",
    "Limits": "in_force overridden",
    "Product": "check_objective label makers ordered usable whole",
    "Question": "counted extra_workers_by_task most_copies most_workers shape station_range",
    "Step": "content description joins",
    "Task": "content row",
}
READ_BACK = ("Result", "FuzzyResult", "SequenceResult")


def shown_in_the_docs():
    """Each word or flag that the manual sets as code."""
    pages = (page for page in DOCS.glob("*.md") if page.stem not in ("architecture", "contributing"))
    code = (part for page in pages for part in re.findall(r"```.*?```|`[^`]+`", page.read_text("utf-8"), re.DOTALL))
    return {word for part in code for word in re.findall(r"[\w-]+", part)}


def api_facts():
    """The reference shows each of these, from the docstrings."""
    for name in alb_opt.__all__:
        value = getattr(alb_opt, name)
        if not inspect.isclass(value):
            yield from _call_facts(name, value)
            continue
        yield f"class {name}"
        yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:] if base is not object)
        if name in BUILT_BY_USERS:
            yield from _call_facts(name, value)
        for member in public_members(name):
            found = getattr(value, member, None)
            if inspect.isfunction(found) or inspect.ismethod(found):
                yield from _call_facts(f"{name}.{member}", found)
            else:
                yield f"{name}.{member}"


def public_members(name):
    kind = getattr(alb_opt, name)
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    hidden = {*dir(Exception), *INTERNAL.get(name, "").split(), *([] if name in READ_BACK else ["from_dict"])}
    return [member for member in dict.fromkeys([*fields, *dir(kind)]) if member[0] != "_" and member not in hidden]


def _call_facts(name, function):
    parameters = [
        entry for entry in inspect.signature(function).parameters.values() if entry.name not in ("self", "_excused")
    ]
    yield f"{name}() needs [{', '.join(entry.name for entry in parameters if entry.default is entry.empty)}]"
    for place, entry in enumerate(parameters, 1):
        default = "" if entry.default is entry.empty else f"={entry.default!r}"
        yield f"{name}({entry.name}{default})"
        if entry.kind is not entry.KEYWORD_ONLY:
            yield f"{name}() takes {entry.name} in place {place}"


def command_facts():
    root, shown = typer.main.get_command(build_app()), shown_in_the_docs()
    for name, command in {"alb-opt": root, **root.commands}.items():
        arguments = [entry for entry in command.params if entry.param_type_name == "argument"]
        yield f"{name} needs {sum(entry.required for entry in command.params)} arguments"
        for place, entry in enumerate(arguments, 1):
            yield f"{name} takes {'many arguments from' if entry.nargs < 0 else 'an argument in'} place {place}"
        for entry in command.params:
            if entry not in arguments:
                takes = "" if entry.is_flag else " VALUE..." if entry.multiple else " VALUE"
                default = "" if entry.is_flag or entry.default is None else f", by default {entry.default}"
                yield from (f"{name} {flag}{takes}{default}" for flag in entry.opts if flag in shown)


def route_facts():
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(Path(folder), Limits(1, 1, 1, 1, 1), "127.0.0.1", port=0, token=None, workers=0)
        with running(settings) as runtime:
            description = create_app(runtime).openapi()
    shown, schemas = shown_in_the_docs(), description["components"]["schemas"]
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            route, parameters = f"{method.upper()} {path}", operation.get("parameters", ())
            yield f"{route} needs {sorted(entry['name'] for entry in parameters if entry['required'])}"
            yield from (
                f"{route} takes {entry['name']} in the {entry['in']}" for entry in parameters if entry["name"] in shown
            )
            yield from (f"{route} takes {media}" for media in operation.get("requestBody", {}).get("content", ()))
            yield from (
                f"{route} takes the field {name}" for name in _fields(operation.get("requestBody"), schemas) & shown
            )
            for status, answer in operation["responses"].items():
                if status < "400":
                    yield f"{route} answers {status}"
                    yield from (f"{route} gives the field {name}" for name in _fields(answer, schemas) & shown)


def _fields(part, schemas):
    """The outermost fields of a body, in any of its forms. What its schemas are called is no part of the surface."""
    if isinstance(part, dict) and "$ref" in part:
        return _fields(schemas[part["$ref"].rpartition("/")[2]], schemas)
    if isinstance(part, dict):
        return set(part["properties"]) if "properties" in part else _fields([*part.values()], schemas)
    return {name for entry in part for name in _fields(entry, schemas)} if isinstance(part, list) else set()


SURFACES = {"api": api_facts, "commands": command_facts, "routes": route_facts}


def released(surface):
    return (RELEASED / f"{surface}.txt").read_text(encoding="utf-8").splitlines()


if __name__ == "__main__":
    for surface, facts in SURFACES.items():
        kept = sorted(set(facts()))
        (RELEASED / f"{surface}.txt").write_text("".join(f"{fact}\n" for fact in kept), encoding="utf-8", newline="\n")
