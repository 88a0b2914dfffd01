"""Two tasks may not share a station."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import ConflictingPairs, Constraint, Part, Wording
from alb_opt.core.phrases import task_named
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

APART = Column(
    "apart",
    "tasks",
    label="Apart from",
    help="The ids of tasks that may not share a station with this one.",
    words="apart incompatible incompatibles notwith ayri incompativel incompativeis getrennt terpisah 분리 互斥",
    header_may_add="task from",
    offered=True,
    plural="tasks kept apart",
    relation="is kept apart from",
    mutual=True,
)


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        for one, other in parts:
            first, second = (task_named(line, line.tasks[index].id) for index in (one, other))
            yield f"tasks {first} and {second} must be apart"

    index = {task.id: position for position, task in enumerate(line.tasks)}
    listed = [(index[task.id], index[other]) for task in line.tasks for other in task.apart]
    pairs = sorted({(min(pair), max(pair)) for pair in listed})
    yield ConflictingPairs(tuple(pairs), wording=Wording("apart", "separations", sentences))


RULE = Rule("apart", columns=(APART,), constraints=_constraints)
