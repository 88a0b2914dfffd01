"""What the search has refuted, kept for a proof. docs/proofs.md defines the format."""

import hashlib
import json
import os
import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any, NamedTuple

PROOF_FORMAT = 1
MOST_STATIONS = 2**16 - 1
MOST_MARKINGS = 2**30
MOST_COLUMNS = 1024
MOST_TASKS = 5_000
LONGEST_LINE = 1 << 22
MOST_CARRIED_BYTES = 500_000
MOST_CARRIED_MARKINGS = 200_000
"""The limits of a proof that a result carries itself."""

ProofSource = str | os.PathLike[str] | bytes
ProofTarget = str | os.PathLike[str] | IO[bytes]


class Recorded(NamedTuple):
    """No balance has at most so many stations and at most this cycle. Either may be infinite."""

    stations: float
    cycle: float
    markings: int
    packed: bytes
    """Its part of the file."""

    def implies(self, stations: float, cycle: float) -> bool:
        return self.stations >= stations and self.cycle >= cycle


class Recording:
    """It keeps only refutations that no other implies, and at most `room` bytes. Safe to use from several threads."""

    def __init__(self, room: int = MOST_CARRIED_BYTES, *, for_file: bool = False) -> None:
        self.room = room
        self.for_file = for_file
        """Whether the user asked for the proof. Otherwise it is a by-product, for which the run does nothing more."""
        self.refutations: list[Recorded] = []
        self.obstacle: str | None = None
        """Why something that was refuted is not recorded."""
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        return sum(len(recorded.packed) for recorded in self.refutations)

    def implies(self, stations: float, cycle: float) -> bool:
        return any(recorded.implies(stations, cycle) for recorded in self.refutations)

    def add(self, new: Recorded) -> None:
        with self._lock:
            if self.implies(new.stations, new.cycle):
                return
            kept = [*(old for old in self.refutations if not new.implies(old.stations, old.cycle)), new]
            if sum(len(recorded.packed) for recorded in kept) <= self.room:
                self.refutations = kept
            else:
                self.obstacle = f"it would be larger than {self.room / 10**6:,.0f} MB"


def packed(chunks: Iterable[bytes]) -> bytes:
    """Members of a gzip stream, which may simply be joined. The quickest level costs least beside the search."""
    import gzip  # A run with no search writes no proof.

    return b"".join(gzip.compress(chunk, compresslevel=1, mtime=0) for chunk in chunks)


def json_line(record: Mapping[str, Any]) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def proof_file(fingerprint: str, question: Mapping[str, Any], refutations: Sequence[Recorded]) -> bytes:
    head = {"fingerprint": fingerprint, "question": question, "markings": sum(part.markings for part in refutations)}
    parts = [packed([json_line(head)]), *(part.packed for part in refutations)]
    checksum = hashlib.sha256()
    for part in parts:
        checksum.update(part)
    return b"".join([f"alb-opt proof {PROOF_FORMAT} {checksum.hexdigest()}\n".encode(), *parts])
