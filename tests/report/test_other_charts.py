from alb_opt import Line, Progress, Task
from alb_opt.drawing.palette import ALERT
from alb_opt.report.charts.convergence_chart import convergence_chart
from tests.support.drawn import model_chart, texts


def mixed_line(size):
    return Line(Task(task, model_times={"A": 4, "B": 12 if task == 1 else 8}) for task in range(size))


def test_a_model_that_runs_over_is_marked_although_the_mean_fits():
    svg = model_chart(mixed_line(3), [["0"], ["1"], ["2"]], 10)
    assert "<title>Station 2 · B · load 12 · 2 over</title>" in svg
    assert [text for text in texts(svg) if text.startswith("+")] == ["+2"]
    assert ALERT not in model_chart(mixed_line(3), [["0"], ["1"], ["2"]], 12)


def test_many_stations_get_a_panel_per_model_with_the_overloaded_one_first():
    words = texts(model_chart(mixed_line(60), [[str(task)] for task in range(60)], 10))
    summaries = ["B", "over the takt at 1 of 60 stations", "A", "fits at every station"]
    assert [text for text in words if text in summaries] == summaries


def test_convergence_names_each_change_once():
    history = [Progress(0, None, 4, "bound"), Progress(0.02, 7, 4, "rpw"), Progress(3, 5, 4, "search")]
    svg = convergence_chart(history, 10, "Stations")
    assert svg.count("<title>") == 3
    assert "<title>Best balance 5 after 3 s (search)</title>" in svg
    assert {"1 ms", "1 s", "Stations"} <= set(texts(svg))


def test_an_empty_history_is_said_in_words():
    assert texts(convergence_chart([])) == ["No balance or bound was recorded."]


def test_a_poor_first_balance_does_not_flatten_the_rest():
    history = [Progress(0.01 * step, value, 100, "rpw") for step, value in enumerate((900, 110, 104, 101), 1)]
    words = texts(convergence_chart(history))
    assert "The first balance, 900, is off the scale" in words
    assert "110" in words, "the axis spans the later balances alone"
