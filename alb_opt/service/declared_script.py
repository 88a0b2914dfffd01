"""The declared columns, options and units as a JavaScript module, so that the page repeats none."""

import json

from alb_opt.core.units import SPELLINGS
from alb_opt.rules import COLUMNS, OPTIONS

_OF_A_COLUMN = ("name", "kind", "label", "is_list", "is_family", "offered", "plural")
_OF_AN_OPTION = (
    *("name", "kind", "commands", "default", "least", "most", "choices", "per_name"),
    *("label", "placeholder", "applies_with", "excluded_by", "folded"),
)


def declared_script() -> str:
    constants = {
        "COLUMNS": [{name: getattr(column, name) for name in _OF_A_COLUMN} for column in COLUMNS],
        "OPTIONS": [{name: getattr(option, name) for name in _OF_AN_OPTION} for option in OPTIONS],
        "UNITS": {symbol: _name_of(symbol) for symbol in SPELLINGS},
    }
    return "".join(f"export const {name} = {json.dumps(value)};\n" for name, value in constants.items())


def _name_of(unit: str) -> str:
    *short, name = SPELLINGS[unit].split()
    return name if short else unit
