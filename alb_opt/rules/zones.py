"""A station works in one zone of the product, and takes only tasks that can be done there."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import CommonLabel, Constraint, Part, Wording
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

ZONE = Column(
    "zone",
    "label",
    label="Zone",
    help="Where on the product the task is done, such as left. A station works in one zone. Blank is anywhere.",
    words="zone zones bolge bolgesi zona zonas 구역 区域 區域",
    header_may_add="task id name",
    offered=True,
    plural="zones",
    any_is_blank=True,
)
NEAR_ZONE = Column(
    "near_zone",
    "labels",
    label="Other zones",
    help="Other zones in which the task may be done too.",
    words="near nearby adjacent yakin komsu vizinha voisine proche nachbar cercana vecina dekat 인접 相邻",
    header_may_add="zone",
    attribute="near_zones",
    spelt_like="zone",
)


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        for (index,) in parts:
            task = line.tasks[index]
            yield f"task {task_named(line, task.id)} must be in zone {in_prose(list(map(repr, task.zones)), 'or')}"

    zones = {index: frozenset(task.zones) for index, task in enumerate(line.tasks) if task.zones}
    yield CommonLabel(zones, wording=Wording("zone", "zones", sentences))


RULE = Rule("zones", columns=(ZONE, NEAR_ZONE), constraints=_constraints)
