"""What `verify` may spend on a claim that certificates do not reach, and the proof file that it was given."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from alb_opt.core.budget import Budget
from alb_opt.core.errors import InputError
from alb_opt.core.progress import Progress, ProgressCallback
from alb_opt.core.recording import ProofSource

DEFAULT_SECONDS = 60
"""For all that a document asks of the checker by itself. A proof file that the user names may take any time."""
_STEPS_BETWEEN_LOOKS = 10_000


class UnfinishedError(Exception):
    """The checker met one of its limits, which says nothing against the claim."""


@dataclass(frozen=True)
class Effort:
    budget: Budget
    progress: ProgressCallback | None = None
    file: ProofSource | None = None
    strict: bool = False
    """Whether second objectives are worth the work too."""

    def __post_init__(self) -> None:
        if self.file is None or isinstance(self.file, bytes):
            return
        if not isinstance(self.file, str | os.PathLike):
            raise InputError("proof must be the name of a proof file, or its bytes")
        if not (os.path.isfile(self.file) and os.access(self.file, os.R_OK)):
            raise InputError("there is no such file, or it cannot be read", os.fspath(self.file))

    def report(self, done: float, message: str) -> None:
        if self.progress:
            self.progress(Progress(round(self.budget.clock.elapsed(), 4), None, None, f"replay {done:.0%}", message))

    def steps(self, most: int) -> Callable[[int], None]:
        """Counts an enumeration's steps, so that what it confirms does not depend on the machine's speed."""
        spent = next_look = 0

        def spend(steps: int) -> None:
            nonlocal spent, next_look
            spent += steps
            if spent >= next_look:
                if spent > most or self.budget.spent:
                    raise UnfinishedError
                next_look = spent + _STEPS_BETWEEN_LOOKS

        return spend
