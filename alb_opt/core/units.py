"""The unit of a line's times: reading a time that names its own, and showing one with it."""

import math
import re
from fractions import Fraction

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, meant, shown

SECONDS = {
    "ms": Fraction(1, 1000),
    "TMU": Fraction(36, 1000),
    "s": Fraction(1),
    "min": Fraction(60),
    "h": Fraction(3600),
}
SPELLINGS = {
    "ms": "ms millisecond milliseconds",
    "TMU": "tmu",
    "s": "s sec secs second seconds",
    "min": "m min mins minute minutes",
    "h": "h hr hrs hour hours",
}
"""Where a unit has several, the last is its name."""
_SYMBOLS = {word: symbol for symbol, words in SPELLINGS.items() for word in words.split()}
_PART = re.compile(r"([\d./]{1,60}) ?([a-z]{1,12})\.? ?")


def symbol_of(word: str | None) -> str | None:
    """The symbol for any spelling of a unit, or None if it is none of ours."""
    return _SYMBOLS.get(str(word).strip().lower())


def checked_unit(word: str | None) -> str | None:
    if word is not None and symbol_of(word) is None:
        raise InputError(f"the unit of the task times must be s, min, h, ms or TMU, not {str(word)[:40]!r}")
    return symbol_of(word)


def seconds_in(value: object) -> Fraction | None:
    """Of text such as ``7.5 h`` or ``7 h 30 min``. None for anything else, a bare number included."""
    text = " ".join(str(value).lower().split())
    seconds, position = Fraction(0), 0
    while match := _PART.match(text, position):
        number, symbol = as_fraction(match[1]), symbol_of(match[2])
        if number is None or symbol is None:
            return None
        seconds += number * SECONDS[symbol]
        position = match.end()
    return seconds if text and position == len(text) else None


def duration(value: object, unit: str | None, what: str, how_to_say: str = "give it as time_unit") -> Fraction:
    """The time in `unit`, that of the task times. A bare number is in it already. A missing unit is never guessed."""
    seconds = seconds_in(value)
    if seconds is None:
        return meant(value, what)
    if unit is None:
        raise InputError(f"{what} is {value}, but the unit of the task times is not known; {how_to_say}")
    return meant(seconds / SECONDS[unit], what)


def brief(number: Fraction | float) -> str:
    """A number with few enough decimals for a chart. One that was typed with two keeps them."""
    size = abs(float(number))
    if size < 1:
        return f"{float(number):.3g}"
    return shown(number, 2 if size < 100 or round(size, 2) == size else 1)


def with_unit(time: Fraction | float, unit: str | None) -> str:
    """A time as people are shown it, such as ``79.41 s``. Where the unit is not known, the number stands alone."""
    return f"{brief(time)} {unit}" if unit else brief(time)


def rounded_down(bound: Fraction | float) -> Fraction | float:
    """A bound with no more decimals than `brief` shows. To round it up would claim more than is proved."""
    if float(brief(bound)) <= float(bound):
        return bound
    decimals = 2 - math.floor(math.log10(bound)) if bound < 1 else 2 if bound < 100 else 1
    return Fraction(math.floor(Fraction(bound) * 10**decimals), 10**decimals)


def rounded_up(time: Fraction | float) -> Fraction | float:
    """A time that a balance needs, with no more decimals than `brief` shows. Rounded down, it would not be enough."""
    if float(brief(time)) >= float(time):
        return time
    decimals = 2 - math.floor(math.log10(time)) if time < 1 else 2
    return Fraction(math.ceil(Fraction(time) * 10**decimals), 10**decimals)


def workable(cycle_time: Fraction | float, needed: Fraction | float) -> Fraction | float:
    """The cycle time to show for a balance that needs so much: if the balance keeps it, it keeps what is shown."""
    return rounded_up(cycle_time) if float(brief(cycle_time)) < float(needed) <= float(cycle_time) else cycle_time


def found_and_bound(found: Fraction | float, bound: Fraction | float, unit: str | None) -> tuple[str, str]:
    """A cycle time and its lower bound, each rounded away from the other. An optimum is both, so it says so."""
    text = with_unit(rounded_up(found), unit)
    if found == bound and float(brief(found)) != float(found):
        text += " (rounded up)"
    return text, with_unit(rounded_down(bound), unit)


def apart(one: Fraction, other: Fraction, unit: str | None) -> tuple[str, str]:
    """Two times, with all their decimals where fewer would make them look alike."""
    if one == other or brief(one) != brief(other):
        return with_unit(one, unit), with_unit(other, unit)
    return f"{shown(one, 8)} {unit or ''}".rstrip(), f"{shown(other, 8)} {unit or ''}".rstrip()
