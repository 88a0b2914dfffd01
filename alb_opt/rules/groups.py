"""Tasks with the same group label share a station."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import Constraint, Part, SameStation, Wording
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

GROUP = Column(
    "group",
    "label",
    label="Group",
    help="Tasks with the same label here share a station.",
    words="group groups together grup grubu grupo groupe gruppe kelompok 그룹 分组 组",
    header_may_add="task id",
    offered=True,
    plural="groups",
)


def _members(line: "Line", indices: Iterable[int]) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for index in indices:
        if (group := line.tasks[index].group) is not None:
            members.setdefault(group, []).append(index)
    return members


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        for group, indices in _members(line, (index for (index,) in parts)).items():
            ids = [task_named(line, line.tasks[index].id) for index in indices]
            yield f"group {group!r} keeps {in_prose(ids)} in one station"

    groups = _members(line, range(len(line.tasks))).values()
    yield SameStation(tuple(map(tuple, groups)), wording=Wording("group", "groups", sentences))


RULE = Rule("groups", columns=(GROUP,), constraints=_constraints)
