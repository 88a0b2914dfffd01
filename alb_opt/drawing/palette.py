"""The colours of every chart, page and workbook. No meaning rests on colour alone."""

INK = "#1b2733"
MUTED = "#5b6875"
FAINT = "#9aa5b1"
GRID = "#e2e7ec"
WASH = "#f4f6f8"
PAPER = "#ffffff"
ALERT = "#b8330c"
"""Kept for what is wrong, such as an overload."""
ALERT_WASH = "#fbe9e2"

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#6b5ca5", "#8c6d31", "#5b6875")
"""For lines and bars. The first five are Okabe and Ito's, which colour-blind readers tell apart."""
BLUE, ORANGE = SERIES[:2]

FILLS = ("#8fbce6", "#f0e09a", "#72ccb2", "#ffbcc9", "#b3e5fc", "#c9d65f", "#c5b8e8", "#f5b48f")
"""For areas that carry dark text; after Paul Tol's light scheme."""


def series_colour(index: int) -> str:
    return SERIES[index % len(SERIES)]


def station_colour(number: int) -> str:
    """The colour that a station, counted from 1, has everywhere."""
    return FILLS[(number - 1) % len(FILLS)]


def blend(start: str, end: str, share: float) -> str:
    """The colour `share` of the way from `start` to `end`."""
    channels = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(one + (other - one) * share) for one, other in channels).hex()
