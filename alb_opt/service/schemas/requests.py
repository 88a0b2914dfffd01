"""What clients send. An option has the name and the meaning of the library's keyword."""

from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, create_model

from alb_opt.assembly_plans.solving.methods import METHODS as SEQUENCE_METHODS
from alb_opt.balancing.methods import METHODS
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.core.general_options import SEED, THREADS, TIME_LIMIT
from alb_opt.core.sizes import MAX_STATIONS
from alb_opt.formats.reading_options import TimesAre
from alb_opt.fuzzy_times.result import MAX_ALTERNATIVES
from alb_opt.rules import COLUMNS, options_of
from alb_opt.service.schemas.declared import Label, Labels, Number, with_columns, with_options

BalanceChart = Literal["stations", "floor", "schedule", "precedence", "models", "ranges"]
TimeUnit = Annotated[str | None, Field(description="That of the task times, if the line lacks it: s, min, h, ms, TMU.")]
Mapping = Annotated[
    dict[str, Any] | None,
    Field(description="How the sheet is read, as a preview gives it. With a `line`, it only goes into the result."),
]
ID = r"^[0-9A-Za-z]{1,64}$"

_LINE: dict[str, Any] = {
    "tasks": [
        {"task": "A", "time": 11, "predecessors": []},
        {"task": "B", "time": 17, "predecessors": ["A"]},
        {"task": "C", "time": 3, "predecessors": ["A"]},
    ]
}


class Document(BaseModel):
    """Checked for shape here, and for sense by the library's readers, which know other spellings of the keys too."""

    model_config = ConfigDict(extra="allow")


@with_columns(COLUMNS)
class TaskRow(Document):
    """A row of the task table. A model's time goes under the key `time:MODEL`."""

    task: Label | None = Field(None, description="The task's id.")
    time: Number | None = None
    predecessors: Labels = None
    name: Label | None = None
    min: Number | None = None
    likely: Number | None = None
    max: Number | None = None


class LineDocument(Document):
    tasks: list[TaskRow]
    name: str | None = None
    cycle_time: Number | None = None
    demands: dict[str, Number] | None = None
    time_unit: str | None = Field(None, description="That of the task times: s, min, h, ms or TMU.")
    station_labels: dict[str, str] | None = Field(None, description="By number, what the plant calls its stations.")


class ProductDocument(Document):
    """Parts, with either `operations`, or `liaisons` and their `rules`."""

    parts: list[Label]
    operations: list[dict[str, Any]] | None = Field(None, description="Each has an `id`, its `inputs` and a `time`.")
    liaisons: list[dict[str, Any]] | None = Field(None, description="Each has an `id`, its `parts` and a `time`.")
    rules: list[dict[str, Labels]] | None = None
    limits: dict[str, Number | None] | None = None
    name: str | None = None


class Options(BaseModel):
    """A misspelt option is refused, since ignoring it would change the answer."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class GivenStation(Document):
    """A station of a result. What the layout needs and this leaves open is filled in."""

    tasks: list[Label]
    legs: dict[str, list[Label]] | None = None
    schedule: list[dict[str, Label | None]] | None = None
    copies: int | None = None


GivenStations = Annotated[list[list[Label] | GivenStation], Field(max_length=MAX_STATIONS)]


class Filing(Options):
    """Where a job is kept, and under what name."""

    line_id: str | None = Field(None, pattern=ID, description="The saved line of which the job is a scenario.")
    scenario: str | None = Field(None, max_length=200, description="Its name among that line's scenarios.")


@with_options((TIME_LIMIT, THREADS, SEED))
class JobOptions(Filing):
    name: str | None = Field(None, max_length=200, description="For the list of jobs. By default the line's own.")
    notes: list[str] = Field([], description="Remarks that go into the result, beside those of the reader.")


class LineOptions(Options):
    available_time: Number | None = Field(
        None, description="With `demand`, in place of `cycle_time`. Like that, it may name its unit: `7.5 h`."
    )
    demand: Number | None = Field(None, description="Units in `available_time`. By default the sum of `demands`.")
    breaks: Number | None = Field(None, description="The part of `available_time` in which nobody works.")
    utilization: Number | None = Field(None, description="The share of the takt to plan with: `85%` or 0.85.")
    time_unit: TimeUnit = None


class LineJobOptions(JobOptions):
    pins: dict[str, Annotated[int, Field(ge=1, le=MAX_STATIONS)]] = Field(
        {}, description="By task, the station that holds it in this job. The line's own rules must allow that one."
    )
    mapping: Mapping = None


@with_options(options_of("solve"), "solve")
class BalancingOptions(LineOptions, LineJobOptions):
    kind: Literal["balancing"] = "balancing"
    method: str = Field("auto", json_schema_extra={"enum": list(METHODS)})
    initial: GivenStations | None = Field(None, description="A valid balance to start from.")
    proof: bool = Field(False, description="Keep the search's proof, for `GET /v1/jobs/{id}/proof`.")
    balance: GivenStations | Literal["today"] | None = Field(
        None,
        description="A balance to keep as it is, beside a bound; `today` is the `station` column.",
    )
    bound_from: str | None = Field(
        None, pattern=ID, description="With `balance`: a job whose bound is taken, if it answered the same question."
    )


@with_options(options_of("sweep"), "sweep")
class SweepOptions(LineJobOptions):
    kind: Literal["sweep"]
    cycle_time: Annotated[list[Number], Field(min_length=2, max_length=2)] | str = Field(
        description="The shortest and the longest of the range, as `[60, 90]`, `60..90` or `1 min..1.5 min`."
    )
    time_unit: TimeUnit = None
    method: str = Field("auto", json_schema_extra={"enum": list(METHODS)})


@with_options(options_of("fuzzy"), "fuzzy")
class FuzzyOptions(LineOptions, LineJobOptions):
    kind: Literal["fuzzy"]
    best: int = Field(5, ge=1, le=MAX_ALTERNATIVES, description="How many alternatives to list.")
    rank_by: RankBy = "efficiency"


class SequenceOptions(JobOptions):
    kind: Literal["sequence"]
    method: str = Field("auto", json_schema_extra={"enum": list(SEQUENCE_METHODS)})
    minimize: Literal["time", "cost"] = "time"
    max_handling: Number | None = Field(None, description="By default the product's own limit; `none` lifts that.")
    max_joining: Number | None = None
    max_tool_changes: Number | None = None


@with_options(options_of("check"), "check")
class CheckOptions(LineOptions):
    stations: GivenStations | None = Field(
        None, description="Each station's tasks in order. By default the `station` column."
    )
    any_order: bool = Field(
        False, description="Put each station's tasks in a workable order first. A file may then lack precedences."
    )
    charts: list[BalanceChart] = Field([], description="The charts to draw of this balance.")


class WithLine(Options):
    line: LineDocument = Field(examples=[{"format": 1, **_LINE}])


class LineToSave(WithLine):
    name: str = Field(max_length=200)
    notes: list[str] = Field([], description="What the reader said of its file.")
    about: str = Field("", max_length=400, description="For the list of lines. By default, how many tasks it has.")
    page: dict[str, Any] | None = Field(None, description="What the page keeps with the line, such as its file.")


class Outline(WithLine):
    kind: Literal["balancing", "sweep", "fuzzy"]
    job: dict[str, Any]
    near: str | None = None


class Upload(Options):
    file: bytes = Field(description="A workbook, table, .alb, .IN2 or JSON file.")
    precedence: bytes | None = Field(None, description="A second file with the precedences.")
    sheet: str | None = Field(None, description="The workbook's sheet that holds the tasks.")
    columns: dict[str, str | list[str]] | None = Field(None, description='Headers by role: `{"time": "Dauer"}`.')
    times_are: TimesAre | None = Field(None, description="What several columns of times mean.")
    keep_order: bool = Field(False, description="Each row follows the row above.")
    any_order: bool = Field(False, description="The table has no precedences, and its tasks really have none.")
    answers: dict[str, str] | None = Field(None, description="To the reader's `questions`: a choice's value by key.")
    mapping: Mapping = None


class SequenceJob(SequenceOptions):
    product: ProductDocument


class SequenceUpload(SequenceOptions):
    file: bytes = Field(description="A product, as JSON.")


class VerifyOptions(Options):
    strict: bool = Field(False, description="Also fail the result if a second objective is left unchecked.")


class Verify(VerifyOptions):
    """A result. With a line or a product, it must be the one that was solved."""

    result: dict[str, Any] = Field(description="What a job, or `--json`, gave.")
    line: LineDocument | None = None
    product: ProductDocument | None = None
    proof: str | None = Field(None, description="A proof file to replay, in base64.")


class VerifyUpload(VerifyOptions, Upload):
    file: bytes | None = Field(None, description="The line or product, to confirm that it is the one solved.")  # type: ignore[assignment]
    result: bytes = Field(description="The result, as a JSON file.")
    proof: bytes | None = Field(None, description="A proof file to replay.")


class Takes(NamedTuple):
    """What a route takes as a JSON body, and as a form."""

    json: type[Options]
    form: type[Options] | None = None


def _with_a_line(name: str, options: type[Options], **example: Any) -> Takes:
    shown = {"json_schema_extra": {"examples": [{"line": _LINE, **example}]}}
    job = create_model(f"{name}Job", __base__=(options, WithLine), __cls_kwargs__=shown)
    return Takes(job, create_model(f"{name}Upload", __base__=(options, Upload)))


JOBS = {
    "balancing": _with_a_line("Balancing", BalancingOptions, cycle_time=20),
    "sweep": _with_a_line("Sweep", SweepOptions, kind="sweep", cycle_time="17..31"),
    "fuzzy": _with_a_line("Fuzzy", FuzzyOptions, kind="fuzzy", cycle_time=20),
    "sequence": Takes(SequenceJob, SequenceUpload),
}
CHECK = _with_a_line("Check", CheckOptions, cycle_time=20, stations=[["A"], ["B", "C"]])
VERIFY = Takes(Verify, VerifyUpload)
PREVIEW = Takes(WithLine, Upload)
