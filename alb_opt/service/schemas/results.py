"""The library's results, as their `to_dict` writes them. These models only describe; a test holds them to it."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from alb_opt.checking.verification import Outcome
from alb_opt.core.fuzzy_score import RankBy
from alb_opt.core.proof import ProofKind
from alb_opt.core.question import ProblemType
from alb_opt.core.result import RefinementGoal, Status
from alb_opt.rules import OPTIONS
from alb_opt.service.schemas.declared import Number, with_options


@with_options(OPTIONS)
class Question(BaseModel):
    """The options that differ from their defaults."""


class ScheduledTask(BaseModel):
    task: str
    worker: str | int = Field(description="L or R on a two-sided line, and otherwise a number from 1.")
    start: float
    end: float


class Station(BaseModel):
    tasks: list[str] = Field(description="In a workable order.")
    load: float
    label: str | None = Field(None, description="What the plant calls it, where the line has labels.")
    model_loads: dict[str, float] = {}
    overloads: dict[str, float] = Field({}, description="By how much each model runs over the cycle time.")
    workers: int = 1
    zone: str | None = None
    legs: dict[str, list[str]] | None = Field(None, description="On a U-line, the `entry` and the `exit` tasks.")
    schedule: list[ScheduledTask] | None = Field(None, description="Where several workers share the station.")
    equipment: list[str] = Field([], description="The kinds that its tasks need.")
    copies: int | None = Field(None, description="With parallel stations, how many times this one is built.")


class Certificate(BaseModel):
    stations: int
    cycle_time: Number
    prices: dict[str, int]
    windows: bool
    divisor: int
    model: str | None
    keeps: list[str] = Field([], description="What each priced load keeps beside the cycle time.")


class Proof(BaseModel):
    kind: ProofKind
    certified_bound: float | None
    certificates: list[Certificate]
    search: str | None = Field(None, description="The search's own proof file in base64, if it is of modest size.")
    replayable: bool | None = Field(None, description="With `proof`: whether the proof file covers the whole claim.")


class Move(BaseModel):
    task: str
    from_station: int
    to_station: int


class Refinement(BaseModel):
    goal: RefinementGoal
    value: float
    lower_bound: float
    status: Status


class Answer(BaseModel):
    format: int
    status: Status = Field(description="`optimal` only when `objective` equals the proved `lower_bound`.")
    objective: float | None
    lower_bound: float | None
    gap: float | None
    seconds: float
    verdict: str = Field(description="What is proved, in words.")
    reason: str | None = Field(description="Why there is no answer.")
    method: str
    fingerprint: str
    notes: list[str]
    history: list[tuple[float, float | None, float | None, str]] = Field(
        description="Seconds, objective, lower bound and source, at each improvement."
    )


class HoldingLine(BaseModel):
    line: dict[str, Any] | None = Field(None, description="The line that was solved. A sweep holds it for its parts.")
    mapping: dict[str, Any] | None = Field(None, description="How its sheet was read.")


class BalancingResult(Answer, HoldingLine):
    type: ProblemType
    cycle_time: float | None
    efficiency: float | None
    balance_delay: float | None
    smoothness: float | None
    stations: list[Station]
    proof: Proof
    conflict: list[str] = Field(description="Rules that cannot all be met.")
    moves: list[Move]
    refinements: list[Refinement]
    task_count: int | None = None
    machines: dict[str, int] = Field({}, description="For each kind of equipment, how many the balance needs.")
    total_work: float | None = Field(None, description="The sum of the task times as they were read.")
    warnings: list[str] = Field([], description="Those of the notes that may have changed the numbers.")
    question: Question


class InvalidBalance(BalancingResult):
    """A job's `balance` that breaks a rule."""

    status: Literal["invalid"]  # type: ignore[assignment]
    violations: list[str]


class SweepStep(BaseModel):
    count: int = Field(description="The stations or the workers, whichever are counted.")
    stations: int
    workers: int
    cycle_time: float = Field(description="The shortest found for this count.")
    lower_bound: float
    status: Status
    efficiency: float
    result: BalancingResult


class SweepResult(HoldingLine):
    format: int
    type: Literal["sweep"]
    status: Status = Field(description="`optimal` only when every step is proved, and that none is missing.")
    verdict: str
    cycle_times: list[Number] = Field(description="The shortest and the longest of the range.")
    counted: Literal["stations", "workers"]
    steps: list[SweepStep] = Field(description="By rising count.")
    gaps: list[BalancingResult] = Field(description="Bounds, with no balance, for the counts that are no step.")
    question: Question
    fingerprint: str
    seconds: float
    warnings: list[str]
    notes: list[str]


class StationScore(BaseModel):
    tasks: list[str]
    alpha: float | None = Field(description="The level at which the load reaches the cycle time, capped at 1.")
    alpha_exact: str | None
    load: float
    low: float
    high: float
    min: float
    max: float


class ScoreFigures(BaseModel):
    efficiency: float | None
    mean_alpha: float | None
    variance: float | None


class FuzzyScore(ScoreFigures):
    worst_alpha: float | None
    worst_alpha_exact: str | None
    stations: list[StationScore]


class LevelProof(BaseModel):
    kind: ProofKind
    refuted: float | None
    refuted_exact: str | None
    certificates: list[Certificate]


class FrontierPoint(ScoreFigures):
    stations: int
    alpha: float = Field(description="The largest level found that all stations hold.")
    alpha_exact: str
    upper_bound: float
    upper_bound_exact: str
    status: Literal["optimal", "feasible"]
    proof: LevelProof
    balance: list[StationScore]


class Ranking(BaseModel):
    by: RankBy
    proved: int = Field(description="So many alternatives, from the first on, are proved to be the best.")
    bound: float | None
    proof: ProofKind | Literal["bound"]


class FuzzyResult(BalancingResult):
    frontier: list[FrontierPoint]
    alternatives: list[FuzzyScore]
    ranking: Ranking
    alternative_count: int
    count_capped: bool


class Step(BaseModel):
    operation: str
    name: str
    inputs: list[list[str]]
    after: list[str]
    tool: str | None
    tool_change: bool
    time: Number | None
    cost: Number | None
    handling: Number
    joining: Number


class SequenceCertificate(BaseModel):
    multipliers: dict[str, Number]
    part: str | None
    refutes: bool


class SequenceProof(BaseModel):
    kind: ProofKind
    certified_bound: float | None
    certificate: SequenceCertificate | None


class Least(BaseModel):
    """The least value that a limit could take."""

    alone: float | None
    with_others: float | None
    proved: bool


class SequenceResult(Answer):
    type: Literal["sequence"]
    sequence: list[str] = Field(description="The operation ids in order.")
    steps: list[Step]
    totals: dict[str, float | None]
    proof: SequenceProof
    least: dict[str, Least]
    minimize: Literal["time", "cost"]
    limits: dict[str, Number]
    plan_count: int
    dual_values: list[float]
    product: dict[str, Any] | None = Field(None, description="The product that was solved.")


class Violation(BaseModel):
    kind: str = Field(description="Such as `overload` or `precedence`, or the name of the rule that is broken.")
    message: str
    tasks: list[str]
    station: int | None


class Figures(BaseModel):
    """As the page and the reports show them: extra workers on long tasks count, with their work."""

    stations: int
    workers: int
    has_extra_workers: bool
    empty_stations: int = Field(0, description="Those with no tasks. Nobody is counted at them.")
    pieces_per_hour: float | None = Field(None, description="If the unit of the times is known.")
    work: float
    efficiency: float = Field(description="The work over the workers' time, at the pace that the line holds.")
    idle: float
    smoothness: float
    cycle_time_held: float | None = Field(description="The pace of the slowest station, if that is overloaded.")
    efficiency_held: float | None = Field(description="At that pace.")
    value_added: float | None = Field(description="Its share of the work, if the tasks' categories tell.")


class Assessment(BaseModel):
    format: int
    ok: bool
    verdict: str
    violations: list[Violation]
    cycle_time: float
    efficiency: float
    balance_delay: float
    smoothness: float
    psi: float
    machines: dict[str, int] = Field({}, description="For each kind of equipment, how many the balance needs.")
    stations: list[Station]
    fuzzy: FuzzyScore | None
    question: Question
    warnings: list[str] = Field([], description="Those of the notes that may have changed the numbers.")
    notes: list[str]
    figures: Figures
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
