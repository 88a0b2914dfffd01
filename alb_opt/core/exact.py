"""Exact numbers: from what users type to fractions, and back."""

import math
import numbers
import re
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from alb_opt.core.errors import InputError

Number = int | float | str | Fraction | Decimal

LARGEST = 10**15
FINEST = 10**30
FINEST_TOGETHER = 10**200
_LARGEST_DIVISOR = 360
"""All up to it together stay within `FINEST_TOGETHER`."""
# The exponent is short, so that "1e999999999" is refused instead of expanded.
_NUMBER_TEXT = re.compile(r"[+-]?(\d{1,60}/\d{1,60}|(\d{1,60}\.?\d{0,60}|\.\d{1,60})([eE][+-]?\d{1,2})?)")


def exact(value: object, what: str = "the value") -> Fraction:
    """The number as written: the float 0.1 is one tenth. Text may be a decimal or a ratio such as ``50/3``."""
    number = as_fraction(value)
    if number is None:
        raise InputError(f"{what} is not a number: {str(value)[:40]!r}")
    if abs(number.numerator) > LARGEST * number.denominator:
        raise InputError(f"{what} is above the limit of 10^15")
    if number.denominator > FINEST:
        raise InputError(f"{what} has more than 30 decimals")
    return number


def meant(value: object, what: str = "the value") -> Fraction:
    """As `exact`, for a number that users give: 17 * 0.8 is 13.6, and 100 / 6 is 50/3, as a float or as its text.

    A Fraction, a Decimal and a ratio are never changed. Nor is any number of under 15 or over 17 digits.
    """
    if not isinstance(value, Fraction | Decimal | int) and len(text := str(value)) > 15:
        clean = _without_noise(text.strip())
        value = value if clean is None else clean
    return exact(value, what)


def _on_both(operation: Callable[[Any, Any], Any]) -> Any:
    def method(self: "Denoised", other: object) -> Any:
        result = operation(self, other)
        return Denoised.of(result, operation(self.written, as_written(other))) if type(result) is Fraction else result

    return method


class Denoised(Fraction):
    """A number that had float noise. Results up to release 1.1.0 were found for it as it was `written`.

    So is what a reader works out from it: a sum of cells, a mean, or a time in another unit.
    """

    written: Fraction
    __add__ = __radd__ = _on_both(Fraction.__add__)
    __mul__ = __rmul__ = _on_both(Fraction.__mul__)
    __truediv__ = _on_both(Fraction.__truediv__)

    @classmethod
    def of(cls, clean: Fraction, written: Fraction) -> "Denoised":
        number = cls(clean)
        number.written = written
        return number

    def __reduce__(self) -> Any:
        return Denoised, self.as_integer_ratio(), vars(self)

    def __repr__(self) -> str:
        return repr(Fraction(self))


def as_written(value: Any) -> Any:
    """A number, or a mapping of numbers, with the noise that `meant` took away. Anything else is left as it is."""
    if isinstance(value, dict):
        return {key: as_written(entry) for key, entry in value.items()}
    return getattr(value, "written", value)


@lru_cache(maxsize=1 << 14)
def _without_noise(text: str) -> Denoised | None:
    """None unless `text` is how a float prints, and lies too near a much simpler number for that to be chance."""
    if "/" in text or (written := as_fraction(text)) is None or written.denominator == 1:
        return None
    digits, number = len(Decimal(text).normalize().as_tuple().digits), float(text)
    if not 15 <= digits <= 17 or written not in (Fraction(repr(number)), Fraction(f"{number:.{digits}g}")):
        return None
    # What is left of 0.1 + 0.2 - 0.3.
    simpler = [Fraction(0)] if abs(number) < 1e-12 else []
    # A run of three zeros or nines. A difference of two readings has fewer good digits than a product.
    simpler += (short for n in (11, 9) if (short := Fraction(f"{number:.{n}g}")) == Fraction(f"{number:.{n + 3}g}"))
    # A short decimal over a small divisor, as in seconds over 60, or the mean of seven readings.
    ratio = (written * 1000).limit_denominator(_LARGEST_DIVISOR) / 1000
    if abs(ratio - written) < abs(written) / 10**14 and abs(ratio.numerator) * ratio.denominator < 10**11:
        simpler.append(ratio)
    if not simpler or abs(simpler[0] - written) > 1e-6:
        return None
    return Denoised.of(simpler[0], written)


def as_fraction(value: object) -> Fraction | None:
    """As `exact`, with no limits on size, and None for what is no number."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Integral):
        return _shared_fraction(int(value))
    text = str(value).strip()
    if not isinstance(value, str | Decimal | numbers.Real) or not _NUMBER_TEXT.fullmatch(text):
        return None
    try:
        return _shared_fraction(text)
    except ZeroDivisionError:
        return None


@lru_cache(maxsize=1 << 14)
def _shared_fraction(value: int | str) -> Fraction:
    """A line may have two million times, but few that differ. `in_whole_units` is quick where equal ones are shared."""
    return Fraction(value)


def whole(value: object, what: str, least: int, most: int) -> int:
    """A whole number within its limits."""
    number = meant(value, what)
    if number.denominator != 1 or not least <= number <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {shown(number)}")
    return int(number)


def plain(number: Fraction | int) -> int | float:
    """An int where the number is whole, else the nearest float."""
    return int(number) if number.denominator == 1 else float(number)


def lossless(number: Fraction) -> int | float | str:
    """A JSON value that `exact` and `meant` read back as the same number."""
    text = str(rounded := plain(number))
    return rounded if Fraction(text) == number and (len(text) <= 15 or _without_noise(text) is None) else str(number)


def shown(number: Fraction | float, decimals: int = 4) -> str:
    """The number for people to read: no trailing zeros, and never 0 for something that is not."""
    if number == int(number):
        return str(int(number))
    if abs(number) < 10 ** (2 - decimals):
        return f"{float(number):.3g}"
    return f"{float(number):.{decimals}f}".rstrip("0").rstrip(".")


def in_full(number: Fraction) -> str:
    """As `shown`, for a number that must not pass for another."""
    text = shown(number, 8)
    return text if Fraction(text) == number else f"{text} (exactly {lossless(number)})"


def common_unit(values: Iterable[Fraction]) -> Fraction:
    """The largest number of which every value is a whole multiple; 1 if all are zero."""
    distinct = set(values)
    numerator = math.gcd(*(value.numerator for value in distinct))
    return Fraction(numerator, math.lcm(*(value.denominator for value in distinct))) if numerator else Fraction(1)


def in_whole_units(rows: Iterable[Collection[Fraction]]) -> tuple[Fraction, list[tuple[int, ...]]]:
    """The values' common unit, and each value as a multiple of it."""
    rows = list(rows)
    # Equal cells of a sheet are one object, and its identity is far cheaper to look up than a fraction's hash.
    objects: dict[int, Fraction] = {}
    for row in rows:
        objects.update(zip(map(id, row), row, strict=True))
    ratios = {key: value.as_integer_ratio() for key, value in objects.items()}
    above = math.gcd(*{numerator for numerator, _ in ratios.values()})
    below = math.lcm(*{denominator for _, denominator in ratios.values()})
    above = above or 1
    steps = {key: numerator // above * (below // denominator) for key, (numerator, denominator) in ratios.items()}
    return Fraction(above, below), [tuple(map(steps.__getitem__, map(id, row))) for row in rows]


def check_common_denominator(values: Iterable[Fraction | None], what: str) -> None:
    """Many unlike ratios scale to integers so long that every step crawls, and that no float can hold."""
    common = 1
    for denominator in {value.denominator for value in values if value is not None}:
        if (common := math.lcm(common, denominator)) > FINEST_TOGETHER:
            raise InputError(
                f"{what} are ratios whose common denominator has more than 200 digits; write them as decimals"
            )


def ceil_div(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
