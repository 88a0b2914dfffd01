"""A task may stand only at certain stations. With one, it is pinned there."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import AllowedStations, Constraint, Part, Wording
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.core.station_labels import label_of
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

ALLOWED_STATIONS = Column(
    "allowed_stations",
    "stations",
    label="Only at stations",
    help="The stations that can do the task, such as 1-3; 5. One number fixes it there.",
    words="""allowed permitted fixed eligible izinli sabit permitidas permitidos autorises erlaubte zulassige diizinkan
        허용 允许""",
    header_may_add="station task",
    offered=True,
    plural="fixed stations",
)


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        for (index,) in parts:
            task = line.tasks[index]
            labels = [label_of(line.station_labels, number) for number in task.allowed_stations]
            yield f"task {task_named(line, task.id)} must be at station {in_prose(labels, 'or')}"

    stations = {
        index: frozenset(station - 1 for station in task.allowed_stations)
        for index, task in enumerate(line.tasks)
        if task.allowed_stations
    }
    yield AllowedStations(stations, wording=Wording("allowed_stations", "lists of allowed stations", sentences))


RULE = Rule("allowed_stations", columns=(ALLOWED_STATIONS,), constraints=_constraints)
