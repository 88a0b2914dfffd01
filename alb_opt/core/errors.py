"""The errors that alb-opt raises on purpose."""


class AlbOptError(Exception):
    """Base of every error that alb-opt raises on purpose."""


class InputError(AlbOptError, ValueError):
    """Input that cannot be used. Its text names the file, the row and the cause, as far as they are known."""

    def __init__(self, cause: str, file: str | None = None, row: int | None = None) -> None:
        super().__init__(cause, file, row)
        self.cause = cause
        self.file = file
        self.row = row

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, f"row {self.row}" if self.row else None) if part)
        return f"{place}: {self.cause}" if place else self.cause

    def located(self, file: str | None = None, row: int | None = None) -> "InputError":
        """The same error, with the file and row filled in where it lacked them."""
        return InputError(self.cause, self.file or file, self.row or row)


class SolverError(AlbOptError):
    """An engine failed, or gave an answer that the checker refused. No such answer is ever returned."""
