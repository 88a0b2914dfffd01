"""A worker has only so much of something other than time: floor space, weight to lift, an ergonomic score."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import Capacity, Constraint, Part, Wording
from alb_opt.core.errors import InputError
from alb_opt.core.exact import check_common_denominator, shown
from alb_opt.core.options import Option
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

USES = Column(
    "uses",
    "numbers",
    label="Uses",
    help="How much of something the task uses, such as uses:space. It binds once that has a limit.",
    in_fingerprint=False,
    binds_under=lambda question: bool(question.limit),
)
LIMIT = Option(
    "limit",
    "number",
    per_name=True,
    help="Each worker's tasks add up to at most V in the column uses:NAME.",
    noun="the limit",
    metavar="V",
    label="Limit for each worker",
    applies_with="uses:",
)


def _validate(line: "Line", question: "Question") -> None:
    for name in question.limit:
        if not any(name in task.uses for task in line.tasks):
            known = sorted({f"uses:{known}" for task in line.tasks for known in task.uses})
            hint = f"; the line has {in_prose(known)}" if known else ""
            raise InputError(f"there is a limit on {name!r}, but no column uses:{name}{hint}")
        check_common_denominator((task.uses.get(name) for task in line.tasks), f"the amounts of {name!r}")


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(name: str, parts: Sequence[Part]) -> Iterator[str]:
        tasks = [line.tasks[index] for (index,) in parts]
        amounts = in_prose([f"{task_named(line, task.id)} uses {shown(task.uses[name])}" for task in tasks])
        yield f"the limit on {name!r} is {shown(question.limit[name])}, and {amounts}"

    for name, limit in question.limit.items():
        amounts = {index: task.uses[name] for index, task in enumerate(line.tasks) if name in task.uses}
        yield Capacity.scaled(amounts, limit, wording=Wording("limit", "limits", partial(sentences, name)))


RULE = Rule("limits", columns=(USES,), options=(LIMIT,), validate=_validate, constraints=_constraints)
