"""The shape of the line, and whether stations or workers are counted. The four shapes exclude one another."""

from typing import TYPE_CHECKING

from alb_opt.core.errors import InputError
from alb_opt.core.notes import warning
from alb_opt.core.options import Option
from alb_opt.core.sizes import MAX_COPIES, MAX_STATIONS, MAX_WORKERS_PER_STATION
from alb_opt.rules.rule import Rule

if TYPE_CHECKING:
    from alb_opt.core.line import Line
    from alb_opt.core.question import Question

LAYOUT = Option(
    "layout",
    "choice",
    choices=("straight", "u", "two-sided"),
    default="straight",
    help="straight (the default), u, or two-sided with a left and a right worker at each station.",
    noun="the layout",
    metavar="NAME",
    label="Layout",
)
WORKERS_PER_STATION = Option(
    "workers_per_station",
    "whole",
    help="Up to K workers share a station and its workpiece.",
    noun="the number of workers per station",
    metavar="K",
    least=1,
    most=MAX_WORKERS_PER_STATION,
    label="Workers at one station, at most",
)
PARALLEL = Option(
    "parallel",
    "whole",
    help="A station may be built up to K times, and then has K cycles for a workpiece.",
    noun="the number of parallel stations",
    metavar="K",
    least=1,
    most=MAX_COPIES,
    label="Copies of one station, at most",
)
MINIMIZE = Option(
    "minimize",
    "choice",
    choices=("workers", "stations"),
    default="workers",
    help="workers (the default) or stations, where a station can have several workers.",
    commands=("solve", "bound", "sweep"),  # `export` has this flag for products too, and hands it on itself.
    noun="what to minimize",
    metavar="WHAT",
    label="Save first",
)
WORKERS = Option(
    "workers",
    "whole",
    help="Seek the shortest cycle with at most W workers. --stations then caps the stations.",
    help_in={"service": "In place of a takt: the shortest cycle with so many workers. `stations` is then a cap."},
    commands=("solve", "bound", "export"),
    noun="the number of workers",
    metavar="W",
    least=1,
    most=MAX_STATIONS,
    summary=False,
)


def _validate(line: "Line", question: "Question") -> None:
    shapes = {
        f"the layout {question.layout!r}": question.layout != "straight",
        "several workers at a station": question.workers_per_station is not None,
        "parallel stations": question.parallel is not None,
    }
    chosen = [name for name, is_chosen in shapes.items() if is_chosen]
    if len(chosen) > 1:
        raise InputError(f"{' and '.join(chosen)} exclude one another; choose one shape")
    if question.workers is not None and isinstance(question.stations, tuple):
        raise InputError("with a number of workers, stations is a cap and cannot be a range")
    if chosen and question.smooth:
        raise InputError(f"evening out the loads is for straight lines, and does not combine with {chosen[0]}")
    if question.shape in ("two-sided", "shared") and question.every_model:
        raise InputError(
            f"fitting every model does not combine with {chosen[0]}, since schedules are for the mean times"
        )


def unused_minimize(question: "Question") -> list[str]:
    if question.minimize == MINIMIZE.default:
        return []
    if question.shape in ("straight", "u"):
        return [warning("saving stations first changes nothing here: each station has one worker")]
    if question.type != "1":
        return [warning("saving stations first needs a cycle time; here the cycle time is sought")]
    return []


RULE = Rule("shapes", options=(LAYOUT, WORKERS_PER_STATION, PARALLEL, MINIMIZE, WORKERS), validate=_validate)
