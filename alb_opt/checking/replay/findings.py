"""What a proof adds to the check of a result: the file that was given, or else the one that the result carries."""

import base64

from alb_opt.checking.certificates import Refuted
from alb_opt.checking.claims import Document, Findings
from alb_opt.checking.effort import Effort, UnfinishedError
from alb_opt.checking.shapes.base import Shape
from alb_opt.core.errors import InputError
from alb_opt.core.recording import MOST_CARRIED_BYTES, MOST_CARRIED_MARKINGS

_LONGEST_REASON = 300


def replayed(effort: Effort | None, shape: Shape, stated: Document, found: Findings) -> tuple[list[Refuted], bool]:
    """The refutations that hold, and whether they must prove all: they are the whole file, and the result says so.

    `stated` is the result's entry ``proof``. Any fault of the proof goes into `found`.
    """
    if effort is None or found.problems or (effort.file is None and stated.get("search") is None):
        return [], False
    from alb_opt.checking.replay.replaying import Replay

    name = "the result's own proof" if effort.file is None else "the proof file"
    replay = Replay(effort.budget, effort.report, MOST_CARRIED_MARKINGS if effort.file is None else None)
    try:
        source = _carried(stated["search"]) if effort.file is None else effort.file
        replay.run(source, shape.line, shape.question, shape.times)
    except InputError as error:
        found.problems.append(f"{name} is refused: {_shortened(str(error))}")
    except UnfinishedError as error:
        found.unchecked.append(f"{name} was not replayed to its end: {error}")
    else:
        found.checked.append(f"{name} holds; markings replayed: {replay.markings:,}")
        return replay.refuted, effort.file is not None and stated.get("replayable") is True
    return replay.refuted, False


def _carried(text: object) -> bytes:
    if not isinstance(text, str) or len(text) > 2 * MOST_CARRIED_BYTES:
        raise InputError(f"it must be a text of at most {2 * MOST_CARRIED_BYTES:,} characters")
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise InputError("it is not in base64") from None


def _shortened(reason: str) -> str:
    """It may quote a name from the file, of any length."""
    return reason if len(reason) <= _LONGEST_REASON else f"{reason[:_LONGEST_REASON]}..."
