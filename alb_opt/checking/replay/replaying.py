"""Replaying each refutation of a proof file, within a budget."""

import io
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO

import numpy as np

from alb_opt.checking.certificates import Refuted
from alb_opt.checking.claims import record_at
from alb_opt.checking.effort import UnfinishedError
from alb_opt.checking.questions import stored_question
from alb_opt.checking.replay.arrays import Claim, Listed, Work, new_listed, new_work
from alb_opt.checking.replay.claims import Refutation
from alb_opt.checking.replay.file import ProofFile, whole_at
from alb_opt.checking.replay.markings import HOLDS, PAUSED, replay
from alb_opt.core.budget import GIGABYTE, Budget
from alb_opt.core.errors import InputError
from alb_opt.core.line import Line
from alb_opt.core.question import Question, ask, fingerprint_under
from alb_opt.core.recording import MOST_MARKINGS, ProofSource
from alb_opt.core.timing import Timing, timing

_MEMORY_OF_LIBRARIES = 250_000_000
_MOST_UNCOMPILED = 3_000
"""Markings × tasks. A shorter proof is replayed before Numba could be loaded."""
_UNCOMPILED_SECONDS = 0.2
_UNCOMPILED_SLICE = 2_000
_SLICE = 2_000_000
"""Steps between two looks at the clock: some milliseconds."""
_NEWS_SECONDS = 0.1


class Replay:
    """`report` hears which part of the file is done, from 0 to 1, and any message for the user."""

    def __init__(self, budget: Budget, report: Callable[[float, str], None], most_markings: int | None = None) -> None:
        self._budget, self._report, self._most_markings = budget, report, most_markings
        self.refuted: list[Refuted] = []
        """What has been confirmed so far."""
        self.markings = 0
        """How many have been replayed."""
        self._all_markings = 0
        self._next_news = 0.0

    def run(self, source: ProofSource, line: Line, question: Question, times: Timing) -> None:
        """The first fault raises an InputError."""
        with _opened(source) as stream:
            file = ProofFile(stream, self._tick)
            head = file.record() or {}
            asked = Question.from_dict(record_at(head, "question"))
            if head.get("fingerprint") != fingerprint_under(line, asked):
                raise InputError("it is the proof for another line")
            # Second objectives bear on no refutation.
            own = stored_question(line, record_at(head, "question"))
            if replace(own, fewest_moves=question.fewest_moves, smooth=question.smooth) != question:
                raise InputError("it is the proof for another question")
            self._all_markings = whole_at(head, "markings", 0, self._most_markings or 2**62)
            while (record := file.record()) is not None:
                try:
                    refutation = Refutation(line, question, times, record)
                    self._confirm(
                        refutation, file, whole_at(record, "markings", 1, self._most_markings or MOST_MARKINGS)
                    )
                except InputError as error:
                    raise InputError(f"refutation {len(self.refuted) + 1} does not hold: {error}") from None
                self.refuted.append(refutation.refuted)
            if self.markings != self._all_markings:
                raise InputError(f"it has {self.markings:,} markings, and announces {self._all_markings:,}")

    def _confirm(self, refutation: Refutation, file: ProofFile, count: int) -> None:
        size = refutation.size
        memory = _MEMORY_OF_LIBRARIES + count * (size // 8 + 20) + size * (8 * size + 2 * refutation.stations)
        if memory > self._budget.memory:
            raise UnfinishedError(f"it needs {memory / GIGABYTE:.2f} GB, which is more than the memory limit")
        markings, stations = file.markings(count, size, refutation.stations)
        if markings[0].any() or stations[0]:
            raise InputError("its first marking must be the empty one, at the first station")
        claim = refutation.claim(self._tick)
        listed, work = new_listed(markings, stations, size), new_work(claim)
        if self._run(claim, listed, work) != HOLDS:
            number, station = work.cursor[0]["begun"], work.cursor[0]["station"] + 1
            if work.cursor[0]["size"] < 0:
                raise InputError(f"marking {number} has finished every task")
            raise InputError(f"a load of station {station} leads from marking {number} to one that is not refuted")
        self.markings += count

    def _run(self, claim: Claim, listed: Listed, work: Work) -> int:
        run: Callable[..., int] = replay
        steps, began = _UNCOMPILED_SLICE, time.monotonic()
        is_short = len(listed.stations) * len(claim.times) <= _MOST_UNCOMPILED
        while True:
            if run is replay and not (is_short and time.monotonic() - began < _UNCOMPILED_SECONDS):
                run, steps = self._compiled(claim, listed, work), _SLICE
            if (outcome := run(claim, listed, work, steps)) != PAUSED:
                return outcome
            self._tick(int(work.cursor[0]["begun"]))

    def _compiled(self, claim: Claim, listed: Listed, work: Work) -> Callable[..., int]:
        from alb_opt.checking.replay.compiling import load

        with self._budget.clock.paused():
            return load(claim, listed, work, lambda message: self._report(self._done(0), message))

    def _tick(self, begun: int = 0) -> None:
        if self._budget.spent:
            cause = "it was stopped" if self._budget.stopped else "the time ran out"
            raise UnfinishedError(f"{cause} at {self._done(begun):.0%} of its markings")
        if self._budget.clock.elapsed() >= self._next_news:
            self._next_news = self._budget.clock.elapsed() + _NEWS_SECONDS
            self._report(self._done(begun), "")

    def _done(self, begun: int) -> float:
        return min(1, (self.markings + begun) / max(1, self._all_markings))


def warm_up() -> None:
    """Compile the replay now, on a line of one task."""
    from alb_opt.checking.replay.compiling import load

    line = Line.from_dicts({"a": 1})
    question = ask(line, cycle_time=1)
    record = {"stations": 1, "cycle_time": 1, "backward": False, "keeps": [], "order": ["a"]}
    claim = Refutation(line, question, timing(line, question), record).claim(lambda: None)
    load(claim, new_listed(np.zeros((1, 1), np.int64), np.zeros(1, np.int32), 1), new_work(claim), lambda _: None)


@contextmanager
def _opened(source: ProofSource) -> Iterator[IO[bytes]]:
    if isinstance(source, bytes):
        yield io.BytesIO(source)
        return
    with open(os.fspath(source), "rb") as file:
        yield file
