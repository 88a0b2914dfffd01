"""Explaining limits that no sequence meets: the least value that each could take."""

from dataclasses import replace

from alb_opt.assembly_plans.incumbent import SequenceIncumbent
from alb_opt.assembly_plans.limits import Limits, in_words
from alb_opt.assembly_plans.problem import Graph, SequenceProblem, tool_changes
from alb_opt.assembly_plans.result import Least
from alb_opt.assembly_plans.solving.methods import auto
from alb_opt.assembly_plans.solving.ordering import order_by_tool
from alb_opt.assembly_plans.tables import Tables
from alb_opt.core.budget import Budget
from alb_opt.core.exact import shown

Finding = tuple[int | float | None, bool]
"""The least value found, and whether it is proved to be the least."""

# These runs leave no certificate, so rough prices will do.
_DUAL_STEPS = 15


def least_limits(graph: Graph, limits: Limits, budget: Budget) -> dict[str, Least]:
    found = {}
    for position, name in enumerate(limits.in_force):
        share = budget.part(budget.remaining / (len(limits.in_force) - position))
        others = replace(limits, **{name: None})
        alone = _least(graph, name, Limits(), share.part(share.remaining / 2) if others.in_force else share)
        with_others = _least(graph, name, others, share) if others.in_force else alone
        known = [value for value, _ in (alone, with_others) if value is not None]
        found[name] = Least(min(known), with_others[0], alone[1] and with_others[1])
    return found


def explain(limits: Limits, least: dict[str, Least]) -> str:
    sentences = []
    for name, limit in limits.in_force.items():
        entry = least[name]
        needs = f"{'the least possible' if entry.proved else 'the least found in time'} is {shown(entry.alone, 8)}"
        if entry.with_others is None:
            needs += f", and no value {'is' if entry.proved else 'was'} enough under the other limits"
        elif entry.with_others != entry.alone:
            needs += f", or {shown(entry.with_others, 8)} under the other limits"
        sentences.append(f"the limit on {in_words(name)} is {shown(limit, 8)} and {needs}")
    return "; ".join(sentences)


def _least(graph: Graph, name: str, others: Limits, budget: Budget) -> Finding:
    """Without other limits, there is a value even if the budget is spent."""
    if others.in_force and budget.spent:
        return None, False
    if name == "tool_changes":
        return _fewest_changes(graph, others, budget)
    incumbent = _solved(graph, name, others, budget)
    return None if incumbent.plan is None else incumbent.in_user_units(incumbent.cutoff), incumbent.settled()


def _fewest_changes(graph: Graph, others: Limits, budget: Budget) -> Finding:
    fewest = None
    while fewest != 0:
        incumbent = _solved(graph, None, replace(others, tool_changes=fewest and fewest - 1), budget)
        if incumbent.plan is None:
            return fewest, incumbent.settled()
        fewest = min(tool_changes(graph.tools, plan) for plan in (incumbent.plan, order_by_tool(graph, incumbent.plan)))
    return 0, True


def _solved(graph: Graph, minimize: str | None, limits: Limits, budget: Budget) -> SequenceIncumbent:
    incumbent = SequenceIncumbent(SequenceProblem.scale(graph, minimize, limits))
    auto(Tables(incumbent.problem), incumbent, budget, _DUAL_STEPS)
    return incumbent
