"""Any result to a file, in the format that the file's name asks for."""

import os

from alb_opt.assembly_plans.product import Product, product_as_solved
from alb_opt.assembly_plans.report.outputs import render_sequence
from alb_opt.assembly_plans.result import SequenceResult
from alb_opt.checking.assessment import Assessment
from alb_opt.core.errors import InputError
from alb_opt.core.files import check_output, format_of, write_output
from alb_opt.core.line import Line
from alb_opt.core.question import as_solved
from alb_opt.core.result import Result
from alb_opt.formats.files import FilePath
from alb_opt.fuzzy_times.report.outputs import render_fuzzy
from alb_opt.fuzzy_times.result import FuzzyResult
from alb_opt.report.given import GivenReports
from alb_opt.report.outputs import render_result
from alb_opt.sweeps.report.outputs import render_sweep
from alb_opt.sweeps.result import Sweep


def save(
    subject: Line | Product,
    result: Result | Sweep | Assessment | SequenceResult,
    path: FilePath,
    *,
    force: bool = False,
) -> None:
    """Write a result to a file. The file is replaced whole or not at all.

    Args:
        subject: the line or the product that was solved.
        result: from `solve`, `sweep`, `check` or `fuzzy` for a line, or from `sequence` for a product. For the
            reports of a checked balance, valid or not, a bound is sought for up to two seconds.
        path: its extension chooses the format: .json, .csv, .svg, .html or, for a line, .xlsx.
        force: replace a file that is not alb-opt's own unedited output. The file that the line was read from, and a
            read-only file, are never replaced.

    Raises:
        InputError: if the format is unknown, the result belongs to another subject, or the file cannot be written
            or would be lost.

    >>> line = alb_opt.read("example:bowman")
    >>> alb_opt.save(line, alb_opt.solve(line, cycle_time=20), "balanced.csv")
    >>> alb_opt.check(alb_opt.read("balanced.csv"), cycle_time=20).ok
    True
    """
    check_output(path, getattr(subject, "files", ()), force=force)
    try:
        data = render_any(subject, result, format_of(path))
    except InputError as error:
        raise error.located(os.fspath(path)) from None
    write_output(path, data, force=force)


def render_any(subject: Line | Product, result: Result | Sweep | Assessment | SequenceResult, format: str) -> bytes:
    if isinstance(subject, Line) and isinstance(result, Result | Sweep):
        subject = as_solved(subject, result.question, result.fingerprint)
    if isinstance(subject, Product) and isinstance(result, SequenceResult):
        subject = product_as_solved(subject, result.fingerprint)
    match subject, result:
        case Line(), FuzzyResult():
            return render_fuzzy(subject, result, format)
        case Line(), Result():
            return render_result(subject, result, format)
        case Line(), Assessment():
            return GivenReports(subject, result).render(format)
        case Line(), Sweep():
            return render_sweep(subject, result, format)
        case Product(), SequenceResult():
            if subject.fingerprint != result.fingerprint:
                raise InputError("the result belongs to another product, or to this one before it was changed")
            return render_sequence(subject, result, format)
    given = f"{type(subject).__name__} and {type(result).__name__}"
    raise InputError(f"give a Line or a Product and then its result, not {given}")
