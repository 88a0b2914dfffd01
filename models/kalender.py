"""The wiring harness of Kalender, Yılmaz and Türkbey (2008): 24 tasks known only as ranges, at a cycle time of 53.

Solves the α-parameterised Patterson–Albracht model at a few levels, scores the paper's pick, and finds the better
balance that it missed.
"""

from pathlib import Path

import alb_opt

CYCLE_TIME = 53  # 430 minutes a day for 8 units, rounded down.
PAPERS_PICK = [[1, 2, 3, 5], [4, *range(6, 19)], [19, 20], [21, 22, 23, 24]]


def show(title: str, score: alb_opt.FuzzyScore) -> None:
    print(f"\n{title}: {score}")
    for station in score.stations:
        print(f"  {station.low:>5} to {station.high:<5}  alpha {float(station.alpha):.4f}  {' '.join(station.tasks)}")


def main() -> None:
    line = alb_opt.read(Path(__file__).resolve().parent.parent / "instances" / "kalender.csv")
    for alpha in ("0", "15/16", "0.94", "1"):
        result = alb_opt.solve(line, cycle_time=CYCLE_TIME, alpha=alpha, method="cp-sat")
        print(f"alpha {alpha:>5}: {result.objective} stations, {result.status}")

    pick = [[str(task) for task in tasks] for tasks in PAPERS_PICK]
    show("The paper's pick", alb_opt.check(line, pick, cycle_time=CYCLE_TIME, alpha=0).fuzzy)

    picture = alb_opt.fuzzy(line, cycle_time=CYCLE_TIME, best=2)
    print(f"\n{picture.ranking_verdict} The paper lists 178.")
    for rank, score in enumerate(picture.alternatives, 1):
        show(f"Alternative {rank}", score)

    print()
    for point in picture.frontier:
        print(f"{point.stations} stations: alpha {float(point.alpha)} ({point.verdict})")


if __name__ == "__main__":
    main()
