import io
import sys

import matplotlib
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import alb_opt
from alb_opt import InputError, Line, Task
from tests.support.drawn import solved, station_chart, texts

matplotlib.use("Agg")


def words(ax):
    return [text.get_text() for text in ax.texts]


def test_a_plot_says_what_the_svg_says():
    line, result = solved("bowman", cycle_time=20)
    ax = alb_opt.plot(line, result)
    pyplot.close(ax.figure)
    assert words(ax) == texts(station_chart(line, result.stations, 20))


@pytest.mark.parametrize(
    ("kind", "word"),
    [("stations", "$x^$"), ("precedence", "$x^$"), ("models", "$_$"), ("moves", "After"), ("convergence", "Stations")],
)
def test_each_kind_renders_on_given_axes_and_dollars_are_not_mathematics(kind, word):
    line = Line([Task("$x^$", model_times={"$_$": 4}, station=2), Task("b", 4, ["$x^$"], station=2)])
    ax = Figure().subplots()
    assert alb_opt.plot(*solved(line, cycle_time=5), kind, ax) is ax
    ax.figure.savefig(io.BytesIO())
    assert word in words(ax)


@pytest.mark.parametrize(("kind", "message"), [("pie", "one of stations, floor"), ("moves", "today's balance")])
def test_a_plot_that_cannot_be_made_is_refused(kind, message):
    with pytest.raises(InputError, match=message):
        alb_opt.plot(*solved("bowman", cycle_time=20), kind)


def test_without_matplotlib_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.delitem(sys.modules, "alb_opt.drawing.canvas", raising=False)
    with pytest.raises(ImportError, match="`plot` extra"):
        alb_opt.plot(*solved("bowman", cycle_time=20))
