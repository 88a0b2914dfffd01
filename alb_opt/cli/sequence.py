"""alb-opt sequence, and what `verify` and `export` need for a product."""

from dataclasses import dataclass
from typing import Annotated

import typer

import alb_opt
from alb_opt.assembly_plans.product import Product
from alb_opt.assembly_plans.reading import read_product
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.assembly_plans.step import Step
from alb_opt.cli import terminal
from alb_opt.cli.options import Json, Limits, flag, locate
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.running import interruptible, live_progress
from alb_opt.cli.table import print_table
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.phrases import counted

_MODEL_FORMATS = ("lp", "mps", "pnml")
_FORMATS = ("json", "csv", "html", "svg", *_MODEL_FORMATS)
_PANEL = "Sequencing a product"


@dataclass(frozen=True)
class SequenceQuestion:
    """`vars(question)` are keywords of `sequence`."""

    minimize: Annotated[str, flag("--minimize", "time|cost", "What to minimize; by default time.", _PANEL)] = "time"
    max_handling: Annotated[
        str | None, flag("--max-handling", "H", "The most that handling scores may add up to.", _PANEL)
    ] = None
    max_joining: Annotated[
        str | None, flag("--max-joining", "J", "The most that joining scores may add up to.", _PANEL)
    ] = None
    max_tool_changes: Annotated[
        str | None,
        flag("--max-tool-changes", "T", "The most tool changes. 'none' lifts any limit of the file.", _PANEL),
    ] = None

    def exported(self, product: Product, format: str) -> bytes:
        from alb_opt.assembly_plans.exporting import export_product

        asked = {"handling": self.max_handling, "joining": self.max_joining, "tool_changes": self.max_tool_changes}
        return export_product(product, format, minimize=self.minimize, limits=product.limits.overridden(asked))


def read_product_file(file: str) -> Product:
    path = locate(file)
    if path.lower().endswith((".csv", ".tsv", ".xlsx", ".xls", ".ods", ".alb", ".in2")):
        raise InputError("a product is a JSON file of parts and operations, such as example:pen; this is not one", file)
    return read_product(path)


def sequence(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A product in JSON, or example:pen.", show_default=False)],
    question: SequenceQuestion,
    limits: Limits,
    method: Annotated[str, flag("--method", "NAME", "auto (the default), cbc, cp-sat, search or lagrangian.")] = "auto",
    keep_order: Annotated[
        bool, flag("--keep-order", None, "In the task table (.csv), make each step follow the one before it.")
    ] = False,
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(_FORMATS)] = None,
    force: Force = False,
) -> None:
    """Choose the order in which a product's parts go together, with a proved bound."""
    check_outputs(outputs, _FORMATS, [locate(file)], force)
    product = read_product_file(file)
    try:
        product.check_objective(question.minimize)
    except InputError as error:
        raise error.located(file) from None
    with interruptible() as stop, live_progress(stop) as progress:
        result = alb_opt.sequence(product, **vars(question), **limits, method=method, progress=progress, stop=stop)

    def render(format: str) -> bytes:
        from alb_opt.assembly_plans.report.outputs import render_sequence

        if format in _MODEL_FORMATS:
            return question.exported(product, format)
        return render_sequence(product, result, format, keep_order=keep_order)

    terminal.notes(result.notes)
    written = write_outputs(outputs, render, force) or not result.steps
    deliver(result, lambda: _print(product, result), as_json=as_json, found=bool(result.steps), all_written=written)


def _joins(step: Step) -> str:
    return f"{step.name}: {step.joins}" if step.name else step.joins


def _print(product: Product, result: SequenceResult) -> None:
    terminal.say(
        f"{product.name}: {len(product.parts)} parts, {len(product.usable):,} operations, "
        f"{result.plan_count:,} plans. Limits: {result.limits}."
    )
    if result.steps:
        measures = [
            name for name in ("time", "cost", "handling", "joining") if result.totals[name] or name == result.minimize
        ]
        rows = [
            [
                str(number),
                step.operation,
                step.tool or "",
                *(shown(getattr(step, name)) for name in measures),
                _joins(step),
            ]
            for number, step in enumerate(result.steps, 1)
        ]
        totals = [shown(result.totals[name] or 0) for name in measures]
        rows.append(["", "total", counted(int(result.totals["tool_changes"] or 0), "change"), *totals, ""])
        terminal.say()
        print_table(["step", "operation", "tool", *measures, "joins"], rows, f"><<{'>' * len(measures)}<")
    terminal.say()
    terminal.say(result.verdict, {"optimal": "green", "feasible": "yellow"}.get(result.status, "red"), bold=True)
