"""From the bytes of a request to validated options. This runs in a worker process, since bodies can be large."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import BaseModel, ValidationError

from alb_opt.core.errors import InputError
from alb_opt.formats.files import parse_json, parse_json_text
from alb_opt.rules import OPTIONS
from alb_opt.service.schemas.requests import Options

_JSON_FIELDS = (
    *("columns", "initial", "balance", "charts", "notes", "answers", "mapping", "pins"),
    *(option.name for option in OPTIONS if option.per_name or option.kind == "range"),
)


@dataclass(frozen=True)
class Body:
    """JSON text, or a form's fields and files."""

    content: bytes | Mapping[str, str | bytes]
    filenames: Mapping[str, str]

    @property
    def is_form(self) -> bool:
        return not isinstance(self.content, bytes)

    def filename(self, field: str) -> str:
        return self.filenames.get(field, field)

    @cached_property
    def entries(self) -> dict[str, Any]:
        if not isinstance(self.content, bytes):
            return {name: _form_value(name, value) for name, value in self.content.items() if value != ""}
        document = parse_json(self.content, "the body")
        if not isinstance(document, dict):
            raise InputError("the body must be a JSON object")
        # To JSON, 4.0 is as whole a number as 4.
        whole = {name: int(value) for name, value in document.items() if isinstance(value, float) and value % 1 == 0}
        return document | whole

    def options(self, json_model: type[Options], form_model: type[Options] | None = None) -> dict[str, Any]:
        """The entries that were given. The line or product is left as it came, for the library to read."""
        chosen = form_model if self.is_form and form_model else json_model
        try:
            # A form has only text, which may stand for numbers. JSON has types of its own.
            model = chosen.model_validate(self.entries, strict=not self.is_form)
        except ValidationError as error:
            raise self._explained(error) from None
        return {
            name: value if name in ("line", "product") else _plain(getattr(model, name))
            for name, value in self.entries.items()
            if value is not None
        }

    def _explained(self, error: ValidationError) -> InputError:
        """Each branch of a union has its own complaint. Those that got furthest into the value say the most."""
        faults = [(self._path(fault["loc"], fault["type"]), fault) for fault in error.errors()[:50]]
        path = max((path for path, _ in faults if path[: len(faults[0][0])] == faults[0][0]), key=len)
        types = {fault["type"]: fault["msg"] for place, fault in faults if place == path}
        in_row = path[:2] == ["line", "tasks"] and len(path) > 2
        steps = path[3:] if in_row else path
        name = ", ".join(f"entry {step + 1}" if isinstance(step, int) else repr(step[:40]) for step in steps)
        if "missing" in types:
            cause = f"{name} is missing"
        elif "extra_forbidden" in types:
            cause = f"there is no option {name} for this kind of request"
        elif "model_type" in types:
            cause = f"{name or 'a task'} must be a JSON object"
        else:
            first, *others = types.values()
            choices = " or ".join((first, *(other.removeprefix("Input should be ") for other in others)))
            cause = f"{name or 'a task'}: {choices[0].lower()}{choices[1:]}"
        return InputError(cause, row=path[2] + 1 if in_row else None)

    def _path(self, location: tuple[Any, ...], fault: str) -> list[Any]:
        """The keys and indices that lead to the fault, without the names that pydantic gives to union branches."""
        path: list[Any] = []
        value: Any = self.entries
        for step in location:
            if (isinstance(value, dict) and step in value) or (isinstance(value, list) and isinstance(step, int)):
                path.append(step)
                value = value[step]
        return [*path, location[-1]] if fault == "missing" else path


def _plain(value: Any) -> Any:
    """With dicts for the models in a list, as the library takes them."""
    if not isinstance(value, list):
        return value
    return [entry.model_dump(exclude_none=True) if isinstance(entry, BaseModel) else entry for entry in value]


def _form_value(name: str, value: str | bytes) -> Any:
    if name in _JSON_FIELDS and isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        try:
            return parse_json_text(value)
        except InputError as error:
            raise InputError(f"{name!r}: {error.cause}") from None
    return value
