"""The 0-1 model of assembly sequencing, from the incidence matrix of the product's net."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise

from alb_opt.assembly_plans.net import product_net
from alb_opt.assembly_plans.problem import Plan, SequenceProblem
from alb_opt.core.budget import Budget
from alb_opt.mip.program import Program, Values, Variable, require_room

Openings = Mapping[int, Sequence[int]]
"""The stages in which each operation may fire. One that is missing may not."""


class SequenceModel:
    """x_jk says that operation j fires in stage k, and the marking after a stage is M_k = M_k−1 + Aᵀx_k ≥ 0.

    With no limit on tool changes there is one stage, which leaves the state equation M0 + Aᵀx = Mf. With a limit T
    a stage is one of T + 1 runs: any number of operations with one tool. The net has no cycles, so a stage whose
    marking is not negative can be fired, smaller subassemblies first.
    """

    stage_name = "run"

    def __init__(
        self, problem: SequenceProblem, openings: Openings | None = None, budget: Budget | None = None
    ) -> None:
        self.problem = problem
        self.stages = range(self._stage_count())
        if openings is None:
            openings = dict.fromkeys(range(len(problem.tools)), self.stages)
        if budget:
            require_room(6 * sum(map(len, openings.values())), budget)
        self.net = product_net(problem.graph)
        self.program = program = Program(budget)
        self.fires = {
            (operation, stage): program.binary("x", self._note(operation, stage))
            for operation, stages in openings.items()
            for stage in stages
        }
        self.tokens: dict[tuple[int, int], Variable] = {}
        self.uses: dict[tuple[int, int], Variable] = {}
        self._state_equation()
        for name, measure, limit in problem.score_limits:
            program.at_most(self._summed(measure.values), limit, name)
        if problem.changes is not None:
            self._one_tool_a_stage()
            self._limit_changes()
        program.minimise(self._summed(problem.cost.values))

    def plan(self, values: Values) -> Plan:
        fired = sorted((stage, operation) for (operation, stage), x in self.fires.items() if values[x])
        return tuple(operation for _, operation in fired)

    def hint(self, plan: Plan) -> dict[Variable, int]:
        """The solution that stands for a sequence within the limits."""
        values: dict[Variable, int] = {}
        marking = self.net.initial
        for stage, (tool, operations) in enumerate(self._staged(plan)):
            for operation in operations:
                values[self.fires[operation, stage]] = 1
                marking = self.net.fire(marking, operation)
            if self.uses:
                values[self.uses[tool, stage]] = 1
            held = [(place, stage) for place, token in enumerate(marking) if token]
            values.update({self.tokens[key]: 1 for key in held if key in self.tokens})
        return values

    def _stage_count(self) -> int:
        return self.problem.runs

    def _staged(self, plan: Plan) -> list[tuple[int, Plan]]:
        runs = [(tool, tuple(run)) for tool, run in groupby(plan, self.problem.tools.__getitem__)]
        while len(runs) < len(self.stages):
            runs.insert(0, (0 if runs[0][0] else 1, ()))
        return runs

    def _note(self, operation: int, stage: int) -> str:
        return self.net.transitions[operation] + (f", {self.stage_name} {stage + 1}" if len(self.stages) > 1 else "")

    def _summed(self, values: Sequence[int]) -> dict[Variable, int]:
        return {x: values[operation] for (operation, _), x in self.fires.items()}

    def _state_equation(self) -> None:
        """A single part only ever loses its token and the product only gains one, so each needs just one row."""
        net = self.net
        flows: dict[int, dict[int, dict[Variable, int]]] = defaultdict(lambda: defaultdict(dict))
        for (operation, stage), x in self.fires.items():
            for place, change in net.incidence[operation].items():
                flows[place][0 if net.initial[place] or net.final[place] else stage][x] = change
        for place, (initial, final) in enumerate(zip(net.initial, net.final, strict=True)):
            stages = sorted(flows[place]) or [0] * (initial or final)
            carried: dict[Variable, int] = {}
            for stage in stages:
                terms = flows[place][stage] | carried
                if stage != stages[-1]:
                    token = self.tokens[place, stage] = self.program.binary("m")
                    terms[token], carried = -1, {token: 1}
                self.program.equal(terms, final - initial, "state")

    def _one_tool_a_stage(self) -> None:
        """Operations that make, or take, the same subassembly exclude each other, so they share a row."""
        problem, program = self.problem, self.program
        tools = range(problem.tool_count)
        for stage in self.stages:
            self.uses.update({(tool, stage): program.binary("tool") for tool in tools})
            program.equal({self.uses[tool, stage]: 1 for tool in tools}, 1, "tool")
        rivals: dict[tuple[int, int, int], dict[Variable, int]] = defaultdict(dict)
        for (operation, stage), x in self.fires.items():
            parts = [place for place in self.net.inputs[operation] if self.net.initial[place]]
            for place in (*parts, *self.net.outputs[operation]):
                rivals[place, problem.tools[operation], stage][x] = 1
        for (_, tool, stage), terms in rivals.items():
            program.at_most(terms | {self.uses[tool, stage]: -1}, 0, "needs_tool")

    def _limit_changes(self) -> None:
        """The number of runs is the limit. Runs may be empty, so neighbours can always be given different tools."""
        for stage, following in pairwise(self.stages):
            for tool in range(self.problem.tool_count):
                self.program.at_most({self.uses[tool, stage]: 1, self.uses[tool, following]: 1}, 1, "change")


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
