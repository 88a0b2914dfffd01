"""What a header or a label suggests, judged by its words alone."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from alb_opt.core.line_json import FAMILIES, MODEL_PREFIX
from alb_opt.formats.guessing.headings import Heading, has_term, heading, is_made_of
from alb_opt.formats.mapping import LABEL_HEADER, RANGE, UNIT_HEADER
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded
from alb_opt.rules import COLUMNS

DEMAND_PREFIX = "demand:"
SEARCHED_ROWS = 60
"""For the header."""
LOOSE = 9
"""The rank of a header that holds the right word among unknown ones."""
OWN_HEADERS = (LABEL_HEADER, UNIT_HEADER, "asked", "digest")
"""Only a table that alb-opt wrote has these, so they count in this very spelling alone."""

_TIME = "task time standard sam mean units"
# Role, the concepts it needs, and those it may have besides. Within a role, earlier is better.
_PATTERNS = (
    ("task", "id", "task counter"),
    ("task", "task counter", ""),
    ("task", "task", ""),
    ("task", "counter", ""),
    ("name", "name", "task"),
    ("predecessors", "predecessor", "task id counter from"),
    ("predecessors", "predecessor name", "task"),
    ("successors", "successor", "task id counter to"),
    ("successors", "successor name", "task"),
    ("from", "from", "task id counter"),
    ("to", "to", "task id counter"),
    *((column.name, column.name, column.header_may_add) for column in COLUMNS if not column.is_family),
    ("min", "low", "task time units"),
    ("likely", "likely", "task time units"),
    ("max", "high", "task time units"),
    ("time", "sam", _TIME),
    ("time", "standard time", _TIME),
    ("time", "mean time", _TIME),
    ("time", "time", _TIME),
    ("time", "mean", _TIME),
    ("takt", "takt", "cycle time units"),
    ("time", "", "task standard units"),
    ("time", "cycle", _TIME),
    ("time", "total", _TIME),
)
_ARC_WORDS = frozenset({"arcs", "edges", "links", "relations", "constraints", "graph"})
_REMARK = pattern(r"[(\[（]([^()\[\]（）]{0,100})[)\]）]")
_HUNDREDTHS = pattern(r"(?:/ ?|\b(?:per|pro|por|par|je) )(10{2,4})\b")
_SCALED_UNITS = {"min/100": r"\b(cmin|cmn|centimin\w*)\b|[(\[]hm[)\]]", "h/10000": r"\bdmh\b", "h/100": r"[(\[]ch[)\]]"}
_PARTS = ("part", "action", "by_hand", "working")


class Candidate(NamedTuple):
    role: str
    rank: float
    """Lower is surer."""


def candidates(headers: Sequence[str]) -> dict[int, Candidate]:
    """By column, the role that its header suggests."""
    found = {column: candidate for column, header in enumerate(headers) if header and (candidate := role_of(header))}
    roles = {candidate.role for candidate in found.values()}
    if "max" in roles and "min" not in roles:
        highest = next(column for column, candidate in found.items() if candidate.role == "max")
        if (lowest := _minimum(headers, heading(headers[highest]))) is not None:
            found[lowest] = Candidate("min", 0)
    if "station" not in roles:
        # With no other station column, "Station step" is that column. Only our own spelling is a step by itself.
        steps = [k for k, candidate in found.items() if candidate.role == "station_step"]
        found |= {k: Candidate("station", 0) for k in steps if headers[k] != "station_step"}
    letters = [header.lower() for header in headers]
    if any(letter.split()[:1] == ["nws"] for letter in letters):  # Then "WS" is German for value-adding, not a station.
        found = {column: role for column, role in found.items() if letters[column].split()[0] != "ws"}
    if {"a", "b", "c"} <= set(letters):  # Products called A to T, among which I, J, N and T are no abbreviations.
        return {k: role for k, role in found.items() if not (len(letters[k]) == 1 and "a" <= letters[k] <= "z")}
    if {"a", "m", "b"} <= set(letters):  # The three estimates of PERT.
        found |= {letters.index(letter): Candidate(role, 0) for letter, role in zip("amb", RANGE, strict=True)}
    return found


def header_score(headers: Sequence[str]) -> float:
    """How much a row looks like a header: the number of different roles in it."""
    best: dict[str, float] = {}
    for role, rank in candidates(headers).values():
        best[role] = max(best.get(role, 0), 0.5 if rank >= LOOSE else 1)
    return sum(best.values())


@lru_cache(maxsize=4096)
def role_of(header: str) -> Candidate | None:
    words = heading(header)
    if words.model:
        return Candidate(MODEL_PREFIX + words.model, 0)
    for family in FAMILIES:
        if member := family.member(header):
            return Candidate(f"{family.name}:{member}", 0)
    if header.startswith(DEMAND_PREFIX):
        return Candidate(header, 0)
    if header in OWN_HEADERS or header.lower() == "time":
        return Candidate(header.lower(), -1)
    # The one is Turkish for both precedence and priority, and the other may count them.
    if folded(header) == "oncelik" or (header.startswith("#") and words.sequence == ("counter", "predecessor")):
        return Candidate("predecessors", LOOSE)
    for position, (role, needed, besides) in enumerate(_PATTERNS if words.sequence else ()):
        if words.says(*needed.split(), besides=besides) and (needed or words.unit):
            return Candidate(role, position / len(_PATTERNS))
    if rate_period(header):
        return Candidate("rate", 0)
    if words.concepts & {"other", "station", "takt", "available", "low", "high", "likely"}:
        return None
    for concept in ("predecessor", "successor"):
        if concept in words.concepts and "time" not in words.concepts:
            # "Predecessor 2" is as good as "Predecessor".
            return Candidate(concept + "s", 0 if words.rest.isdigit() else LOOSE)
    return Candidate("time", LOOSE) if words.concepts & {"time", "sam", "cycle", "in TMU"} else None


@lru_cache(maxsize=4096)
def kind_of(header: str) -> str:
    """What the numbers under a header are. The first that fits counts."""
    words = heading(header)
    is_worked_out = bool(words.concepts & {"standard", "sam"}) or has_term(header, "rated")
    is_count = not words.concepts & {"time", "sam"}
    describing = ("harmless", "moment", *(("property",) if is_count else ()))
    kinds = {
        "rate": rate_period(header),
        "harmless": has_term(header, "money")
        or (has_term(header, *describing) and not has_term(header, *_PARTS, "every")),
        "reading": has_term(header, "reading") and re.search(r"(?<!\d)\d\d?(?!\d)|[一二三四五六七八九十]", header),
        "allowance": is_made_of(header, "allowance") and not is_worked_out,
        "rating": is_made_of(header, "rating", "perhaps_rating") and has_term(header, "rating") and not is_worked_out,
        "per": has_term(header, "every") and is_count,
        "frequency": is_made_of(header, "frequency") and is_count,
        "crew": has_term(header, "crew") and not words.is_timed and not re.search(r"\w \w$|\d", header),
        "takt": "takt" in words.concepts or has_term(header, "target") or counts_pieces(header) == "wanted",
        "setup": has_term(header, "setup"),
        "machine": is_made_of(header, "machine"),
        "part": is_made_of(header, *_PARTS) and "%" not in header and "model" not in words.concepts,
        "count": is_count and has_term(header, "quantity", "output", "frequency", "efficiency", "rating", "allowance"),
        "station": "station" in words.concepts and (words.is_timed or "total" in words.concepts),
        "label": not words.is_timed and (words.concepts & {"id", "counter"} or is_made_of(header, "level", "outline")),
        "time": words.is_timed or words.concepts & {"cycle", "total", "mean"},
    }
    return next((kind for kind, fits in kinds.items() if fits), "unknown")


def unit_of(header: str, role: str = "time") -> str | None:
    """That of the times under a header. One such as "1/100 min" or "hours per 1000" is a fraction of a common one."""
    sequence = list(heading(header).sequence)
    if role == "min" and "min" in sequence and "low" not in sequence:
        sequence.remove("min")  # This one is the minimum, not the minute.
    unit, text = Heading(tuple(sequence)).unit, header[:100].lower()
    if part := _HUNDREDTHS.search(text):
        return f"{unit or 'min'}/{part[1]}"
    return next((scaled for scaled, spelt in _SCALED_UNITS.items() if re.search(spelt, text)), unit)


def pieces_timed(header: str) -> str | None:
    """The number in a header such as "Time for 5 pcs", unless that is a part of its unit."""
    if _HUNDREDTHS.search(header.lower()):
        return None
    counts = (count for count, word in re.findall(r"(\d{1,6}) ?([^\W\d]{2,})", header) if has_term(word, "output"))
    return next(counts, "12" if has_term(header, "dozen") else None)


def rate_period(text: str) -> str | None:
    """The unit of time, "h" or "min", of a header such as "Target/Hr" that counts pieces in it."""
    words = heading(text)
    if has_term(text, "money", "working_time") or re.search("[$€£¥₺]", text):
        return None
    # In "Time (pcs/h)", the unit has the last word.
    if (remark := _REMARK.search(text)) and has_term(remark[1].partition("/")[0], "output") and "/" in remark[1]:
        return rate_period(remark[1])
    # "Hours per piece" and "Production time/min" have the same words.
    if "time" in words.concepts or re.search("小[时時] ?/|[时時][间間]|工[时時]", text):
        return None
    is_count = has_term(text, "output", "target") or "demand" in words.concepts
    if has_term(text, "hourly") and (is_count or words.concepts <= {"in h", "standard", "other"}):
        return "h" if is_count or not words.says(besides="units") or "/" in text else None
    if is_count and words.unit == "h" and not re.search(r"/|\bp(er|or|ar|ro) ", text):
        return "h"
    return "min" if is_count and has_term(text, "minutely") else None


def counts_pieces(text: str) -> str | None:
    """Of a label such as "Daily target", "wanted"; of one such as "Output", "made"."""
    words = heading(text)
    if words.concepts & {"time", "cycle", "sam"} or words.unit or has_term(text, "money"):
        return None
    is_wanted = "demand" in words.concepts or (has_term(text, "target", "output") and has_term(text, "daily"))
    return "wanted" if is_wanted else "made" if has_term(text, "output") else None


def is_named_for_arcs(name: str) -> bool:
    return bool(heading(name).concepts & {"predecessor", "successor"}) or folded(name) in _ARC_WORDS


def _minimum(headers: Sequence[str], highest: Heading) -> int | None:
    """The column in which "min" is the counterpart of "max" and does not stand for minutes."""
    mirrored = tuple("min" if concept == "high" else concept for concept in highest.sequence)
    having = {k: words for k, words in enumerate(map(heading, headers)) if words.says("min", besides=_TIME)}
    exact = [column for column, words in having.items() if words.sequence == mirrored]
    leading = [column for column, words in having.items() if words.sequence[0] == "min"]
    return next(iter(exact + leading), None)
