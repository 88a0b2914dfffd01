"""A problem as a list of separate demands, so that any of them can be dropped or put into words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem, Rules
from alb_opt.core.question import Question
from alb_opt.core.timing import timing
from alb_opt.models.choices import enough_stations

Kind = Literal["arc", "time", "zone", "member", "apart", "allowed", "home", "stations"]
_MOST_NAMED = 8
_MOST_OF_A_KIND = 10


class Clause(NamedTuple):
    kind: Kind
    tasks: tuple[int, ...] = ()


def clauses_of(problem: Problem) -> list[Clause]:
    """What users can least change comes first, so that it is the first to be dropped from an explanation."""
    rules = problem.rules
    timed = range(problem.size) if problem.cycle is not None else ()
    return [
        *(Clause("time", (task,)) for task in timed if any(row[task] for row in problem.rows)),
        *(Clause("arc", arc) for arc in problem.precedence.arcs),
        *(Clause("home", (task,)) for task in rules.homes if rules.max_moves is not None),
        *(Clause("zone", (task,)) for task in rules.zones),
        *(Clause("member", (task,)) for group in rules.groups for task in group),
        *(Clause("apart", pair) for pair in rules.apart),
        *(Clause("allowed", (task,)) for task in rules.allowed),
        *([Clause("stations")] if problem.station_range else []),
    ]


def keeping(problem: Problem, clauses: Sequence[Clause]) -> Problem:
    """The problem with these clauses alone. It has a balance if the original has; its objective means nothing."""
    named = sorted({task for clause in clauses for task in clause.tasks}) or [0]
    index = {task: position for position, task in enumerate(named)}
    rules = problem.rules

    def tasks_with(kind: Kind) -> list[int]:
        return [clause.tasks[0] for clause in clauses if clause.kind == kind]

    def pairs(kind: Kind) -> list[tuple[int, int]]:
        return [(index[clause.tasks[0]], index[clause.tasks[1]]) for clause in clauses if clause.kind == kind]

    predecessors: list[list[int]] = [[] for _ in named]
    for before, after in pairs("arc"):
        predecessors[after].append(before)
    timed, members = set(tasks_with("time")), set(tasks_with("member"))
    groups = (tuple(index[task] for task in group if task in members) for group in rules.groups)
    relaxed = replace(
        problem,
        ids=tuple(problem.ids[task] for task in named),
        rows=tuple(tuple(row[task] * (task in timed) for task in named) for row in problem.rows),
        model_rows=(),
        precedence=Precedence(predecessors),
        rules=Rules(
            zones={index[task]: rules.zones[task] for task in tasks_with("zone")},
            groups=tuple(group for group in groups if len(group) > 1),
            apart=tuple(pairs("apart")),
            allowed={index[task]: rules.allowed[task] for task in tasks_with("allowed")},
            homes={index[task]: rules.homes[task] for task in tasks_with("home")},
            max_moves=rules.max_moves,
        ),
    )
    if problem.station_range is None:
        return relaxed
    return relaxed.on_stations(problem.station_range[1] if Clause("stations") in clauses else enough_stations(relaxed))


def sentences(line: Line, question: Question, clauses: Sequence[Clause]) -> tuple[str, ...]:
    """One sentence a rule, the user's own rules first. A long list of one kind is cut short with a count."""
    said: list[str] = []
    for kind, what in _KINDS.items():
        chosen = [clause.tasks for clause in clauses if clause.kind == kind]
        of_kind = list(_say(line, question, kind, chosen)) if chosen else []
        if len(of_kind) > _MOST_OF_A_KIND + 1:
            of_kind[_MOST_OF_A_KIND:] = [f"{len(of_kind) - _MOST_OF_A_KIND:,} more {what} must hold"]
        said += of_kind
    return tuple(said)


_KINDS: dict[Kind, str] = {
    "member": "groups",
    "zone": "zones",
    "apart": "separations",
    "allowed": "lists of allowed stations",
    "home": "limits on moves",
    "arc": "precedences",
    "time": "cycle times",
    "stations": "station counts",
}


def _say(line: Line, question: Question, kind: Kind, chosen: list[tuple[int, ...]]) -> Iterator[str]:
    entries = [[line.tasks[task] for task in tasks] for tasks in chosen]
    tasks = [task for entry in entries for task in entry]
    match kind:
        case "member":
            for group in dict.fromkeys(task.group for task in tasks):
                members = _listed([repr(task.id) for task in tasks if task.group == group])
                yield f"group {group!r} keeps {members} in one station"
        case "zone":
            for task in tasks:
                yield f"task {task.id!r} must be in zone {_listed([repr(zone) for zone in task.zones], 'or')}"
        case "apart":
            yield from (f"tasks {one.id!r} and {other.id!r} must be apart" for one, other in entries)
        case "allowed":
            for task in tasks:
                yield f"task {task.id!r} must be at station {_listed(list(map(str, task.allowed_stations)), 'or')}"
        case "home":
            homes = _listed([f"{task.id!r} at station {task.station}" for task in tasks])
            yield f"at most {question.max_moves} of these may move: {homes}"
        case "arc":
            yield from (f"task {before.id!r} precedes {after.id!r}" for before, after in entries)
        case "time":
            yield _cycle_sentence(line, question, [task.id for task in tasks])
        case "stations":
            assert question.station_range is not None
            most = question.station_range[1]
            yield f"the line has at most {most} station{'s' * (most != 1)}"


def _cycle_sentence(line: Line, question: Question, ids: Sequence[str]) -> str:
    assert question.cycle_time is not None
    model, times = max(timing(line, question).binding.items(), key=lambda entry: sum(entry[1][task] for task in ids))
    takes = _listed([f"{task!r} takes {shown(times[task])}" for task in ids])
    scope = "" if model is None else f" for every model; on model {model!r}"
    return f"the cycle time is {shown(question.cycle_time)}{scope or ', and'} {takes}"


def _listed(words: Sequence[str], last: str = "and") -> str:
    if len(words) > _MOST_NAMED + 1:
        words = [*words[:_MOST_NAMED], f"{len(words) - _MOST_NAMED:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]
