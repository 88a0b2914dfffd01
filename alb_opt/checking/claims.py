"""Holding what a stored document says against the truth, whatever its entries turn out to be."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeGuard

from alb_opt.checking.verification import Verification
from alb_opt.core.errors import InputError
from alb_opt.core.exact import exact, plain
from alb_opt.core.result import Status

Document = Mapping[str, Any]
_RATIO = re.compile(r"\d{1,4000}/[1-9]\d{0,4000}")
"""Python refuses to read a whole number of more than 4,300 digits."""


@dataclass
class Findings:
    """A `Verification` in the making."""

    question: str | None = None
    overrides: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    unproved: dict[str, str] = field(default_factory=dict)
    """Those of `unchecked` on which the status or a bound rests, each with how far the check came."""

    def take_on_trust(self, sentence: str, shortfall: str) -> None:
        self.unchecked.append(sentence)
        self.unproved[sentence] = shortfall

    def expect(self, what: str, stated: object, true: object) -> None:
        if not same(stated, true):
            self.contradict(what, stated, true)

    def expect_near(self, what: str, stated: object, true: float | None, scale: float = 1) -> None:
        """For ratios and roots, which only floats can hold."""
        if true is None or not is_number(stated):
            self.expect(what, stated, true)
        elif abs(stated - true) > 1e-9 * scale:
            self.contradict(what, stated, true)

    def expect_verdict(self, stated: object, true: str) -> None:
        """It is the line that people read, and every release has worded it alike."""
        if stated != true:
            self.problems.append(f"the verdict is given as {quoted(stated)}, but the figures give: {true}")

    def contradict(self, what: str, stated: object, true: object) -> None:
        self.problems.append(f"{what} is given as {quoted(stated)}, but is {quoted(true)}")

    def refusal(self) -> Verification:
        """What else holds in a false document is left out: it would read as praise."""
        return Verification(tuple(self.problems), question=self.question, overrides=tuple(self.overrides))

    def acceptance(self, status: Status, answer: str, certified: Fraction | None) -> Verification:
        first, *others = [*self.unproved.values()] or [""]
        return Verification(
            checked=tuple(self.checked),
            unchecked=tuple(self.unchecked),
            unproved=tuple(self.unproved),
            shortfall=f"{first} (and {len(others):,} more)" if others else first or None,
            certified_bound=None if certified is None else plain(certified),
            question=self.question,
            overrides=tuple(self.overrides),
            status=status,
            answer=answer,
        )


def is_number(value: object) -> TypeGuard[int | float]:
    """NaN and the infinities fail the comparison."""
    return isinstance(value, int | float) and not isinstance(value, bool) and -1e100 < value < 1e100


def same(stated: object, true: object) -> bool:
    """Equality in which true is not 1, and a fraction is the JSON number nearest to it."""
    if type(true) in (int, float) and type(stated) is type(true):
        return stated == true
    if isinstance(true, Fraction):
        true = plain(true)
    if isinstance(true, Mapping):
        if not isinstance(stated, Mapping) or stated.keys() != true.keys():
            return False
        return all(same(stated[key], true[key]) for key in true)
    # Python holds that True == 1, so both must be numbers or neither.
    return stated == true and is_number(stated) == is_number(true)


def exceeds(stated: float, limit: Fraction) -> bool:
    """Whether the number is above the limit by more than writing it as a float explains."""
    if isinstance(stated, float) and stated <= float(limit):
        # The limit itself would have been written as this float, or as a larger one.
        return False
    return stated > limit


def number_at(document: Document, key: str, where: str = "") -> int | float:
    if not is_number(value := document.get(key)) or value < 0:
        raise InputError(f"{where}{key} must be a number from 0 up, not {quoted(value)}")
    return value


def fraction_at(document: Document, key: str) -> Fraction:
    """A number as `lossless` wrote it. Being a sum of times, it may pass the limits that `exact` sets on typed ones."""
    value = document.get(key)
    is_ratio = isinstance(value, str) and _RATIO.fullmatch(value)
    if is_number(value) or is_ratio:
        return Fraction(str(value))
    return exact(value, key)


def records_at(document: Document, key: str) -> list[Document]:
    """A list of JSON objects; none if the key is missing."""
    records = document.get(key, [])
    if not isinstance(records, list | tuple) or not all(isinstance(record, Mapping) for record in records):
        raise InputError(f"{key} must be a list of objects")
    return list(records)


def record_at(document: Document, key: str) -> Document:
    if not isinstance(record := document.get(key), Mapping):
        raise InputError(f"{key} is missing, or is not an object")
    return record


def quoted(value: object) -> str:
    if value is None:
        return "nothing"
    text = repr(plain(value) if isinstance(value, Fraction) else value)
    return text if len(text) <= 80 else f"{text[:77]}..."
