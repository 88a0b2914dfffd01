import pytest

from alb_opt import Station
from alb_opt.cli import terminal
from alb_opt.cli.stations import load_bar, print_stations

TASKS = tuple(f"task-{number}" for number in range(40))
MIXED = [
    Station(TASKS, 9, {"Load": 12, "compact": 6, "convertible": 9}, {"Load": 2}, workers=2, zone="rear"),
    Station((), 0, {"Load": 0, "compact": 0, "convertible": 0}),
]


@pytest.mark.parametrize("width", [40, 60, 80, 120])
def test_the_table_fits_the_terminal_and_loses_nothing(capsys, monkeypatch, width):
    monkeypatch.setattr(terminal, "width", lambda: width)
    print_stations(MIXED, 10)
    table, _ = capsys.readouterr().out.split("(+x)")
    assert max(map(len, table.splitlines())) < width
    assert {*TASKS, "rear", "convertible", "Workers"} <= set(table.split()) and "(+2)" in table


def test_ids_cannot_steer_the_terminal(capsys):
    print_stations([Station(("[red]x[/red]", "\x1b[2J", "two\nlines", "two words"), 1)], 1)
    assert capsys.readouterr().out.endswith("[red]x[/red], \\x1b[2J, two\\nlines, two words\n")


@pytest.mark.parametrize(
    ("load", "cycle_time", "bar"),
    [(5, 10, "██··"), (9.99, 10, "███·"), (10, 10, "████"), (11, 10, "███!"), (0, 0, "····")],
)
def test_a_bar_is_full_only_when_the_station_is(load, cycle_time, bar):
    assert load_bar(load, cycle_time, 4) == bar
