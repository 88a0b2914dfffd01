"""A product's JSON form: as an AND/OR graph of operations, or as liaisons and rules."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from alb_opt.assembly_plans.liaisons import Liaison, Rule, generate_operations
from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.product import MAX_OPERATIONS, MEASURES, Operation, Product, Subassembly
from alb_opt.core.errors import InputError
from alb_opt.core.exact import lossless, meant
from alb_opt.core.phrases import listed

PRODUCT_FORMAT = 1
_PRODUCT_KEYS = ("format", "name", "description", "parts", "operations", "liaisons", "rules", "limits")
_OPERATION_KEYS = ("id", "name", "description", "inputs", "output", "tool", *MEASURES)
_LIAISON_KEYS = ("id", "name", "description", "parts", "tool", *MEASURES)


def product_from_dict(document: object, name: str = "") -> Product:
    return _Reader().product(document, name)


def product_to_dict(product: Product) -> dict[str, Any]:
    """Liaisons are kept as such, since a few dozen may generate 200,000 operations."""
    document = {"format": PRODUCT_FORMAT, "name": product.name, "parts": list(product.parts)}
    joins = product.liaisons or {
        "operations": [
            {**_joint(operation), "name": operation.name, "inputs": [*map(sorted, operation.inputs)]}
            for operation in product.operations
        ]
    }
    return {**document, **joins, "limits": product.limits.to_dict()}


def product_among(document: Mapping[str, Any]) -> Product | None:
    """The product that a result's document holds. Those of releases before 2.0 hold none."""
    try:
        return None if document.get("product") is None else product_from_dict(document["product"])
    except InputError as error:
        raise InputError(f"its product cannot be read: {error}") from None


def _joint(joint: Operation | Liaison) -> dict[str, Any]:
    numbers = {name: lossless(value) for name in MEASURES if (value := getattr(joint, name)) is not None}
    return {"id": joint.id, **({"tool": joint.tool} if joint.tool else {}), **numbers}


class _Reader:
    """Keeps the keys that it passes over, for the product's notes."""

    def __init__(self) -> None:
        self._ignored: dict[str, None] = {}

    def product(self, document: object, name: str) -> Product:
        entries = self._entries(document, _PRODUCT_KEYS, "a product")
        if entries.get("format", PRODUCT_FORMAT) != PRODUCT_FORMAT:
            raise InputError(f"only product format {PRODUCT_FORMAT} can be read")
        if "parts" not in entries or bool(entries.get("operations")) == bool(entries.get("liaisons")):
            raise InputError("a product needs 'parts', and either 'operations' or 'liaisons'")
        parts = _names(entries["parts"], "the parts")
        limits = _limits(entries.get("limits", {}))
        stored = None
        if entries.get("liaisons"):
            liaisons = [self._liaison(*entry) for entry in _numbered(entries, "liaisons")]
            rules = [self._rule(*entry) for entry in _numbered(entries, "rules")]
            operations = generate_operations(parts, liaisons, rules)
            stored = {
                "liaisons": [{**_joint(liaison), "parts": list(liaison.parts)} for liaison in liaisons],
                "rules": [{"first": list(rule.first), "then": list(rule.then)} for rule in rules],
            }
        elif entries.get("rules"):
            raise InputError("'rules' go with 'liaisons'; with 'operations', leave out those that are not allowed")
        else:
            operations = tuple(self._operation(*entry) for entry in _numbered(entries, "operations"))
        notes = (f"these keys were ignored: {listed([*self._ignored])}",) if self._ignored else ()
        product = Product(parts, operations, limits, _title(entries.get("name", name), "the name"), notes)
        vars(product)["liaisons"] = stored
        return product

    def _operation(self, number: int, entry: object) -> Operation:
        entries = self._entries(entry, _OPERATION_KEYS, f"operation number {number}")
        identifier = _name(entries.get("id"), f"the id of operation number {number}")
        owner = f"operation {identifier!r}"
        inputs = tuple(
            _subassembly(piece, f"an input of {owner}")
            for piece in _list(entries.get("inputs"), f"the inputs of {owner}")
        )
        name = _title(entries.get("name", ""), f"the name of {owner}")
        operation = Operation(identifier, inputs, name=name, **_traits(entries, owner))
        if "output" in entries and (
            lost := operation.output ^ _subassembly(entries["output"], f"the output of {owner}")
        ):
            raise InputError(
                f"{owner} does not conserve parts: its inputs and its output differ in {listed(sorted(lost))}"
            )
        return operation

    def _liaison(self, number: int, entry: object) -> Liaison:
        entries = self._entries(entry, _LIAISON_KEYS, f"liaison number {number}")
        identifier = _name(entries.get("id"), f"the id of liaison number {number}")
        owner = f"liaison {identifier!r}"
        return Liaison(identifier, _names(entries.get("parts"), f"the parts of {owner}"), **_traits(entries, owner))

    def _rule(self, number: int, entry: object) -> Rule:
        entries = self._entries(entry, ("description", *Rule._fields), f"rule {number}")
        return Rule(*(_names(entries.get(key), f"{key!r} of rule {number}") for key in Rule._fields))

    def _entries(self, entry: object, known: Sequence[str], what: str) -> dict[str, Any]:
        """The keys that have a value. A misspelt one is refused, since ignoring it would change the answer."""
        entries = _mapping(entry, what)
        for key in entries:
            if key not in known:
                if (meant := _misspelt(key, known)) and meant not in entries:
                    raise InputError(f"{what} has the unknown key {key!r}; did you mean {meant!r}?")
                self._ignored[key] = None
        return {key: value for key, value in entries.items() if value is not None and value != ""}


@lru_cache(maxsize=256)
def _misspelt(key: str, known: tuple[str, ...]) -> str | None:
    return next(iter(difflib.get_close_matches(key[:40], known, 1, 0.8)), None)


@lru_cache(maxsize=256)
def plain_key(key: object) -> str:
    return re.sub(r"[\s-]+|(?<=[a-z])(?=[A-Z])", "_", str(key).strip()).lower()


def _mapping(entry: object, what: str) -> dict[str, Any]:
    if not isinstance(entry, Mapping):
        raise InputError(f"{what} must be a JSON object")
    entries = {plain_key(key): value for key, value in entry.items()}
    if len(entries) < len(entry):
        raise InputError(f"{what} has the same key twice, in different spellings")
    return entries


def _limits(entry: object) -> Limits:
    """A limit may also go by the name of its option, as in ``max_handling``."""
    given = _mapping(entry, "'limits'")
    limits = {key.removeprefix("max_"): value for key, value in given.items()}
    if len(limits) < len(given):
        raise InputError("'limits' gives the same limit twice")
    return Limits.from_dict(limits)


def _numbered(entries: Mapping[str, Any], key: str) -> Iterator[tuple[int, Any]]:
    values = _list(entries.get(key, ()), repr(key))
    if len(values) > MAX_OPERATIONS:
        raise InputError(f"the product has {len(values):,} {key}; the limit is {MAX_OPERATIONS:,}")
    return enumerate(values, 1)


def _traits(entries: Mapping[str, Any], owner: str) -> dict[str, Any]:
    traits: dict[str, Any] = {"tool": _text(entries.get("tool", ""), f"the tool of {owner}") or None}
    for measure in MEASURES:
        if measure in entries:
            value: Fraction = meant(entries[measure], f"the {measure} of {owner}")
            if value < 0:
                raise InputError(f"{owner} has a negative {measure}")
            traits[measure] = value
    return traits


def _list(value: object, what: str) -> Sequence[Any]:
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list")
    return value


def _text(value: object, what: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{what} must be text or a number")
    text = unicodedata.normalize("NFC", str(value)).strip()
    if not text.isprintable() and any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
        raise InputError(f"{what} holds a control character: {text[:40]!r}")
    return text


def _title(value: object, what: str) -> str:
    """A name that is only shown may run over several lines."""
    return _text(" ".join(value.split()) if isinstance(value, str) else value, what)


def _name(value: object, what: str) -> str:
    if value is None or not (name := _text(value, what)):
        raise InputError(f"{what} is missing")
    return name


def _names(value: object, what: str) -> tuple[str, ...]:
    """A lone name stands for a list of one."""
    values = [value] if isinstance(value, str | int) else _list(value, what)
    return tuple(_name(entry, f"a name in {what}") for entry in values)


def _subassembly(value: object, what: str) -> Subassembly:
    names = _names(value, what)
    if len(parts := frozenset(names)) < len(names):
        raise InputError(f"{what} lists part {next(name for name in names if names.count(name) > 1)!r} twice")
    return parts
