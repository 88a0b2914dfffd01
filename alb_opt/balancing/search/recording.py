"""Writing down a search that has ended with no balance, so that the checker can replay it."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from alb_opt.balancing.bounds.closed_form import halves, thirds, threshold
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.kernel.arrays import Array
from alb_opt.balancing.search.kernel.fitting import MOST_LABELS, fits_in_words
from alb_opt.balancing.search.prices import Basis, PriceTable
from alb_opt.balancing.search.tree_search import TreeSearch
from alb_opt.checking.rules import LOAD_RULES
from alb_opt.core.constraints import Capacity
from alb_opt.core.exact import lossless
from alb_opt.core.recording import (
    LONGEST_LINE,
    MOST_CARRIED_MARKINGS,
    MOST_COLUMNS,
    MOST_STATIONS,
    MOST_TASKS,
    Recorded,
    json_line,
    packed,
)

_BATCH = 1 << 16


class Column(NamedTuple):
    prices: Sequence[int]
    limit: int
    basis: Basis


def record_search(
    context: SearchContext, search: TreeSearch, cycle: int, backward: bool, order: Array, table: PriceTable
) -> None:
    """`order` lists the problem's tasks as the search numbers them."""
    recording = context.incumbent.recording
    assert recording is not None
    if not recording.for_file and search.markings > MOST_CARRIED_MARKINGS:
        return
    prices, limits = table.snapshot(np.arange(len(order)))
    columns = [Column(*entry) for entry in zip(prices.T.tolist(), limits.tolist(), table.bases, strict=False)]
    # The search has its tails from these. The checker works out its own, from all the columns.
    for times, model in zip(context.problem.least_rows, context.problem.row_models, strict=True):
        pricings = (form(times, cycle) for form in (halves, thirds, threshold))
        columns += [Column(p.prices, p.worth, Basis(model, divisor=p.divisor)) for p in pricings]
    _record(context, search.stations, cycle, backward, order.tolist(), columns, *search.reached())


def record_misfit(context: SearchContext, cycle: int | None) -> None:
    """Some task, or group, can stand nowhere at this cycle, or with None at any. The empty marking shows that."""
    _record_start(context, context.enough_stations, context.total_time if cycle is None else cycle)


def record_overuse(context: SearchContext) -> None:
    """Where the tasks use more of some limit than all the stations have. The search would not see that for long."""
    problem = context.problem
    if problem.station_range is None:
        return
    stations = problem.station_range[1]
    if any(sum(row.weights.values()) > stations * row.limit for row in problem.constraints.of_kind(Capacity)):
        _record_start(context, stations, context.total_time)


def obstacle(context: SearchContext) -> str | None:
    """Why no search of this problem can be written down."""
    if context.divisor > 1:
        return "the times have too many digits; round them to get one"
    if not fits_in_words(context.problem.constraints):
        return f"the search takes up to {MOST_LABELS} zones or kinds of equipment, and uses of up to about 17 digits"
    if context.incumbent.problem.size > MOST_TASKS or context.enough_stations > MOST_STATIONS:
        return f"proofs are for lines of up to {MOST_TASKS:,} tasks and {MOST_STATIONS:,} stations"
    if unknown := [rule for rule in _rules(context) if rule not in (*LOAD_RULES, "allowed_stations")]:
        return f"the checker of proofs does not know the rule {unknown[0]!r}"
    return None


def _rules(context: SearchContext) -> list[str]:
    return sorted({constraint.wording.rule for constraint in context.incumbent.problem.constraints})


def _record_start(context: SearchContext, stations: int, cycle: int) -> None:
    """A refutation in which the empty marking is already overdue."""
    empty = np.zeros((1, (context.problem.size + 63) // 64), np.int64)
    _record(context, stations, cycle, False, context.problem.precedence.order, [], empty, np.zeros(1, np.int64))


def _record(
    context: SearchContext,
    stations: int,
    cycle: int,
    backward: bool,
    order: Sequence[int],
    columns: Sequence[Column],
    markings: Array,
    levels: Array,
) -> None:
    recording, whole = context.incumbent.recording, context.incumbent.problem
    assert recording is not None
    reach = math.inf if stations >= context.enough_stations else stations
    length = math.inf if cycle >= context.total_time else cycle
    if recording.implies(reach, length):
        return
    distinct = {(tuple(column.prices), column.limit): column for column in columns if any(column.prices)}
    if cause := obstacle(context):
        recording.obstacle = cause
        return
    id_of = dict(zip(context.merged.merged_into, whole.ids, strict=True))
    # A marking with no station left is overdue, or it is the balance that made the search aim lower.
    listed = np.flatnonzero(levels < stations)
    record = {
        "stations": stations,
        "cycle_time": lossless(cycle * whole.unit),
        "backward": backward,
        "keeps": _rules(context),
        "order": [id_of[task] for task in order],
        "columns": [_column_record(column, order) for column in distinct.values()],
        "markings": len(listed),
    }
    if len(head := json_line(record)) > LONGEST_LINE or len(distinct) > MOST_COLUMNS:
        recording.obstacle = "it would need more columns of prices than the format has room for"
        return
    data = packed(chain([head], _changes(markings, levels, listed, len(order))))
    recording.add(Recorded(reach, length, len(listed), data))


def _column_record(column: Column, order: Sequence[int]) -> dict[str, Any]:
    model, keeps, divisor = column.basis.model, list(column.basis.keeps), column.basis.divisor
    prices = [column.prices[task] for task in order]
    return {"prices": prices, "limit": column.limit, "model": model, "keeps": keeps, "divisor": divisor}


def _changes(markings: Array, levels: Array, listed: Array, tasks: int) -> Iterator[bytes]:
    """Each row is the exclusive or with the one before. Neighbours in the tree differ in few tasks."""
    width = (tasks + 7) // 8
    previous = np.zeros((1, width + 2), np.uint8)
    for first in range(0, len(listed), _BATCH):
        nodes = listed[first : first + _BATCH]
        sets = markings[nodes].astype("<i8").view(np.uint8)[:, :width]
        sets[:, -1] &= 0xFF >> -tasks % 8
        rows = np.hstack((sets, levels[nodes, None].astype("<u2").view(np.uint8)))
        yield (rows ^ np.vstack((previous, rows[:-1]))).tobytes()
        previous = rows[-1:]
