"""A known line, written as a sheet in many ways, comes back as it is or is asked about. It never comes back changed."""

import random
from dataclasses import dataclass, field
from fractions import Fraction

from alb_opt import InputError
from alb_opt.formats.reader import usual_time
from alb_opt.formats.reading import read_bytes
from tests.support.tables import arcs_of, csv_of

WORDS = ["Fit", "Seal", "Mount", "Cycle test", "Load", "Total check", "Finish", "Pack", "Weigh", "Rate plate", "Mix"]
FIGURES = ["OEE", "TT", "Output/8h", "Line speed", "Target@100%"]
UNKNOWN = ["Lisä", "Czas 2", "Xy", "Kiểm", "Col7"]


@dataclass
class Written:
    """Columns by header, with rows to put around the tasks and among them."""

    times: list
    arcs: list
    columns: dict = field(default_factory=dict)
    above: list = field(default_factory=list)
    below: list = field(default_factory=list)
    among: dict = field(default_factory=dict)


def drawn(rng):
    size = rng.randint(4, 14)
    times = [rng.randint(3, 59) for _ in range(size)]
    arcs = {(rng.randint(1, later - 1), later) for later in range(2, size + 1) for _ in range(rng.randint(0, 2))}
    return Written(times, sorted(arcs | {(1, 2)}))


def write_tasks(sheet, rng):
    count = range(1, len(sheet.times) + 1)
    names = [f"{rng.choice(WORDS)} {'abcdefghijklmnop'[k]}x" for k in count]
    ids = rng.choice([[*map(str, count)], [f"OP{10 * k}" for k in count], [chr(64 + k) for k in count], names])
    sheet.columns[rng.choice(["Task", "No", "Op", "Görev"] if ids != names else ["Operation", "Name"])] = ids
    if ids != names and rng.random() < 0.5:
        sheet.columns["Description"] = names
    join = rng.choice([", ", "; ", " + ", *([" ", "-", " and "] if ids != names else [])]).join
    if rng.random() < 0.7:
        cells = [join(ids[a - 1] for a, b in sheet.arcs if b == k) or rng.choice(["", "-"]) for k in count]
        sheet.columns[rng.choice(["Predecessors", "Vorgänger", "Edeltäjät"])] = cells
    else:
        sheet.columns["Successors"] = [join(ids[b - 1] for a, b in sheet.arcs if a == k) for k in count]


def write_times(sheet, rng):
    times, time = sheet.times, rng.choice(["Time", "Time (s)", "Dauer", "Kesto"])
    shares = [rng.randint(1, each - 1) for each in times]
    rest = [each - share for each, share in zip(times, shares, strict=True)]
    counts = [rng.choice([k for k in (1, 2, 3, 5) if each % k == 0]) for each in times]
    sheet.columns |= rng.choice(
        [
            {time: times},
            {time: [f"{each // 60}:{each % 60:02}" for each in times]},
            {time: rest, rng.choice(["Walk time", "Setup", "Torque time", "Finish", *UNKNOWN]): shares},
            {"VA": rest, rng.choice(["NVA", *UNKNOWN]): shares},
            {"Manual time": times, rng.choice(["Auto time", "Machine time"]): [3 * each + 7 for each in shares]},
            {"Obs 1": [each - 1 for each in times], "Obs 2": [each + 1 for each in times]},
            {"Sedan": [each - 2 for each in times], "Coupe": [each + 2 for each in times]},
            {
                time: [a // b for a, b in zip(times, counts, strict=True)],
                rng.choice(["Qty", "x", "Stückzahl", "Crew size", *UNKNOWN]): counts,
            },
            {
                time: [a * b for a, b in zip(times, counts, strict=True)],
                rng.choice(["Pieces", "Bundle size", *UNKNOWN]): counts,
            },
        ]
    )


def write_extras(sheet, rng):
    size, total = len(sheet.times), sum(sheet.times)
    extras = {
        "Cost": [rng.randint(1, 90) for _ in range(size)],
        "Cumulative": [sum(sheet.times[: k + 1]) for k in range(size)],
        "Remarks": [rng.choice(["", "check torque"]) for _ in range(size)],
        "Safety": [rng.choice(["", "x"]) for _ in range(size)],
        "Pcs/h": [round(3600 / each) for each in sheet.times],
        "Huomio": [rng.randint(2, 90) for _ in range(size)],
    }
    sheet.columns |= {header: cells for header, cells in extras.items() if rng.random() < 0.2}
    sheet.above = [row for row in (["Line 2 study"], ["Date", "2024-05-01"], ["Lot size", 50]) if rng.random() < 0.3]
    sheet.among = {rng.randrange(1, size): [heading] for heading in ("FRONT", "Rear parts") if rng.random() < 0.2}
    sheet.below = [["Checked by:"]] if rng.random() < 0.3 else []
    plain = [k for k, cells in enumerate(sheet.columns.values()) if cells == sheet.times]
    if plain and rng.random() < 0.5:
        sheet.below.insert(0, [rng.choice(["Total", "Yhteensä", "Cycle time"]), *[""] * (plain[0] - 1), total])
    if plain and rng.random() < 0.3:
        sheet.below += [[], [rng.choice(FIGURES), *[""] * (plain[0] - 1), rng.randint(60, 99)]]


def written(seed):
    rng = random.Random(seed)
    sheet = drawn(rng)
    for write in (write_tasks, write_times, write_extras):
        write(sheet, rng)
    rows = [*sheet.above, list(sheet.columns)]
    for place, row in enumerate(zip(*sheet.columns.values(), strict=True)):
        rows += [*([sheet.among[place]] if place in sheet.among else []), row]
    return sheet, csv_of([*rows, *sheet.below], rng.choice(",;\t"))


def outcome(seed):
    sheet, data = written(seed)
    try:
        line = read_bytes(data, "line.csv")
    except InputError as error:
        return "asked" if error.questions else f"refused: {error}"
    is_right = [usual_time(task) for task in line.tasks] == [*map(Fraction, sheet.times)] and arcs_of(
        line
    ) == sheet.arcs
    return "right" if is_right and line.cycle_time is None else "misread"


def test_a_line_comes_back_as_it_is_or_is_asked_about():
    outcomes = {seed: outcome(seed) for seed in range(400)}
    assert {seed: found for seed, found in outcomes.items() if found not in ("right", "asked")} == {}
    assert [*outcomes.values()].count("right") > 40


def test_that_would_notice_a_reader_that_went_on_with_its_guess(monkeypatch):
    monkeypatch.setattr("alb_opt.formats.reader.Reader.questions", lambda *_: [])
    assert "misread" in map(outcome, range(40))
