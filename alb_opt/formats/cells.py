"""One cell of a table: its text, and whether it says anything."""

import re

_FORMULA_START = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def guarded(text: str) -> str:
    return "'" + text if _FORMULA_START.match(text) else text


def is_nothing(text: str) -> bool:
    return text.lower() in ("", "-", "none")
