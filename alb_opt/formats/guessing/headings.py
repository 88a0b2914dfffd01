"""What one header says: "İşlem Süresi (dk)", "durationSec" and "Vorgangsdauer" all come apart into known words."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache

from alb_opt.core.units import UNIT_WORDS
from alb_opt.formats.guessing.vocabulary import CONCEPTS, TERMS, WHOLE_HEADERS
from alb_opt.formats.patterns import pattern
from alb_opt.formats.tables.cells import folded
from alb_opt.rules import COLUMNS

UNITS = frozenset({"min", *(f"in {unit}" for unit in UNIT_WORDS)})
_RULES = frozenset(column.name for column in COLUMNS)
_LONGEST_HEADER = 100
_LONGEST_PHRASE = 3
_SHORT_PARTS = frozenset({"id", "no", "nr", "op", "min", "max", "sec", "avg", "std"})
_CAMEL_HUMP = pattern(r"(?<=[a-z]{2})(?=[A-Z])")
_WORD = pattern(r"\d+|[^\W\d_\u2e80-\ud7af]+|[\u2e80-\ud7af]+(?<=\w)|#")
# The same for plain text. Without those ranges it compiles far sooner.
_ASCII_WORD = pattern(r"\d+|[A-Za-z]+|#")
_MODEL_COLUMN = pattern(r"time\s*:\s*(\S.*)", re.IGNORECASE | re.DOTALL)
_PER_PIECE = pattern(r"/ ?\w+")
_WORD_BREAK = pattern(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)|(?=/)|(?<=/)")
_PUNCTUATION = pattern(r"[^\w/×]|_")
_BRACKETS = pattern(r"[(\[（][^()\[\]（）]*[)\]）]")


@dataclass(frozen=True)
class Heading:
    sequence: tuple[str, ...] = ()
    """The concepts of its known words, in order."""
    rest: str = ""
    """Its other words, as written."""
    model: str = ""
    """The MODEL of ``time:MODEL``."""

    @property
    def concepts(self) -> frozenset[str]:
        return frozenset(self.sequence)

    @property
    def unit(self) -> str | None:
        units = [concept for concept in self.sequence if concept in UNITS]
        return units[-1].removeprefix("in ") if units else None

    @property
    def is_timed(self) -> bool:
        return bool(self.unit or self.concepts & {"time", "sam"})

    def says(self, *needed: str, besides: str = "") -> bool:
        """Whether it has the needed concepts, and no other word than those `besides`, where "units" means any."""
        allowed = {*needed, *besides.split(), *(UNITS if "units" in besides else ())}
        return not self.rest and set(needed) <= self.concepts <= allowed


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    if column := _MODEL_COLUMN.fullmatch(text):
        return Heading(("time",), model=column[1])
    if len(text) > _LONGEST_HEADER:
        return Heading(rest=text)
    bare = _BRACKETS.sub(" ", text)
    remarks = [_parsed(_PER_PIECE.sub("", remark)) for remark in _BRACKETS.findall(text)]
    whole = WHOLE_HEADERS.get(re.sub("[_ ./°]", "", folded(bare)))
    main = Heading((whole,)) if whole else _parsed(bare)
    if len(bare.strip()) == 1 and bare.isascii() and not whole:
        main = Heading(rest=bare.strip())  # A product called S, not seconds.
    # A remark in brackets is only an explanation, except beside a time, where it may name the model.
    timed = "time" in main.concepts or not main.sequence
    kept = [remark for remark in remarks if timed or remark.concepts <= UNITS]
    rest = " ".join(part.rest for part in (main, *(kept if timed else ())) if part.rest)
    return Heading(tuple(concept for part in (main, *kept) for concept in part.sequence), rest)


def without_unit(text: str) -> str:
    return _BRACKETS.sub(lambda remark: "" if _parsed(remark[0]).unit else remark[0], text).strip() or text


def model_name(header: str) -> str:
    """ "Time (X1)" and "time_X1" are for the model X1, but "Model A" and "Standard (s)" are called so."""
    name, words = without_unit(header), heading(header)
    if words.rest and words.concepts & {"time", "sam", "cycle"} and not words.concepts & _RULES:
        return words.rest
    return " ".join(word for word in name.split() if not heading(word).says("time")) or name


def _parsed(text: str) -> Heading:
    spaced = _CAMEL_HUMP.sub(" ", _spelt_out(text))
    written = list((_ASCII_WORD if spaced.isascii() else _WORD).finditer(spaced))
    words = [folded(word[0]) for word in written]
    sequence: list[str] = []
    rest, rest_end = "", 0
    start = 0
    while start < len(words):
        for end in range(min(len(words), start + _LONGEST_PHRASE), start, -1):
            if concept := CONCEPTS.get("".join(words[start:end])):
                sequence.append(concept)
                start = end
                break
        else:
            parts = ("counter",) if words[start] == "#" else _compound(words[start])
            sequence += parts or ()
            if not parts:
                rest += " " * (written[start].start() > rest_end) + written[start][0]
                rest_end = written[start].end()
            start += 1
    return Heading(tuple(concept for concept in sequence if concept != "filler"), rest.strip())


def _spelt_out(text: str) -> str:
    """Accents joined to their letters, and the numero sign spelt out."""
    return re.sub(r"\b[Nn]\.?[°º]|№", " no ", unicodedata.normalize("NFC", text))


@lru_cache(maxsize=4096)
def _compound(word: str) -> tuple[str, ...] | None:
    """The concepts of a word that is made wholly of known ones, as in German, Korean and Chinese."""
    if not word:
        return ()
    for end in range(len(word), 0, -1):
        part = word[:end]
        if part in CONCEPTS and (end > 3 or part in _SHORT_PARTS or not part.isascii()):
            for remainder in (word[end:], word[end:].removeprefix("s")):
                if (others := _compound(remainder)) is not None:
                    return (CONCEPTS[part], *others)
    return None


@lru_cache(maxsize=16384)
def has_term(text: str, *terms: str) -> bool:
    """Whether the text holds a word for any of the terms."""
    return any(_without(_plain(text), term) != _plain(text) for term in terms)


@lru_cache(maxsize=4096)
def is_made_of(text: str, *terms: str) -> bool:
    """Whether it has such a term and no strange word: "Walk (s)" and "Hand work" are parts, "Hand mixer" is not."""
    if not has_term(text, *terms):
        return False
    rest = _plain(text)
    for term in (*terms, "qualifier"):
        while (shorter := _without(rest, term)) != rest:
            rest = shorter
    return heading(f"({' '.join(rest.replace('/', ' ').split())})").rest in ("", "s")


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    """Its words with a space on both sides of each."""
    if len(text) > _LONGEST_HEADER:
        return ""
    words = _PUNCTUATION.sub(" ", folded(_WORD_BREAK.sub(" ", text))).split()
    return f" {' '.join(words)} "


def _without(plain: str, term: str) -> str:
    """The text without the first word for the term."""
    for word, longest_piece in _words(term):
        # Most words are ruled out by a plain search, and compiling a pattern for each would slow the start.
        if longest_piece not in plain:
            continue
        expression = word.replace("_", " ?").replace("*", r"\w*")
        # Chinese and Korean put no spaces between words.
        shorter, found = re.subn(f"(?<= ){expression}(?= )" if word.isascii() else expression, "", plain, count=1)
        if found:
            return shorter
    return plain


@cache
def _words(term: str) -> list[tuple[str, str]]:
    return [(word, max(word.replace("*", "_").split("_"), key=len)) for word in TERMS[term].split()]
