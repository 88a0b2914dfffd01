"""What calamine does not report, from a workbook's own XML: hidden and struck rows, and formulas without a result."""

import posixpath
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from xml.parsers import expat

from alb_opt.formats.tables.cells import NEVER_CALCULATED

Corner = tuple[int, int]
"""A row and a column, from 0."""
Attributes = Mapping[str, str]
_YES = ("1", "true")


@dataclass
class Markup:
    """Of one sheet."""

    hidden_rows: list[range] = field(default_factory=list)
    """By their numbers from 1. A row with a cell that is struck through counts too."""
    merged: list[tuple[Corner, Corner]] = field(default_factory=list)
    cells: dict[Corner, str] = field(default_factory=dict)
    """What stands for those that would read as blank or 0. A blank among the predecessors would pass unnoticed."""
    doubtful_zeros: list[Corner] = field(default_factory=list)
    """Formulas whose stored 0 may never have been calculated."""
    reach: Corner = (0, 0)


def markups_of(parts: Mapping[str, bytes]) -> dict[str, Markup]:
    """By sheet name. `parts` are the archive's files."""
    if "content.xml" in parts:
        return _Ods(parts["content.xml"]).sheets
    links = _elements(parts.get("xl/_rels/workbook.xml.rels", b""))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for _, link in links}
    book = _elements(parts.get("xl/workbook.xml", b""))
    recalculates = any(attributes.get("fullCalcOnLoad") in _YES for _, attributes in book)
    struck = _struck_styles(parts.get("xl/styles.xml", b""))
    return {
        sheet.get("name", ""): _Worksheet(parts.get(paths.get(sheet.get("id"), ""), b""), struck, recalculates).markup
        for name, sheet in book
        if name == "sheet"
    }


def _struck_styles(xml: bytes) -> set[str]:
    fonts: list[bool] = []
    styles: list[str | None] = []
    section = ""
    for name, attributes in _elements(xml):
        if name in ("fonts", "fills", "cellXfs", "cellStyles", "dxfs"):
            section = name
        elif (section, name) == ("fonts", "font"):
            fonts.append(False)
        elif (section, name) == ("fonts", "strike") and fonts:
            fonts[-1] = attributes.get("val", "1") in _YES
        elif (section, name) == ("cellXfs", "xf"):
            styles.append(attributes.get("fontId"))
    struck = {str(font) for font, is_struck in enumerate(fonts) if is_struck}
    return {str(style) for style, font in enumerate(styles) if font in struck}


def _elements(xml: bytes) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _parse(xml, lambda name, attributes: found.append((name, _unprefixed(attributes))))
    return found


def _unprefixed(attributes: Attributes) -> Attributes:
    return {key.rpartition(":")[2]: value for key, value in attributes.items()}


def _parse(
    xml: bytes, on_element: Callable[[str, Attributes], None], on_text: Callable[[str], None] | None = None
) -> None:
    """Elements lose their prefixes. A damaged file is left for calamine to report."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, attributes: on_element(name.rpartition(":")[2], attributes)
    parser.CharacterDataHandler = on_text
    with suppress(expat.ExpatError, ValueError, LookupError):
        parser.Parse(xml, True)


class _Worksheet:
    """openpyxl stores no result for a formula. XlsxWriter stores 0, and asks for a calculation on opening."""

    def __init__(self, xml: bytes, struck: set[str], recalculates: bool) -> None:
        self.markup = Markup()
        self._struck = struck
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._element = ""
        self._results: dict[Corner, str | None] = {}
        _parse(xml, self._take, self._take_text)
        zeros = [cell for cell, result in self._results.items() if result == "0" and recalculates]
        missing = [cell for cell, result in self._results.items() if result is None]
        if len(zeros) + len(missing) == len(self._results):
            missing, zeros = missing + zeros, []
        self.markup.cells, self.markup.doubtful_zeros = dict.fromkeys(missing, NEVER_CALCULATED), zeros

    def _take(self, name: str, attributes: Attributes) -> None:
        self._element = name
        if name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")[:4]
            self._cell = attributes
            places = (26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(reversed(letters)))
            self._column = sum(places) - 1 if letters else self._column + 1
        elif name in ("v", "is"):
            self.markup.reach = (max(self._row, self.markup.reach[0]), max(self._column, self.markup.reach[1]))
            if self._cell.get("s") in self._struck:
                self.markup.hidden_rows.append(range(self._row + 1, self._row + 2))
            if self._cell.get("t") in ("str", "inlineStr") and (self._row, self._column) in self._results:
                self._results[self._row, self._column] = ""  # An empty text is a result too.
        elif name == "f" and self._cell:
            self._results[self._row, self._column] = None
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _YES:
                self.markup.hidden_rows.append(range(self._row + 1, self._row + 2))
        elif name in ("extLst", "mergeCells", "pageMargins"):
            self._cell = {}

    def _take_text(self, text: str) -> None:
        if self._element == "v" and text.strip() and (self._row, self._column) in self._results:
            self._results[self._row, self._column] = text.strip()


class _Ods:
    """An ods file gives no addresses, so rows and cells are counted, with their repeats."""

    def __init__(self, xml: bytes) -> None:
        self.sheets: dict[str, Markup] = {}
        self._sheet = Markup()
        self._row = self._next_row = self._column = 0
        self._style = ""
        self._struck: set[str] = set()
        self._error: Corner | None = None
        _parse(xml, self._take, self._take_text)

    def _take(self, name: str, prefixed: Attributes) -> None:
        attributes = _unprefixed(prefixed)
        if name == "style":
            self._style = attributes.get("name", "")
        elif attributes.get("text-line-through-style", "none") != "none":
            self._struck.add(self._style)
        elif name == "table":
            self._sheet = self.sheets.setdefault(attributes.get("name", ""), Markup())
            self._next_row = 0
        elif name == "table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += int(attributes.get("number-rows-repeated", 1))
            if attributes.get("visibility") in ("collapse", "filter"):
                self._sheet.hidden_rows.append(range(self._row + 1, self._next_row + 1))
        elif name in ("table-cell", "covered-table-cell"):
            cell = (self._row, self._column)
            types = [value for key, value in prefixed.items() if key.endswith("value-type")]
            self._error = cell if "error" in types else None
            if types and attributes.get("style-name") in self._struck:
                self._sheet.hidden_rows.append(range(self._row + 1, self._row + 2))
            down, across = (int(attributes.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down > 0 or across > 0:
                self._sheet.merged.append((cell, (self._row + down, self._column + across)))
            self._column += int(attributes.get("number-columns-repeated", 1))

    def _take_text(self, text: str) -> None:
        if self._error and text.strip():
            self._sheet.cells[self._error] = text.strip()
