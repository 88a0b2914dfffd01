"""Space kept back for a full disk. SQLite must write to its log even to open a database or delete a row."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from alb_opt.service.privacy import OWNER_ONLY

RESERVE_NAME = "reserve"
PORTION = 128 * 1024
"""Enough to delete a job. Space is given up a portion at a time, since whatever filled the disk may take the rest."""
FULL_SIZE = 32 * PORTION
ROOM_TO_START = 4 * PORTION


class Reserve:
    """A file that only takes up room. Failing to keep it is never an error."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / RESERVE_NAME

    def top_up(self) -> None:
        """It never takes more than it leaves free, so that it does not itself fill a small disk."""
        with suppress(OSError):
            while (size := self._size()) < FULL_SIZE and self._free() >= size + 2 * PORTION:
                self._path.touch(OWNER_ONLY)
                with self._path.open("ab") as file:
                    # Zeros would take no room on a file system that compresses.
                    file.write(os.urandom(PORTION))

    def give_up_portion(self, keeping: int = 0) -> bool:
        """Says whether it had more than so many bytes to give."""
        with suppress(OSError):
            if (size := self._size()) > keeping:
                os.truncate(self._path, max(0, size - PORTION))
                return True
        return False

    def make_room_to_start(self) -> None:
        for _ in range(ROOM_TO_START // PORTION):
            if is_nearly_full(self._path.parent):
                self.give_up_portion()

    def _size(self) -> int:
        return self._path.stat().st_size if self._path.exists() else 0

    def _free(self) -> int:
        return shutil.disk_usage(self._path.parent).free


def is_nearly_full(folder: Path) -> bool:
    try:
        return shutil.disk_usage(folder).free <= ROOM_TO_START
    except OSError:
        return False
