"""On a two-sided line, a task may be tied to the worker on the left or on the right of the product."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import Constraint, FixedPlace, Part, Wording
from alb_opt.core.notes import warning
from alb_opt.core.phrases import task_named
from alb_opt.core.work import SIDES
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

SIDE = Column(
    "side",
    "choice",
    label="Side",
    help="On a two-sided line: L or R for the worker who must do the task. E or blank is either.",
    words="sides direction directions taraf tarafi yon yonu lado lados cote cotes seite sisi 방향 좌우 侧 側 方位 左右",
    # No initials but the English: E is "either" here, but "left" beside a Portuguese D.
    choices={
        "L": "left lh sol esquerda esquerdo gauche links izquierda izquierdo kiri 좌 좌측 왼쪽 左 左侧 左側 左边",
        "R": """right rh sağ sag direita direito droite droit rechts derecha derecho kanan 우 우측 오른쪽
            右 右侧 右側 右边""",
        "": """E either any L/R R/L herhangi farketmez qualquer indiferente indifférent indifferent beliebig egal
            cualquiera indistinto bebas 무관 任意 均可""",
    },
    in_fingerprint=False,
    binds_under=lambda question: question.shape == "two-sided",
)


def unused_sides(line: "Line", question: "Question") -> list[str]:
    if question.shape == "two-sided" or not any(task.side for task in line.tasks):
        return []
    return [warning("the tasks' sides were not used, since the layout is not two-sided")]


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        for (index,) in parts:
            task = line.tasks[index]
            yield f"task {task_named(line, task.id)} must be on the {'left' if task.side == 'L' else 'right'}"

    if question.shape == "two-sided":
        sides = {index: frozenset({SIDES.index(task.side)}) for index, task in enumerate(line.tasks) if task.side}
        yield FixedPlace(sides, len(SIDES), wording=Wording("side", "sides", sentences))


RULE = Rule("sides", columns=(SIDE,), constraints=_constraints)
