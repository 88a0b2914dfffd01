"""The errors that alb-opt raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alb_opt.core.asking import OpenQuestion


class AlbOptError(Exception):
    """Base of every error that alb-opt raises on purpose.

    >>> try:
    ...     alb_opt.takt(available_time=480, demand=0)
    ... except alb_opt.AlbOptError as error:
    ...     print(error)
    the available time and the demand must be above zero
    """


class InputError(AlbOptError, ValueError):
    """Input that cannot be used. Its text names the file, the row and the cause, as far as they are known.

    Attributes:
        cause: what is wrong, without the place.
        file: the file's name, or None.
        row: the row of that file, from 1, or None.
        questions: what a sheet leaves open, if that is the cause. `read` takes their `answers`.

    >>> try:
    ...     alb_opt.Task("weld", row=7)
    ... except alb_opt.InputError as error:
    ...     print(error.row, error.cause)
    7 task 'weld' has no time
    """

    def __init__(
        self, cause: str, file: str | None = None, row: int | None = None, questions: "tuple[OpenQuestion, ...]" = ()
    ) -> None:
        super().__init__(cause, file, row)
        self.questions = questions
        self.cause = cause
        self.file = file
        self.row = row

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, f"row {self.row}" if self.row else None) if part)
        return f"{place}: {self.cause}" if place else self.cause

    def located(self, file: str | None = None, row: int | None = None) -> "InputError":
        """The same error, with the file and row filled in where it lacked them."""
        return InputError(self.cause, self.file or file, self.row or row, self.questions)


class SolverError(AlbOptError):
    """An engine failed, or gave an answer that the checker refused. No such answer is ever returned.

    An infeasible line and a spent time limit are not errors: a result's `status` tells of those.

    >>> try:
    ...     print(alb_opt.solve(alb_opt.read("example:bowman"), cycle_time=10).status)
    ... except alb_opt.SolverError as error:
    ...     print("please report this line:", error)
    infeasible
    """


@contextmanager
def refusing_malformed(what: str) -> Iterator[None]:
    """For reading a stored document, whose entries may be missing or of any type."""
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the {what} lacks {error}") from None
    except (TypeError, AttributeError, ValueError, ZeroDivisionError) as error:
        raise InputError(f"the {what} is malformed: {error}") from None
