"""A problem as a list of separate demands, so that any of them can be dropped or put into words."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from alb_opt.balancing.models.choices import enough_stations
from alb_opt.balancing.screening import time_basis
from alb_opt.core.constraints import Constraint, Constraints, MoveBudget, Part, SameStation, Wording
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.phrases import cycle_time_name, in_prose, task_named
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem
from alb_opt.core.question import Question
from alb_opt.core.timing import timing

Kind = Literal["arc", "time", "stations"] | Constraint
_MOST_OF_A_KIND = 10


class Clause(NamedTuple):
    """An arc, a task's time, the station count, or one part of a constraint."""

    kind: Kind
    tasks: Part = ()


def clauses_of(problem: Problem) -> list[Clause]:
    """What users can least change comes first, so that it is the first to be dropped from an explanation."""
    timed = range(problem.size) if problem.cycle is not None else ()
    # A conflict over moves names tasks all along the line, so a conflict without them is the plainer one.
    constraints = sorted(problem.constraints, key=lambda constraint: not isinstance(constraint, MoveBudget))
    return [
        *(Clause("time", (task,)) for task in timed if any(row[task] for row in problem.least_rows)),
        *(Clause("arc", arc) for arc in problem.precedence.arcs),
        *(Clause(constraint, part) for constraint in constraints for part in constraint.parts()),
        *([Clause("stations")] if problem.station_range else []),
    ]


def keeping(problem: Problem, clauses: Sequence[Clause]) -> Problem:
    """The problem with these clauses alone. It has a balance if the original has; its objective means nothing."""
    parts = _parts_by_kind(clauses)
    predecessors: list[list[int]] = [[] for _ in range(problem.size)]
    for before, after in parts.get("arc", ()):
        predecessors[after].append(before)
    timed = {task for (task,) in parts.get("time", ())}
    relaxed = replace(
        problem,
        least_rows=tuple(
            tuple(time if task in timed else 0 for task, time in enumerate(row)) for row in problem.least_rows
        ),
        model_rows=(),
        precedence=Precedence(predecessors),
        constraints=Constraints(kind.keeping(kept) for kind, kept in parts.items() if isinstance(kind, Constraint)),
    )
    named = sorted({task for clause in clauses for task in clause.tasks}) or [0]
    relaxed = relaxed.of_blocks([[task] for task in named])
    if problem.station_range is None:
        return relaxed
    if "stations" in parts:
        return relaxed.on_stations(problem.station_range[1])
    return replace(relaxed, layout=replace(relaxed.layout, most_stations=None)).on_stations(enough_stations(relaxed))


def sentences(line: Line, question: Question, clauses: Sequence[Clause]) -> tuple[str, ...]:
    """One sentence a rule, the user's own rules first. A long list of one kind is cut short with a count."""
    parts = _parts_by_kind(clauses)
    constraints = [kind for kind in parts if isinstance(kind, Constraint)]
    # Groups lead, since they say why the tasks of the other sentences meet at all. Moves come last.
    constraints.sort(key=lambda kind: (not isinstance(kind, SameStation), isinstance(kind, MoveBudget)))
    wordings: dict[Kind, Wording] = {constraint: constraint.wording for constraint in constraints}
    wordings.update(_basic_wordings(line, question))
    said: list[str] = []
    for kind, wording in wordings.items():
        of_kind = list(wording.sentences(parts[kind])) if kind in parts else []
        if len(of_kind) > _MOST_OF_A_KIND + 1:
            of_kind[_MOST_OF_A_KIND:] = [f"{len(of_kind) - _MOST_OF_A_KIND:,} more {wording.plural} must hold"]
        said += of_kind
    return tuple(said)


def _parts_by_kind(clauses: Sequence[Clause]) -> dict[Kind, list[Part]]:
    parts: dict[Kind, list[Part]] = {}
    for clause in clauses:
        parts.setdefault(clause.kind, []).append(clause.tasks)
    return parts


def _basic_wordings(line: Line, question: Question) -> dict[Kind, Wording]:
    ids = [task.id for task in line.tasks]

    def arcs(parts: Sequence[Part]) -> list[str]:
        return [f"task {task_named(line, ids[one])} precedes {task_named(line, ids[other])}" for one, other in parts]

    def times(parts: Sequence[Part]) -> list[str]:
        return [_cycle_sentence(line, question, [ids[task] for (task,) in parts])]

    def stations(_: Sequence[Part]) -> list[str]:
        assert question.station_range is not None
        most = question.station_range[1]
        limit = f"{most} {question.counted.removesuffix('s' if most == 1 else '')}"
        if question.counted == "workers" and question.stations is not None:
            limit += f" on {question.stations} station{'s' * (question.stations != 1)}"
        return [f"the line has at most {limit}"]

    return {
        "arc": Wording("predecessors", "precedences", arcs),
        "time": Wording("cycle_time", "cycle times", times),
        "stations": Wording("stations", "station counts", stations),
    }


def _cycle_sentence(line: Line, question: Question, ids: Sequence[str]) -> str:
    assert question.cycle_time is not None
    model, times = max(timing(line, question).binding.items(), key=lambda entry: sum(entry[1][task] for task in ids))
    unit = f" {line.time_unit}" if line.time_unit else ""
    takes = in_prose([f"{task_named(line, task)} takes {shown(times[task])}{unit}" for task in ids])
    scope = "" if model is None else " for every model"
    limit = f"the {cycle_time_name(question)} is {shown(question.cycle_time)}{unit}{scope}"
    return f"{limit}, and{time_basis(line, model)} {takes}"
