"""alb-opt bound"""

import json
from typing import Annotated

import alb_opt
from alb_opt.cli import terminal
from alb_opt.cli.declared import Keywords, rule_flags
from alb_opt.cli.options import File, Json, Stations, Takt, TimeLimit, question_options
from alb_opt.cli.outputs import Force, check_outputs, deliver, output_flag, write_outputs
from alb_opt.cli.reader import Reader
from alb_opt.cli.running import interruptible
from alb_opt.cli.table import print_table
from alb_opt.core.exact import shown
from alb_opt.core.proof import Certificate
from alb_opt.core.question import Question

MOST_PRICES = 60
MOST_CERTIFICATES = 5
_OBJECTIVES = {"1": "the number of {}", "2": "the cycle time", "E": "stations × cycle time"}


def bound(
    file: File,
    takt: Takt,
    rules: Annotated[Keywords, rule_flags("bound")],
    reader: Reader,
    limits: TimeLimit,
    stations: Stations = None,
    as_json: Json = False,
    outputs: Annotated[list[str] | None, output_flag(["json"])] = None,
    force: Force = False,
) -> None:
    """A lower bound and its certificate, without a balance."""
    check_outputs(outputs, ["json"], reader.inputs(file), force)
    line = reader.line(file)
    options = question_options(line, takt, stations, rules)
    with interruptible() as stop:
        found = alb_opt.bound(line, stop=stop, **options, **limits)
    terminal.notes(text for text in found.notes if text not in line.notes)
    all_written = write_outputs(outputs, lambda _: f"{json.dumps(found.to_dict(), indent=1)}\n".encode(), force)
    deliver(
        found,
        lambda: _print_bound(found),
        as_json=as_json,
        found=not found.reason,
        all_written=all_written,
    )


def _print_bound(found: "alb_opt.Bound") -> None:
    if found.lower_bound is None:
        terminal.say_warnings(found.warnings)
        terminal.say(f"No balance exists: {found.reason}.", "red", bold=True)
        return
    print_table(["Bound", "Value"], [(name, shown(value, 8)) for name, value in found.bounds.items()], "<>")
    terminal.say()
    certificates = found.proof.certificates
    for certificate in certificates[:MOST_CERTIFICATES]:
        _print_certificate(certificate, found.question)
    if len(certificates) > MOST_CERTIFICATES:
        terminal.say(f"--json lists all {len(certificates)} certificates.")
    if not certificates:
        terminal.say("The total time and the longest task prove it; it needs no prices.")
    objective = _OBJECTIVES[found.question.type].format(found.question.counted)
    terminal.say_warnings(found.warnings)
    terminal.say(f"Lower bound: {objective} is at least {shown(found.lower_bound, 8)}.", "green", bold=True)


def _print_certificate(certificate: Certificate, question: Question) -> None:
    model = f" for model {certificate.model!r}" if certificate.model else ""
    windows = " with each task inside its station window" if certificate.windows else ""
    keeps = f", with each load keeping: {', '.join(certificate.keeps)}" if certificate.keeps else ""
    stations = f"{certificate.stations} {question.counted.removesuffix('s' if certificate.stations == 1 else '')}"
    if certificate.windows and question.shape in ("two-sided", "shared"):
        tasks = ", ".join(task for task, price in list(certificate.prices.items())[:MOST_PRICES] if price)
        cycle = shown(certificate.cycle_time, 8)
        terminal.say(f"Certificate: at a cycle time of {cycle}, the chain up to {tasks} needs more than {stations}.")
        terminal.say()
        return
    terminal.say(
        f"Certificate: the prices below add up to {sum(certificate.prices.values())}, more than {stations} "
        f"can hold at a cycle time of {shown(certificate.cycle_time, 8)}{model}{windows}{keeps}."
    )
    prices = [f"{task}={price}" for task, price in certificate.prices.items()]
    if len(prices) > MOST_PRICES:
        prices[MOST_PRICES:] = [f"and {len(prices) - MOST_PRICES:,} more, which --json lists"]
    terminal.paragraph(" ".join(prices), indent="  ")
    terminal.say()
