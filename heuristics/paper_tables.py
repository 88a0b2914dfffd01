"""The heuristic tables of Kılınççı's papers, recomputed on Scholl's lines beside the published figures.

python heuristics/paper_tables.py [BENCHMARKS]

BENCHMARKS holds scholl/, scholl-type1.csv and scholl-type2.csv; the default is $ALB_OPT_DATA/benchmarks.
"""

import argparse
import csv
import os
from collections import defaultdict
from functools import cache
from pathlib import Path
from statistics import fmean

import alb_opt
from alb_opt.balancing.heuristics.catalog import HEURISTICS

# Kılınççı, "Petri net-based algorithm for maximizing production rate in assembly lines", doi:10.17341/gazimmfd.514759.
# Mean excess in %, from its table 5; for FSb-2 from its table 6, which contradicts the 1.14 of table 5.
PUBLISHED = {
    "fsb": 2.01,
    "followers": 2.57,
    "followers-backward": 2.47,
    "followers-both": 2.29,
    "rpw": 2.57,
    "rpw-backward": 2.52,
    "rpw-both": 2.58,
    "time-latest": 2.74,
    "time-latest-backward": 3.28,
    "time-latest-both": 2.78,
    "time-slack": 2.79,
    "time-slack-backward": 3.25,
    "time-slack-both": 2.76,
    "time-slack-assignable": 2.63,
}
# Table 6: reachability forward, backward and from both ends, and FSb-2.
GRAPH_METHODS = ("reachability", "reachability-backward", "reachability-both", "fsb")
PUBLISHED_BY_GRAPH = {
    "BUXEY": (3.07, 2.92, 3.76, 2.62),
    "SAWYER30": (4.00, 4.39, 5.24, 4.44),
    "LUTZ1": (4.09, 2.93, 4.09, 1.99),
    "GUNTHER": (1.27, 2.99, 1.27, 3.14),
    "KILBRID": (2.19, 1.46, 1.91, 0.68),
    "TONGE70": (2.53, 3.41, 2.92, 1.63),
    "ARC83": (2.47, 2.57, 2.25, 2.36),
    "LUTZ2": (2.99, 4.44, 3.92, 3.17),
    "ARC111": (2.06, 4.61, 2.25, 1.19),
    "HAHN": (2.52, 2.08, 2.61, 0.81),
    "WARNECKE": (5.57, 5.90, 6.01, 3.84),
    "WEE-MAG": (1.56, 1.63, 1.57, 2.20),
}

read = cache(alb_opt.read)


def excesses(folder, table, method, given, best):
    """By graph, the method's excess in % over the best known value on each of the table's instances."""
    by_graph = defaultdict(list)
    for row in csv.DictReader((folder / table).read_text(encoding="utf-8").splitlines()):
        line = read(folder / "scholl" / f"{row['graph']}.IN2")
        result = alb_opt.solve(line, method=method, time_limit=60, **{given: int(row[given])})
        by_graph[row["graph"]].append(100 * (result.objective / int(row[best]) - 1))
    return by_graph


def summary(by_graph):
    values = [excess for graph in by_graph.values() for excess in graph]
    return f"{fmean(values):.2f}", f"{values.count(0)}/{len(values)}"


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_header(*cells):
    print_row(*cells)
    print("|---" + "|--:" * (len(cells) - 1) + "|")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(os.environ.get("ALB_OPT_DATA", ""), "benchmarks"))
    folder = parser.parse_args().folder
    if not (folder / "scholl").is_dir():
        parser.error(f"{folder} does not hold scholl/")

    print_header("method", "type 1, %", "optimal", "type 2, %", "best known", "published, %")
    type2 = {}
    for method in HEURISTICS:
        type1 = excesses(folder, "scholl-type1.csv", method, "cycle_time", "optimum")
        type2[method] = excesses(folder, "scholl-type2.csv", method, "stations", "upper")
        print_row(f"`{method}`", *summary(type1), *summary(type2[method]), PUBLISHED.get(method, ""))

    print("\nType 2 by graph, in %, with the published figure in brackets:\n")
    print_header("graph", *(f"`{method}`" for method in GRAPH_METHODS))
    for graph, figures in PUBLISHED_BY_GRAPH.items():
        pairs = zip(GRAPH_METHODS, figures, strict=True)
        print_row(graph, *(f"{fmean(type2[method][graph]):.2f} ({figure:.2f})" for method, figure in pairs))


if __name__ == "__main__":
    main()
