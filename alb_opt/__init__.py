"""Assembly line balancing with a proved bound.

Only the names in `__all__` are public: the functions, and every type that they take or give. Each is imported on first
use, so that a small line loads no solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from alb_opt.checking.assessment import Assessment as Assessment
    from alb_opt.checking.results import verify as verify
    from alb_opt.checking.verification import Verification as Verification
    from alb_opt.checking.violation import Violation as Violation
    from alb_opt.core.asking import Choice as Choice
    from alb_opt.core.asking import OpenQuestion as OpenQuestion
    from alb_opt.core.errors import AlbOptError as AlbOptError
    from alb_opt.core.errors import InputError as InputError
    from alb_opt.core.errors import SolverError as SolverError
    from alb_opt.core.fuzzy.result import FrontierPoint as FrontierPoint
    from alb_opt.core.fuzzy.result import FuzzyResult as FuzzyResult
    from alb_opt.core.fuzzy.result import LevelProof as LevelProof
    from alb_opt.core.fuzzy.result import Ranking as Ranking
    from alb_opt.core.fuzzy.score import FuzzyScore as FuzzyScore
    from alb_opt.core.fuzzy.score import StationScore as StationScore
    from alb_opt.core.line import Line as Line
    from alb_opt.core.progress import Progress as Progress
    from alb_opt.core.proof import Certificate as Certificate
    from alb_opt.core.proof import Proof as Proof
    from alb_opt.core.question import Question as Question
    from alb_opt.core.result import Move as Move
    from alb_opt.core.result import Refinement as Refinement
    from alb_opt.core.result import Result as Result
    from alb_opt.core.sequencing.limits import Limits as Limits
    from alb_opt.core.sequencing.product import Operation as Operation
    from alb_opt.core.sequencing.product import Product as Product
    from alb_opt.core.sequencing.proof import SequenceCertificate as SequenceCertificate
    from alb_opt.core.sequencing.proof import SequenceProof as SequenceProof
    from alb_opt.core.sequencing.result import Least as Least
    from alb_opt.core.sequencing.result import SequenceResult as SequenceResult
    from alb_opt.core.sequencing.step import Step as Step
    from alb_opt.core.station import Station as Station
    from alb_opt.core.sweep import Sweep as Sweep
    from alb_opt.core.sweep import SweepStep as SweepStep
    from alb_opt.core.takt import takt as takt
    from alb_opt.core.task import Task as Task
    from alb_opt.core.work import ScheduledTask as ScheduledTask
    from alb_opt.formats.product import read_product as read_product
    from alb_opt.formats.reading import read as read
    from alb_opt.report.plotting import plot as plot
    from alb_opt.report.saving import save as save
    from alb_opt.solving.auto import warmup as warmup
    from alb_opt.solving.bounding import Bound as Bound
    from alb_opt.solving.entry_points import bound as bound
    from alb_opt.solving.entry_points import check as check
    from alb_opt.solving.entry_points import fuzzy as fuzzy
    from alb_opt.solving.entry_points import solve as solve
    from alb_opt.solving.entry_points import sweep as sweep
    from alb_opt.solving.sequencing.planning import sequence as sequence
    from alb_opt.studies.comparing import compare as compare
    from alb_opt.studies.study import Score as Score
    from alb_opt.studies.study import Study as Study
    from alb_opt.studies.study import Summary as Summary

__version__ = "1.1.0"

_HOMES = {
    "AlbOptError": "core.errors",
    "Assessment": "checking.assessment",
    "Bound": "solving.bounding",
    "Certificate": "core.proof",
    "Choice": "core.asking",
    "FrontierPoint": "core.fuzzy.result",
    "FuzzyResult": "core.fuzzy.result",
    "FuzzyScore": "core.fuzzy.score",
    "InputError": "core.errors",
    "Least": "core.sequencing.result",
    "LevelProof": "core.fuzzy.result",
    "Limits": "core.sequencing.limits",
    "Line": "core.line",
    "Move": "core.result",
    "OpenQuestion": "core.asking",
    "Operation": "core.sequencing.product",
    "Product": "core.sequencing.product",
    "Progress": "core.progress",
    "Proof": "core.proof",
    "Question": "core.question",
    "Ranking": "core.fuzzy.result",
    "Refinement": "core.result",
    "Result": "core.result",
    "Score": "studies.study",
    "SequenceCertificate": "core.sequencing.proof",
    "SequenceProof": "core.sequencing.proof",
    "SequenceResult": "core.sequencing.result",
    "SolverError": "core.errors",
    "ScheduledTask": "core.work",
    "Station": "core.station",
    "StationScore": "core.fuzzy.score",
    "Step": "core.sequencing.step",
    "Study": "studies.study",
    "Summary": "studies.study",
    "Sweep": "core.sweep",
    "SweepStep": "core.sweep",
    "Task": "core.task",
    "Verification": "checking.verification",
    "Violation": "checking.violation",
    "bound": "solving.entry_points",
    "check": "solving.entry_points",
    "compare": "studies.comparing",
    "fuzzy": "solving.entry_points",
    "plot": "report.plotting",
    "read": "formats.reading",
    "read_product": "formats.product",
    "save": "report.saving",
    "sequence": "solving.sequencing.planning",
    "solve": "solving.entry_points",
    "sweep": "solving.entry_points",
    "takt": "core.takt",
    "verify": "checking.results",
    "warmup": "solving.auto",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'alb_opt' has no attribute {name!r}")
    return getattr(import_module(f"alb_opt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
