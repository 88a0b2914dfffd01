"""alb-opt export"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any

import typer

from alb_opt.assembly_plans.reading import is_product_file
from alb_opt.cli import terminal
from alb_opt.cli.command import BAD_INPUT, refuse_flags
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import File, Stations, Takt, flag, locate, question_options
from alb_opt.cli.outputs import Force, check_outputs, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.sequence import SequenceQuestion, read_product_file
from alb_opt.core.advice import unused_input
from alb_opt.core.asked import under_its_rules
from alb_opt.core.errors import InputError
from alb_opt.core.files import format_of
from alb_opt.core.line import Line
from alb_opt.core.notes import warning
from alb_opt.core.question import ask
from alb_opt.formats.alb import columns_not_in_alb
from alb_opt.formats.pnml import to_pnml
from alb_opt.formats.writing import render_line
from alb_opt.petri.line_net import line_net
from alb_opt.rules import OPTIONS
from alb_opt.rules.shapes import MINIMIZE

MODEL_FORMATS = ("lp", "mps")
FORMATS = (*MODEL_FORMATS, "pnml", "alb", "csv", "json")
_MINIMIZE_HELP = (
    "For a product, time (the default) or cost. For a line with --parallel, workers (the default) or stations."
)


@dataclass(frozen=True)
class _ProductOrLineQuestion(SequenceQuestion):
    """A product and a line share this flag."""

    minimize: Annotated[str, flag("--minimize", "WHAT", _MINIMIZE_HELP, "Times and rules")] = SequenceQuestion.minimize


def export(
    file: File,
    outputs: Annotated[list[str], output_flag(FORMATS)],
    takt: Takt,
    rules: Annotated[Keywords, rule_flags("export")],
    reader: Reader,
    product_question: _ProductOrLineQuestion,
    stations: Stations = None,
    force: Force = False,
) -> None:
    """Write a line or a product as a 0-1 model or a Petri net, or a line in another format."""
    check_outputs(outputs, FORMATS, reader.inputs(file), force)
    render: Callable[[str], bytes]
    if is_product_file(locate(file)):
        from alb_opt.assembly_plans.exporting import PRODUCT_EXPORTS

        check_outputs(outputs, PRODUCT_EXPORTS, force=force)
        refuse_flags("is for a line, and this is a product", takt, reader, stations=stations, **rules)
        render = partial(product_question.exported, read_product_file(file))
    else:
        if product_question.minimize == "cost":
            raise InputError("--minimize cost is for a product, and this is a line; a line takes workers or stations")
        if product_question.minimize != SequenceQuestion.minimize:
            rules = {**rules, MINIMIZE.name: product_question.minimize}
            product_question = replace(product_question, minimize=SequenceQuestion.minimize)
        refuse_flags("is for a product, and this is a line", product_question)
        line = reader.line(file)
        if any(format_of(path) in MODEL_FORMATS for path in outputs):
            given = {option.name: None for option in OPTIONS} | question_options(line, takt, stations, rules)
            noted, options = under_its_rules(line, given, "export")
            terminal.notes(noted.notes[len(line.notes) :])
            options = given | options
            terminal.notes(unused_input(line, ask(line, **options)))
        else:
            refuse_flags("bears only on a 0-1 model, which is .lp or .mps", stations=stations, **rules)
            options = takt.options(line)
        if any(format_of(path) == "alb" for path in outputs) and (columns := columns_not_in_alb(line)):
            terminal.notes([warning(f"an .alb file leaves out {', '.join(columns)}; CSV and JSON do not")])
        render = partial(_render, line, options)
    if not write_outputs(outputs, render, force):
        raise typer.Exit(BAD_INPUT)


def _render(line: Line, options: dict[str, Any], format: str) -> bytes:
    if format in MODEL_FORMATS:
        from alb_opt.balancing.exporting import model_text

        return model_text(line, ask(line, **options), "lp" if format == "lp" else "mps").encode()
    if format == "pnml":
        return to_pnml(line_net(line))
    cycle_time = line.cycle_time if options["cycle_time"] is None else options["cycle_time"]
    demands = options["demands"] or line.demands
    return render_line(line.replace(cycle_time=cycle_time, demands=demands), format)
