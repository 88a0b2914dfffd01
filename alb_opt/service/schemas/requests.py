"""What clients send. An option has the name and the meaning of the library's keyword."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from alb_opt.core.budget import DEFAULT_TIME_LIMIT
from alb_opt.core.fuzzy.result import MAX_ALTERNATIVES
from alb_opt.core.fuzzy.score import RankBy
from alb_opt.core.question import Ramp
from alb_opt.core.task import MAX_STATIONS
from alb_opt.solving.methods import METHODS
from alb_opt.solving.sequencing.methods import METHODS as SEQUENCE_METHODS

Number = Annotated[int | float | str, Field(description="A number, or text such as `50/3` for an exact ratio.")]
Label = str | int | float
Labels = list[Label] | Label | None
BalanceChart = Literal["stations", "precedence", "models", "ranges"]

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


class TaskRow(Document):
    """A row of the task table. A model's time goes under the key `time:MODEL`."""

    task: Label | None = Field(None, description="The task's id.")
    time: Number | None = None
    predecessors: Labels = None
    name: Label | None = None
    station: Label | None = Field(None, description="Where the task stands today, from 1.")
    zone: Label | None = None
    near_zone: Labels = None
    group: Label | None = None
    apart: Labels = None
    allowed_stations: Labels = Field(None, description="One number pins the task.")
    min: Number | None = None
    likely: Number | None = None
    max: Number | None = None


class LineDocument(Document):
    tasks: list[TaskRow]
    name: str | None = None
    cycle_time: Number | None = None
    demands: dict[str, Number] | None = None


class Joining(Document):
    id: Label
    time: Number | None = None
    cost: Number | None = None
    handling: Number | None = None
    joining: Number | None = None
    tool: Label | None = None


class Operation(Joining):
    inputs: list[list[Label] | Label] = Field(description="The subassemblies that it joins, each a list of parts.")


class Liaison(Joining):
    parts: list[Label]


class ProductDocument(Document):
    """Parts, with either `operations`, or `liaisons` and their `rules`."""

    parts: list[Label]
    operations: list[Operation] | None = None
    liaisons: list[Liaison] | None = None
    rules: list[dict[str, Labels]] | None = None
    limits: dict[str, Number | None] | None = None
    name: str | None = None


class Options(BaseModel):
    """A misspelt option is refused, since ignoring it would change the answer."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class JobOptions(Options):
    name: str | None = Field(None, max_length=200, description="For the list of jobs. By default the line's own.")
    notes: list[str] = Field([], description="Remarks that go into the result, beside those of the reader.")
    time_limit: float = Field(DEFAULT_TIME_LIMIT, gt=0, description="Seconds, up to the cap in /v1/limits.")
    threads: int | None = Field(None, ge=1, description="By default one a core, up to the cap in /v1/limits.")
    seed: int = Field(0, ge=0, lt=2**31)


class LineOptions(Options):
    cycle_time: Number | None = Field(None, description="The takt. By default the line's own.")
    available_time: Number | None = Field(None, description="With `demand`, in place of `cycle_time`.")
    demand: Number | None = Field(None, description="Units in `available_time`. By default the sum of `demands`.")
    demands: dict[str, Number] | None = Field(None, description="By model.")
    ramp: Ramp = Field("necessity", description="Whether α runs from likely to max, or from min to likely.")
    every_model: bool = Field(False, description="Each model must fit the cycle time, not only their mean.")
    extra_workers: bool = Field(False, description="Share a task that is longer than the cycle time.")
    max_moves: int | None = Field(None, ge=0, description="Move at most so many tasks from today's stations.")


class LevelOptions(LineOptions):
    alpha: Number | None = Field(None, description="The level of estimated times, from 0 (min) to 1 (max).")


class BalancingOptions(LevelOptions, JobOptions):
    kind: Literal["balancing"] = "balancing"
    stations: int | Annotated[list[int], Field(min_length=2, max_length=2)] | str | None = Field(
        None, description="In place of a takt: a number for the shortest cycle, or a range such as `[3, 6]` or `3..6`."
    )
    method: str = Field("auto", json_schema_extra={"enum": list(METHODS)})
    fewest_moves: bool = Field(False, description="Then move as few of today's tasks as possible.")
    smooth: bool = Field(False, description="Then even out the loads.")
    initial: list[list[Label]] | None = Field(None, description="A valid balance to start from.")


class FuzzyOptions(LineOptions, JobOptions):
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


class CheckOptions(LevelOptions):
    stations: list[list[Label]] | None = Field(
        None, max_length=MAX_STATIONS, description="Each station's tasks in order. By default the `station` column."
    )
    any_order: bool = Field(False, description="Put each station's tasks in a workable order first.")
    charts: list[BalanceChart] = Field([], description="The charts to draw of this balance.")


class WithLine(Options):
    line: LineDocument = Field(examples=[_LINE])


class Upload(Options):
    file: bytes = Field(description="A workbook, table, .alb, .IN2 or JSON file.")
    precedence: bytes | None = Field(None, description="A second file with the precedences.")
    sheet: str | None = Field(None, description="The workbook's sheet that holds the tasks.")
    columns: dict[str, str | list[str]] | None = Field(None, description='Headers by role: `{"time": "Dauer"}`.')


class BalancingJob(BalancingOptions, WithLine):
    model_config = ConfigDict(json_schema_extra={"examples": [{"line": _LINE, "cycle_time": 20}]})


class FuzzyJob(FuzzyOptions, WithLine):
    pass


class SequenceJob(SequenceOptions):
    product: ProductDocument


class Check(CheckOptions, WithLine):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"line": _LINE, "cycle_time": 20, "stations": [["A", "B"], ["C"]]}]}
    )


class BalancingUpload(BalancingOptions, Upload):
    pass


class FuzzyUpload(FuzzyOptions, Upload):
    pass


class SequenceUpload(SequenceOptions):
    file: bytes = Field(description="A product, as JSON.")


class CheckUpload(CheckOptions, Upload):
    pass


JOBS: dict[str, tuple[type[Options], type[Options]]] = {
    "balancing": (BalancingJob, BalancingUpload),
    "fuzzy": (FuzzyJob, FuzzyUpload),
    "sequence": (SequenceJob, SequenceUpload),
}
"""Each kind's model for a JSON body, and for a form."""
