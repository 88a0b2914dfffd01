"""Assembly sequencing after Yee and Ventura (1999), on a made-up pen: net, 0-1 model, Lagrangian dual, balance.

Only the paper's first page was at hand, so the formulation is a reconstruction and none of these figures is theirs.
"""

from pathlib import Path

import alb_opt
from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.net import product_net
from alb_opt.assembly_plans.problem import Graph, SequenceProblem
from alb_opt.assembly_plans.solving.model import SequenceModel, StepModel
from alb_opt.core.budget import Budget
from alb_opt.mip.backends import solve_program

HANDLING, TOOL_CHANGES, CYCLE_TIME = 15, 2, 9


def main() -> None:
    pen = alb_opt.read_product(Path(__file__).resolve().parent.parent / "instances" / "pen.json")
    graph = Graph(pen)
    net = product_net(graph)
    print(f"{pen.name}: {len(net.places)} places, {len(net.transitions)} transitions, {pen.plan_count} plans")
    print("\nIncidence matrix, with the single parts first and the product last:")
    for name, row in zip(net.transitions, net.incidence_matrix(), strict=True):
        print(f"  {name:<14}", *(f"{entry or '.':>2}" for entry in row))

    limits = Limits.from_dict({"handling": HANDLING, "tool_changes": TOOL_CHANGES})
    problem = SequenceProblem.scale(graph, "time", limits)
    print(f"\nLimits: {limits}")
    for model in (StepModel(problem), SequenceModel(problem)):
        program = model.program
        outcome = solve_program(program, "cbc", Budget.start())
        size = f"{len(program.lower)} variables, {len(program.rows)} rows"
        least = float(outcome.objective * problem.cost.unit)
        print(f"  0-1 model by {model.stage_name}: {size}; {outcome.status}, {least}")

    options = {"max_handling": HANDLING, "max_tool_changes": TOOL_CHANGES}
    dual = alb_opt.sequence(pen, **options, method="lagrangian")
    multipliers = {name: round(float(value), 3) for name, value in dual.proof.certificate.multipliers.items()}
    print(f"  Lagrangian dual: from {dual.dual_values[0]} to {max(dual.dual_values):.3f} at {multipliers}")
    print(f"  {dual.verdict}\n  {alb_opt.verify(pen, dual).verdict}")

    best = alb_opt.sequence(pen, **options)
    print(f"\n{best}\n\nBalanced at a cycle time of {CYCLE_TIME}:")
    print(alb_opt.solve(best.to_line(), cycle_time=CYCLE_TIME))


if __name__ == "__main__":
    main()
