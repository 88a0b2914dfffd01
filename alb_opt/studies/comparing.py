"""Running methods over many lines, to measure each against the proved optimum or bound."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from alb_opt import __version__
from alb_opt.core.budget import DEFAULT_TIME_LIMIT, MAX_THREADS, Budget, default_threads
from alb_opt.core.errors import InputError
from alb_opt.core.exact import Number, whole
from alb_opt.core.line import Line, positive_cycle_time
from alb_opt.core.question import Question
from alb_opt.formats.answers import UNLESS_OPEN
from alb_opt.formats.files import FilePath, read_file
from alb_opt.formats.reading_options import ReadingOptions, TimesAre
from alb_opt.studies import executors
from alb_opt.studies.contestants import Contestant, Entries, contestants
from alb_opt.studies.journal import Journal, open_journal
from alb_opt.studies.runs import Job, Record, Settings
from alb_opt.studies.sources import Source, named_sources
from alb_opt.studies.study import Study, conclude

_REFERENCE = Contestant("auto", "method", b"auto")
_POLL_SECONDS = 0.1


def compare(
    files: Source | Iterable[Source],
    methods: Entries | None = None,
    *,
    cycle_time: Number | None = None,
    stations: int | tuple[int, int] | None = None,
    times_are: TimesAre | None = None,
    keep_order: bool = False,
    any_order: bool = False,
    answers: Mapping[str, str] | None = None,
    mapping: Mapping[str, Any] | FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
) -> Study:
    """Measure each method's excess over the bound that ``auto`` proves for each line.

    Args:
        files: paths of files or folders, or lines.
        methods: a list, or a dict that names them. Each is the name of a method; a callable that takes the line and
            ``cycle_time`` or ``stations`` and returns lists of task ids; or the path of a result file or of a folder
            of them. The default is every heuristic in its published direction.
        cycle_time, stations: as in `solve`, for every line. Without either, each line's own cycle time.
        times_are, keep_order, any_order, answers, mapping: as in `read`, for every file.
        time_limit: in seconds, for each method on each line, on one thread.
        seed: for the methods' random choices.
        workers: how many local processes; the default is one per core, up to eight.
        scheduler: the address of a Dask scheduler, to run there instead.
        journal: a file to which each run is appended as it ends. Runs that it holds already are not made again.
        progress: called with the number of runs done and the number in all.
        stop: set it to end the study with the lines that are finished.

    Returns:
        Every run's score, and a summary by method. A method that fails and a file that cannot be read are reported
        there, not raised.

    Raises:
        InputError: if a method, an option or the journal cannot be used, or the scheduler cannot be reached.

    >>> def one_each(line, cycle_time):
    ...     return [[task] for task in line.workable_order]
    >>> print(alb_opt.compare(alb_opt.read("example:bowman"), [one_each], cycle_time=20, workers=1))
    one_each  scored 1 of 1, at the bound 0, mean excess 60.00%
    """
    reading = ReadingOptions(
        times_are=times_are, keep_order=keep_order, any_order=any_order, answers=answers, mapping=mapping
    )
    if mapping is not None:
        # A worker may be on another machine, and the journal must know the answers, not the name of their file.
        reading = replace(reading, mapping=reading.stored()[0])
    settings = replace(_settings(cycle_time, stations, time_limit, seed), reading=reading)
    if scheduler is not None and workers is not None:
        raise InputError("give a number of local workers or a scheduler, not both")
    count = default_threads() if workers is None else whole(workers, "the number of workers", 1, MAX_THREADS)
    compared = contestants(methods)
    others = (journal, mapping, *(contestant.path for contestant in compared))
    sources = named_sources(files, [path for path in others if isinstance(path, str | os.PathLike)])
    with open_journal(journal) as log:
        plan = _Plan(sources, compared, settings, log)
        with executors.local(count) if scheduler is None else executors.cluster(scheduler) as executor:
            complete = _carry_out(plan, executor, progress or (lambda done, total: None), stop or threading.Event())
    return conclude([contestant.name for contestant in compared], plan.finished_lines(), plan.unreadable, complete)


def _settings(cycle_time: Number | None, stations: object, time_limit: float, seed: int) -> Settings:
    budget = Budget.start(time_limit, seed=seed)
    if cycle_time is None and stations is None:
        return Settings(None, None, budget.deadline, budget.seed)
    question = Question.from_dict({"cycle_time": cycle_time, "stations": stations})
    return Settings(positive_cycle_time(cycle_time), question.stations, budget.deadline, budget.seed)


class _Run(NamedTuple):
    key: str
    file: str
    method: str
    job: Job


class _Plan:
    """Reads each file only when its turn comes, and leaves out the runs that the journal has or that are under way."""

    def __init__(
        self, sources: Mapping[str, Path | Line], compared: Sequence[Contestant], settings: Settings, journal: Journal
    ) -> None:
        self.journal = journal
        self.unreadable: dict[str, str] = {}
        self.total = len(sources) * (len(compared) + 1)
        self.seen = 0
        self._sources = sources
        self._contestants = [*compared, _REFERENCE]
        self._reading = b"" if settings.reading == ReadingOptions() else repr(settings.reading).encode()
        if settings.cycle_time or settings.stations:
            answers = {"takt": UNLESS_OPEN, **(settings.reading.answers or {})}
            settings = replace(settings, reading=replace(settings.reading, answers=answers))
        self._settings = settings
        self._keys: dict[str, list[str]] = {}
        self._submitted: set[str] = set()

    def runs(self) -> Iterator[_Run]:
        return chain.from_iterable(self._runs_for(name, source) for name, source in self._sources.items())

    def finished_lines(self) -> Iterator[tuple[str, list[Record]]]:
        records = self.journal.records
        for name, keys in self._keys.items():
            if len(keys) == len(self._contestants) and all(key in records for key in keys):
                yield name, [records[key] for key in keys]

    def _runs_for(self, name: str, source: Path | Line) -> Iterator[_Run]:
        try:
            content = source if isinstance(source, Line) else read_file(source)
        except InputError as error:
            self.unreadable[name] = error.cause
            self.seen += len(self._contestants)
            return
        filename = name if isinstance(source, Line) else source.name
        # Row order is no part of a line's fingerprint, but heuristics break ties by it.
        identity = content if isinstance(content, bytes) else repr((content.fingerprint, *content.by_id)).encode()
        identity += self._reading
        common = _digest(repr((__version__, self._settings, Path(filename).suffix.lower())).encode(), identity).encode()
        keys = self._keys[name] = []
        for contestant in self._contestants:
            self.seen += 1
            try:
                job = Job(
                    filename,
                    content,
                    self._settings,
                    contestant.kind,
                    contestant.content_for(filename, only_line=len(self._sources) == 1),
                )
            except InputError as error:
                keys.append(f"{name}\0{contestant.name}")
                self.journal.records[keys[-1]] = Record("failed", message=str(error))
                continue
            key = _digest(common, job.kind.encode(), job.content, contestant.source)
            keys.append(key)
            if key not in self.journal.records and key not in self._submitted:
                self._submitted.add(key)
                yield _Run(key, name, contestant.name, job)


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:32]


def _carry_out(
    plan: _Plan, executor: executors.Executor, progress: Callable[[int, int], None], stop: threading.Event
) -> bool:
    """Says whether every run was made."""
    runs = plan.runs()
    running: dict[Future[Record], _Run] = {}
    reported = None
    try:
        while not stop.is_set():
            for run in islice(runs, max(0, executor.window() - len(running))):
                running[executor.submit(run.job)] = run
            done = plan.seen - len(running)
            if done != reported:
                progress(done, plan.total)
                reported = done
            if not running:
                return True
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                run = running.pop(future)
                plan.journal.add(run.key, run.file, run.method, _record(future))
        return False
    finally:
        for future in running:
            future.cancel()


def _record(future: "Future[Record]") -> Record:
    try:
        return future.result()
    except Exception as error:
        return Record("crashed", message=f"its worker failed ({type(error).__name__}: {error})"[:500])
