"""What the service answers. Of the library's own documents, only the outer fields are described here."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from alb_opt.checking.verification import Outcome
from alb_opt.core.result import Status
from alb_opt.service.schemas.requests import LineDocument, ProductDocument

State = Literal["queued", "running", "done", "failed", "cancelled"]
Entries = dict[str, Any]


class Accepted(BaseModel):
    id: str


class Progress(BaseModel):
    number: int = Field(description="Rises with each piece of news.")
    seconds: float
    objective: float | None
    lower_bound: float | None
    gap: float | None = None
    shown: dict[str, str] = Field({}, description="Those three, rounded for people to read.")
    source: str
    message: str = Field(description="Something to tell the user, such as that the search is being compiled.")


class JobSummary(BaseModel):
    id: str
    kind: Literal["balancing", "sweep", "fuzzy", "sequence"]
    name: str
    state: State
    created: str = Field(json_schema_extra={"format": "date-time"})
    started: str | None
    finished: str | None
    attempts: int = Field(description="Above 1 after a crash or a restart.")
    cancelling: bool = Field(description="Whether it has been asked to stop.")
    error: str | None = Field(description="Why it failed.")
    headline: str | None = Field(description="The result in a few words.")
    line_id: str | None = Field(description="The saved line of which it is a scenario.")
    scenario: str | None = Field(description="Its name there.")


class Result(BaseModel):
    """What `--json` prints: the `to_dict()` of the library's Result, FuzzyResult, Sweep or SequenceResult."""

    model_config = ConfigDict(extra="allow")

    format: int
    type: str
    status: Status | Literal["invalid"] = Field(description="`optimal` only if `objective` equals `lower_bound`.")
    verdict: str = Field(description="What is proved, in words.")
    objective: float | None = None
    lower_bound: float | None = None
    stations: list[Entries] = Field([], description="Each has its `tasks` in order, and its `load`.")
    notes: list[str]
    warnings: list[str] = Field([], description="Those of the notes that may have changed the numbers.")


class JobStatus(JobSummary):
    progress: Progress | None = Field(description="The latest news, while it runs.")
    result: Result | None = Field(description="Once it is done. A cancelled job keeps the best answer that it had.")


class JobList(BaseModel):
    jobs: list[JobSummary] = Field(description="Newest first.")
    counts: dict[State, int] = Field(description="Of all jobs, by state.")


class Health(BaseModel):
    status: Literal["ok"]
    version: str


class LineSummary(BaseModel):
    id: str
    name: str
    revision: int = Field(description="1 at first, and one more after each change.")
    changed: str = Field(json_schema_extra={"format": "date-time"})
    scenarios: int = Field(description="How many jobs are kept under it.")
    about: str | None = Field(None, description="A few words that tell it from others.")


class SavedLine(LineSummary):
    line: LineDocument
    notes: list[str]
    page: Entries | None = None


class LineList(BaseModel):
    lines: list[LineSummary] = Field(description="The one changed last comes first.")


class Preview(BaseModel):
    name: str
    line: LineDocument | None = Field(description="Ready to submit, if the file holds a line.")
    product: ProductDocument | None
    error: str | None = Field(description="Why there is neither. Naming the sheet or the columns may mend it.")
    draft: LineDocument | None = Field(description="Where only cells are at fault: the line, with those as typed.")
    faults: list[Entries] = Field(description="All that is wrong with the draft: `row` from 1, `column`, `message`.")
    notes: list[str] = Field(description="What was taken, guessed and left out.")
    questions: list[Entries] = Field(
        description="What the sheet leaves open: a `key`, a `text` and `choices`, the likeliest first. Send a "
        "choice's `value` in `answers`, or any text if it is `typed`. There is no line until all are answered."
    )
    answered: list[Entries] = Field(description="Those that are settled, each with its `answer`.")
    mapping: Entries | None = Field(description="How the sheet was read, to send with next week's.")
    tasks: int | None
    sheets: list[str]
    sheet: str | None
    adjustable: bool = Field(description="Whether the file is a table, whose columns can be named.")
    headers: list[str]
    roles: list[str | None] = Field(description="What each header was taken for.")
    rows: list[list[str]] = Field(description="The first few.")
    station_labels: dict[str, str] = Field(description="By number, those of all the stations that the tasks name.")


class Assessment(BaseModel):
    format: int
    ok: bool
    verdict: str
    violations: list[Entries] = Field(description="Each has its `kind`, `message`, `tasks` and `station`.")
    cycle_time: float
    efficiency: float
    balance_delay: float
    smoothness: float
    psi: float
    machines: dict[str, int] = Field({}, description="For each kind of equipment, how many the balance needs.")
    stations: list[Entries]
    fuzzy: Entries | None
    question: Entries = Field(description="The options that differ from their defaults.")
    warnings: list[str] = Field([], description="Those of the notes that may have changed the numbers.")
    notes: list[str]
    figures: Entries = Field(description="As the reports show them: extra workers on long tasks count.")
    times: dict[str, float] = Field(description="Each task's time under this question.")
    charts: dict[str, str] = Field(description="The SVG of each chart that was asked for.")


class Verification(BaseModel):
    format: int
    ok: bool
    outcome: Outcome = Field(description="`unchecked`: nothing is false, but a claim rests on an engine's word.")
    verdict: str
    question: str | None = Field(description="What the result answers, in words.")
    overrides: list[str] = Field(description="Where that question departs from the line's or the product's own values.")
    status: Status | None = Field(description="The result's own. Null if it is refused.")
    answer: str | None
    strict: bool
    problems: list[str]
    checked: list[str]
    unchecked: list[str]
    unproved: list[str] = Field(description="Those of `unchecked` on which the status or a bound rests.")
    shortfall: str | None = Field(description="That in brief, such as `claimed optimal; checked down to 86`.")
    warnings: list[str]
    certified_bound: float | None
