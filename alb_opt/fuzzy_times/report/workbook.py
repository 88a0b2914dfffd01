"""The frontier and the alternatives as a workbook."""

from collections.abc import Mapping

from alb_opt.core.fuzzy_score import FuzzyScore
from alb_opt.core.line import Line
from alb_opt.fuzzy_times.result import FuzzyResult
from alb_opt.report.sheets import Book, Cell
from alb_opt.report.summary import facts, warnings_of

FOUR_DECIMALS = "0.0000"
FIGURES = ("E", "Mean α", "Variance")


def fuzzy_workbook(line: Line, result: FuzzyResult) -> bytes:
    book = Book()
    points = [
        (
            point.stations,
            float(point.alpha),
            float(point.upper_bound),
            *_figures(point.score),
            str(point.alpha),
            point.verdict,
        )
        for point in result.frontier
    ]
    book.table(
        "Frontier", [("Stations", "α", "Bound", *FIGURES, "Exact α", "Proof"), *points], ["", *[FOUR_DECIMALS] * 5]
    )
    ranks = [
        (rank, *_figures(score), score.figure("worst") or 0, "yes" if rank <= result.ranking.proved else "no")
        for rank, score in enumerate(result.alternatives, 1)
    ]
    book.table("Alternatives", [("Rank", *FIGURES, "Worst α", "Proved"), *ranks], ["", *[FOUR_DECIMALS] * 4])
    balances = {f"Alternative {rank}": score for rank, score in enumerate(result.alternatives, 1)}
    balances |= {f"Frontier {point.stations}": point.score for point in result.frontier}
    book.table("Stations", _station_rows(balances), ["", "", FOUR_DECIMALS])
    book.table("Assignments", _assignment_rows(line, balances))
    verdicts = [("At α = 0", result.verdict), ("Alternatives", result.ranking_verdict)]
    warnings = [("", text) for text in warnings_of(line, result)]
    book.table("About", [("Fact", "Value"), *verdicts, *warnings, *facts(line, result)])
    return book.close()


def _figures(score: FuzzyScore) -> tuple[float, float, float]:
    return score.efficiency or 0, score.mean_alpha or 0, score.variance or 0


def _station_rows(balances: Mapping[str, FuzzyScore]) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["Balance", "Station", "α", "Load at α = 0", "At its own α", "At α = 1"]]
    for name, score in balances.items():
        rows.extend(
            [name, number, float(station.alpha or 0), station.low, station.load, station.high]
            for number, station in enumerate(score.stations, 1)
        )
    return rows


def _assignment_rows(line: Line, balances: Mapping[str, FuzzyScore]) -> list[list[Cell]]:
    """Each task's station in each balance."""
    numbers = [
        {task: number for number, tasks in enumerate(score.balance, 1) for task in tasks} for score in balances.values()
    ]
    rows: list[list[Cell]] = [["Task", "Name", *balances]]
    rows.extend([task.id, task.name, *(station_of[task.id] for station_of in numbers)] for task in line.tasks)
    return rows
