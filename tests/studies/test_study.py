from alb_opt.studies.runs import Record
from alb_opt.studies.study import conclude


def test_the_bound_is_the_best_of_any_run_and_a_balance_below_it_is_never_scored():
    lines = {
        "open": [Record("valid", 11), Record("valid", 12, 10)],
        "closed by the user": [Record("valid", 10), Record("valid", 12, 10)],
        "no time at all": [Record("valid", 0), Record("valid", 0, 0)],
        "contradiction": [Record("valid", 9), Record("valid", 12, 10)],
        "no bound": [Record("valid", 9), Record("crashed", message="killed")],
    }
    study = conclude(["mine"], lines.items(), {}, complete=True)
    assert [(score.excess, score.proved) for score in study.scores] == [(0.1, False), (0, True), (0, True)]
    assert list(study.skipped) == ["contradiction", "no bound"]
