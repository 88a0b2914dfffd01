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
    "min": "mins minute minutes",
    "h": "h hr hrs hour hours",
}
"""Where a unit has several, the last is its name."""
UNIT_WORDS = SPELLINGS | {
    "TMU": "tmu tmus",
    "s": f"""{SPELLINGS["s"]} sn saniye seg segundo segundos seconde secondes sek sekunde sekunden secondi detik
        dtk det 초 秒""",
    "min": f"{SPELLINGS['min']} dk dak dakika minuto minutos mn minuten minuti menit mnt 분 分 分钟 分鐘",
    "h": f"{SPELLINGS['h']} saat hora horas heure heures stunde stunden ore jam 小时",
}
# Only after a number: in a header, "day" mostly belongs to a demand, and "min" may be the minimum.
_AFTER_A_NUMBER = {
    "s": "\" ” ''",
    "min": "m min ' ’ ′",
    "h": "std",
    "d": "d dy dys day days g gun dia dias j jour jours t tag tage giorno giorni gg hari 일 天",
    "wk": "w wk wks week weeks hafta semana semanas semaine semaines woche wochen 주 周",
}
_UNITS = {word: unit for table in (UNIT_WORDS, _AFTER_A_NUMBER) for unit in table for word in table[unit].split()}
# A ratio before a quotation mark is a size in inches.
_PART = r"([\d.,]{1,60}|\d{1,30}/\d{1,30}(?= ?\w)) ?([^\W\d_]{1,12}|''|['\"’”′])\.?\?? ?"


def unit_spelt(word: str) -> str | None:
    """For a word in lower case and without accents. Besides `SECONDS` it knows working days and weeks."""
    return _UNITS.get(word.rstrip("."))


def time_parts(text: str) -> list[tuple[str, str]]:
    """The numbers and units of text such as "1 min 15 s", spelt as for `unit_spelt`; nothing if it is anything else."""
    parts, position = [], 0
    while (match := re.match(_PART, text[position:])) and (unit := unit_spelt(match[2])):
        parts.append((match[1], unit))
        position += match.end()
    return parts if position == len(text) else []


def symbol_of(word: str | None) -> str | None:
    """The symbol for any spelling of a unit, or None if it is none of `SECONDS`."""
    unit = unit_spelt(str(word).strip().lower())
    return unit if unit in SECONDS else None


def checked_unit(word: str | None) -> str | None:
    if word is not None and symbol_of(word) is None:
        raise InputError(f"the unit of the task times must be s, min, h, ms or TMU, not {str(word)[:40]!r}")
    return symbol_of(word)


def seconds_in(value: object) -> Fraction | None:
    """Of text such as ``7.5 h`` or ``7 h 30 min``. None for anything else, a bare number included."""
    seconds, parts = Fraction(0), time_parts(" ".join(str(value).lower().split()))
    for text, unit in parts:
        if (number := as_fraction(text)) is None or unit not in SECONDS:
            return None
        seconds += number * SECONDS[unit]
    return seconds if parts else None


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
