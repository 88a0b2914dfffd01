"""Re-checking a sweep: each step as a result of its own, and then that no step is missing."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from alb_opt.checking import results
from alb_opt.checking.claims import Document, Findings, quoted, record_at, records_at
from alb_opt.checking.effort import Effort
from alb_opt.checking.questions import options_in_words, overrides
from alb_opt.checking.shapes import shape_of
from alb_opt.checking.verification import Verification
from alb_opt.core.errors import InputError
from alb_opt.core.exact import common_unit, in_full, shown
from alb_opt.core.line import Line
from alb_opt.core.phrases import counted
from alb_opt.core.question import Question, ask, fingerprint_under
from alb_opt.core.result import Result
from alb_opt.core.station import work_at
from alb_opt.core.timing import timing
from alb_opt.sweeps.result import STEP_FIGURES, Sweep, SweepStep


def verify_sweep(line: Line, document: Document, effort: Effort | None) -> Verification:
    found = Findings()
    try:
        _check_parts(line, document, effort, found)
        if not found.problems:
            sweep = Sweep.from_dict(document)
            _Staircase(line, sweep, found).audit(document)
    except InputError as error:
        found.problems.append(f"the document is malformed: {error}")
    if found.problems:
        return found.refusal()
    return found.acceptance(sweep.status, counted(len(sweep.steps), "step"), None)


def require_true(line: Line, sweep: Sweep, what: str) -> None:
    results.require_true(line, sweep, what, verify_sweep)


def _check_parts(line: Line, document: Document, effort: Effort | None, found: Findings) -> None:
    question = Question.from_dict(record_at(document, "question"))
    if document.get("fingerprint") != fingerprint_under(line, question):
        found.problems.append("the line is not the one that was solved: its fingerprint differs")
        return
    found.checked.append("the line is the one that was solved")
    steps = records_at(document, "steps")
    parts = {f"step {number}": record_at(step, "result") for number, step in enumerate(steps, 1)}
    parts |= {f"gap {number}": gap for number, gap in enumerate(records_at(document, "gaps"), 1)}
    for name, part in parts.items():
        if part.get("type") not in ("1", "2"):
            raise InputError(f"{name} has the type {quoted(part.get('type'))}")
        verification = results.verify_result(line, {**part, "line": None}, effort)
        found.problems += [f"{name}: {text}" for text in verification.problems]
        for text in verification.unchecked:
            sentence = f"{name} ({verification.question}): {text}"
            if text in verification.unproved:
                found.take_on_trust(sentence, f"{name} {verification.shortfall}")
            else:
                found.unchecked.append(sentence)
    if steps:
        found.checked.append("each step's balance keeps every precedence and rule, and its figures are as stated")
    found.checked.append("every certificate holds" if found.unproved else "every bound holds")


class _Staircase:
    """The parts hold, each for its own question. This asks whether they are the parts that the sweep needs."""

    def __init__(self, line: Line, sweep: Sweep, found: Findings) -> None:
        self.line = line
        self.sweep = sweep
        self.found = found
        self.question = ask(line, **sweep.question.to_dict())
        self.shortest, self.longest = sweep.cycle_times
        if self.question.cycle_time != self.longest or self.question.extra_workers:
            raise InputError("its question must be for the longest cycle time of the range, with no extra workers")
        self.times = timing(line, self.question)
        unit = common_unit(time for row in self.times.binding.values() for time in row.values())
        self.grain = unit / math.lcm(*range(1, self.question.most_copies + 1))
        """Every cycle time that a balance needs is a whole load over a number of copies, and so a multiple of this."""

    def audit(self, document: Document) -> None:
        sweep, found = self.sweep, self.found
        options = options_in_words(self.question)
        span = f"{in_full(self.shortest)} to {in_full(self.longest)}"
        found.question = "; ".join((f"the fewest {self.question.counted} for each cycle time from {span}", *options))
        # Trying other cycle times than the file's is what a sweep is for.
        found.overrides += overrides(self.line, replace(self.question, cycle_time=self.line.cycle_time), self.times)
        found.expect("counted", document.get("counted"), self.question.counted)
        cycles = [self._cycle_time(step) for step in sweep.steps]
        for number, (record, step) in enumerate(zip(document["steps"], sweep.steps, strict=True), 1):
            for key in STEP_FIGURES:
                found.expect(f"the {key} of step {number}", record.get(key), getattr(step, key))
        self._check_order(cycles)
        if not found.problems:
            self._check_status(self._gaps_are_closed(cycles))
        if "verdict" in document and not found.problems:
            found.expect_verdict(document["verdict"], sweep.verdict)

    def _cycle_time(self, step: SweepStep) -> Fraction:
        """Exactly, where the document has a float."""
        question = self._question_of(step.result)
        if self.question.counted == "workers":
            wanted = replace(self.question, cycle_time=None, workers=question.workers)
        else:
            wanted = replace(self.question, cycle_time=None, stations=question.stations)
        if not step.result.stations or question != wanted:
            raise InputError("a step has no balance, or answers another question than the sweep")
        shape = shape_of(self.line, question, self.times)
        return shape.cycle_time(shape.completed([work_at(station) for station in step.result.stations]))

    def _question_of(self, result: Result) -> Question:
        return ask(self.line, **result.question.to_dict())

    def _check_order(self, cycles: list[Fraction]) -> None:
        counts = [step.count for step in self.sweep.steps]
        if any(one >= other for one, other in pairwise(counts)) or any(one <= other for one, other in pairwise(cycles)):
            self.found.problems.append("each step must have a larger count and a shorter cycle time than the last")
        elif cycles and (cycles[0] > self.longest or any(cycle <= self.shortest for cycle in cycles[:-1])):
            self.found.problems.append("it has a step that no cycle time of the range needs")

    def _gaps_are_closed(self, cycles: list[Fraction]) -> bool:
        """Whether no cycle time of the range can do with less than the first step that holds it.

        Just below a step's cycle time, that step's own bound rules out its count. So a further proof is needed only
        before the first step, where the next has more than one more, and where none is next.
        """
        counts: list[float] = [*(step.count for step in self.sweep.steps), math.inf]
        needed = [(self.longest, counts[0])]
        for cycle, (count, next_count) in zip(cycles, pairwise(counts), strict=True):
            if cycle > self.shortest and next_count > count + 1:
                needed.append((max(cycle - self.grain, self.shortest), next_count))
        if len(needed) != len(self.sweep.gaps):
            raise InputError(f"it has {len(self.sweep.gaps)} gaps, where its steps leave {len(needed)}")
        closed = True
        for gap, (cycle_time, count) in zip(self.sweep.gaps, needed, strict=True):
            if gap.stations or self._question_of(gap) != replace(self.question, cycle_time=cycle_time):
                raise InputError(f"a gap must bound the sweep's question at a cycle time of {shown(cycle_time)}")
            least = math.inf if gap.status == "infeasible" else gap.lower_bound or 0
            if least > count:
                self.found.problems.append(f"the bound at a cycle time of {shown(cycle_time)} contradicts a step")
            closed = closed and least == count
        return closed

    def _check_status(self, gaps_are_closed: bool) -> None:
        steps = self.sweep.steps
        is_exact = gaps_are_closed and all(step.status == "optimal" for step in steps)
        if steps:
            self.found.expect("the status", self.sweep.status, "optimal" if is_exact else "feasible")
        else:
            self.found.expect("the status", self.sweep.status, self.sweep.gaps[0].status)
        if is_exact and steps:
            self.found.checked.append("the bounds leave room for no other step in the range")
