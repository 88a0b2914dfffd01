"""A worker can tend only a few kinds of machine, and the plant owns only so many of each."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from alb_opt.core.columns import Column
from alb_opt.core.constraints import Constraint, LabelLimit, Part, SameStation, Wording, WorkerBudget
from alb_opt.core.errors import InputError
from alb_opt.core.options import Option
from alb_opt.core.phrases import in_prose, task_named
from alb_opt.core.sizes import MAX_TASKS
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

NEEDS = Column(
    "equipment",
    "labels",
    label="Equipment",
    help="The kinds of machine or tool that the task needs. They bind once there is a limit on equipment.",
    words="""equipments machine machines machinetype machinename machineused mc mctype typeofmachine tool tools tooling
        toolsused toolsrequired equipmentused equipmentrequired equipmentneeded machinetool machineequipment
        toolsequipment equipmenttools makine makina makinetipi makineturu ekipman takim alet maquina maquinas
        tipodemaquina equipamento equipamentos ferramenta ferramentas equipo equipos herramienta herramientas
        equipement outil outils outillage maschine maschinen maschinentyp werkzeug werkzeuge betriebsmittel macchina
        attrezzatura mesin jenismesin alat peralatan 설비 장비 공구 기계 设备 設備 机器 機器 工具""",
    header_may_add="task id counter name",
    blank_words="manual manuel manuell hand byhand handwork helper el elle mano main 手工 수작업",
    in_fingerprint=False,
    binds_under=lambda question: question.equipment_per_station is not None or bool(question.equipment),
)
PER_STATION = Option(
    "equipment_per_station",
    "whole",
    help="A worker tends at most N kinds of equipment.",
    noun="the number of kinds of equipment",
    least=1,
    most=MAX_TASKS,
    label="Kinds of equipment for a worker, at most",
    placeholder="any number",
    applies_with="equipment",
    folded=True,
)
OWNED = Option(
    "equipment",
    "whole",
    per_name=True,
    help="At most COUNT workers hold that kind of equipment.",
    noun="the number of machines",
    metavar="COUNT",
    most=MAX_TASKS,
    label="Machines owned",
    placeholder="any number",
    applies_with="equipment",
    folded=True,
)


def _validate(line: "Line", question: "Question") -> None:
    if question.equipment_per_station is None and not question.equipment:
        return
    kinds = sorted({kind for task in line.tasks for kind in task.equipment})
    if not kinds:
        raise InputError("there is a limit on equipment, but no task has any; name the column as equipment")
    for kind in question.equipment:
        if kind not in kinds:
            raise InputError(f"no task needs the equipment {kind!r}; the line has {in_prose(list(map(repr, kinds)))}")
    _refuse_uncountable_extra_workers(line, question)


def _refuse_uncountable_extra_workers(line: "Line", question: "Question") -> None:
    """At a given cycle time, a shared task takes over half of it. So no two meet, and their extra workers add up.

    Otherwise the machines that they need would depend on the balance.
    """
    if question.type == "1" and question.most_copies == 1 and not question.every_model:
        return
    for task in question.extra_workers_by_task(line):
        for kind in line.by_id[task].equipment:
            if kind in question.equipment:
                raise InputError(
                    f"extra workers on task {task_named(line, task)} combine with a count of the equipment {kind!r} "
                    "only at a given cycle time, on single stations, and where not every model must fit; "
                    "use parallel stations alone, whose machines are counted"
                )


def _kinds_for_a_worker(line: "Line", most: int) -> Constraint:
    def sentences(parts: Sequence[Part]) -> Iterator[str]:
        tasks = [line.tasks[index] for (index,) in parts]
        needs = in_prose([f"{task_named(line, task.id)} needs {' + '.join(task.equipment)}" for task in tasks])
        yield f"a worker tends at most {most} kind{'s' * (most != 1)} of equipment, and {needs}"

    kinds = {index: frozenset(task.equipment) for index, task in enumerate(line.tasks) if task.equipment}
    return LabelLimit(kinds, most, wording=Wording("equipment_per_station", "limits on equipment", sentences))


def _constraints(line: "Line", question: "Question") -> Iterator[Constraint]:
    def sentences(kind: str, taken: int, parts: Sequence[Part]) -> Iterator[str]:
        users = in_prose([task_named(line, line.tasks[index].id) for (index,) in parts])
        extra = f", and for {taken} extra worker{'s' * (taken != 1)} on long tasks" if taken else ""
        yield f"the line has {question.equipment[kind]} of the equipment {kind!r}, which is needed for {users}{extra}"

    if question.equipment_per_station is not None:
        yield _kinds_for_a_worker(line, question.equipment_per_station)
    extra_workers = question.extra_workers_by_task(line) if question.equipment else {}
    for kind, owned in question.equipment.items():
        users = tuple(index for index, task in enumerate(line.tasks) if kind in task.equipment)
        taken = sum(extra_workers.get(line.tasks[index].id, 0) for index in users)
        left = max(0, owned - taken)
        wording = Wording("equipment", "counts of machines", partial(sentences, kind, taken))
        if left == 1 and question.most_copies == 1:
            # One machine makes its tasks a group, which every engine keeps.
            yield SameStation((users,), wording=wording)
        elif left < len(users) * question.most_copies:
            yield WorkerBudget(frozenset(users), left, wording=wording)


RULE = Rule("equipment", columns=(NEEDS,), options=(PER_STATION, OWNED), validate=_validate, constraints=_constraints)
