"""The step-indexed form of the sequencing model, which counts tool changes one by one."""

from alb_opt.core.sequencing.problem import Plan
from alb_opt.models.sequence import SequenceModel
from alb_opt.models.solvers.program import Variable


class StepModel(SequenceModel):
    """The plain form, in which a stage is one step and each change has a variable. It is larger and slower."""

    stage_name = "step"

    def hint(self, plan: Plan) -> dict[Variable, int]:
        values = super().hint(plan)
        if self.problem.changes is not None:
            tools = [tool for tool, _ in self._staged(plan)]
            values.update({change: int(tools[step] != tools[step - 1]) for step, change in self.changes.items()})
        return values

    def _stage_count(self) -> int:
        return 1 if self.problem.changes is None else self.problem.graph.most_steps

    def _staged(self, plan: Plan) -> list[tuple[int, Plan]]:
        tools = self.problem.tools
        if self.problem.changes is None:
            return super()._staged(plan)
        return [*((tools[op], (op,)) for op in plan), *[(tools[plan[-1]], ())] * (len(self.stages) - len(plan))]

    def _limit_changes(self) -> None:
        """A plan whose operations join many inputs needs fewer steps; an idle step keeps its tool."""
        program = self.program
        for step in self.stages:
            program.at_most({x: 1 for (_, stage), x in self.fires.items() if stage == step}, 1, "step")
        self.changes = changes = {step: program.binary("change") for step in self.stages[1:]}
        for step, change in changes.items():
            for tool in range(self.problem.tool_count):
                program.at_most({self.uses[tool, step]: 1, self.uses[tool, step - 1]: -1, change: -1}, 0, "change")
        program.at_most(dict.fromkeys(changes.values(), 1), self.problem.runs - 1, "tool_changes")
