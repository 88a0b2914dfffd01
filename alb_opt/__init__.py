"""Assembly line balancing with a proved bound.

Only the names in `__all__` are public. Each is imported on first use, so that a small line loads no solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from alb_opt.checking.assessment import Assessment as Assessment
    from alb_opt.checking.assessment import check as check
    from alb_opt.checking.balance import Violation as Violation
    from alb_opt.checking.results import verify as verify
    from alb_opt.checking.verification import Verification as Verification
    from alb_opt.core.errors import AlbOptError as AlbOptError
    from alb_opt.core.errors import InputError as InputError
    from alb_opt.core.errors import SolverError as SolverError
    from alb_opt.core.fuzzy.result import FuzzyResult as FuzzyResult
    from alb_opt.core.fuzzy.score import FuzzyScore as FuzzyScore
    from alb_opt.core.line import Line as Line
    from alb_opt.core.progress import Progress as Progress
    from alb_opt.core.question import takt as takt
    from alb_opt.core.result import Result as Result
    from alb_opt.core.sequencing.product import Product as Product
    from alb_opt.core.sequencing.result import SequenceResult as SequenceResult
    from alb_opt.core.station import Station as Station
    from alb_opt.core.task import Task as Task
    from alb_opt.formats.product import read_product as read_product
    from alb_opt.formats.reading import read as read
    from alb_opt.report.plotting import plot as plot
    from alb_opt.report.saving import save as save
    from alb_opt.solving.auto import warmup as warmup
    from alb_opt.solving.balancing import solve as solve
    from alb_opt.solving.bounding import Bound as Bound
    from alb_opt.solving.bounding import bound as bound
    from alb_opt.solving.fuzzy.balancing import fuzzy as fuzzy
    from alb_opt.solving.sequencing.planning import sequence as sequence
    from alb_opt.studies.comparing import compare as compare
    from alb_opt.studies.study import Study as Study

__version__ = "1.0.0"

_HOMES = {
    "AlbOptError": "core.errors",
    "Assessment": "checking.assessment",
    "Bound": "solving.bounding",
    "FuzzyResult": "core.fuzzy.result",
    "FuzzyScore": "core.fuzzy.score",
    "InputError": "core.errors",
    "Line": "core.line",
    "Product": "core.sequencing.product",
    "Progress": "core.progress",
    "Result": "core.result",
    "SequenceResult": "core.sequencing.result",
    "SolverError": "core.errors",
    "Station": "core.station",
    "Study": "studies.study",
    "Task": "core.task",
    "Verification": "checking.verification",
    "Violation": "checking.balance",
    "bound": "solving.bounding",
    "check": "checking.assessment",
    "compare": "studies.comparing",
    "fuzzy": "solving.fuzzy.balancing",
    "plot": "report.plotting",
    "read": "formats.reading",
    "read_product": "formats.product",
    "save": "report.saving",
    "sequence": "solving.sequencing.planning",
    "solve": "solving.balancing",
    "warmup": "solving.auto",
    "takt": "core.question",
    "verify": "checking.results",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'alb_opt' has no attribute {name!r}")
    return getattr(import_module(f"alb_opt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
