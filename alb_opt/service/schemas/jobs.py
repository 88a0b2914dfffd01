"""What the service says about its jobs and itself."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from alb_opt.service.schemas.results import BalancingResult, FuzzyResult, InvalidBalance, SequenceResult, SweepResult
from alb_opt.service.store import State


class Accepted(BaseModel):
    id: str


class Progress(BaseModel):
    number: int = Field(description="Rises with each piece of news.")
    seconds: float
    objective: float | None
    lower_bound: float | None
    gap: float | None = None
    rounded_bound: float | None = Field(None, description="`lower_bound`, rounded down for people to read.")
    source: str
    message: str = Field(description="Something to tell the user, such as that the search is being compiled.")


class JobSummary(BaseModel):
    model_config = ConfigDict(from_attributes=True)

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


class JobStatus(JobSummary):
    progress: Progress | None = Field(description="The latest news, while it runs.")
    result: FuzzyResult | BalancingResult | InvalidBalance | SweepResult | SequenceResult | None = Field(
        description="Once it is done. A cancelled job keeps the best answer that it had."
    )


class JobList(BaseModel):
    jobs: list[JobSummary] = Field(description="Newest first.")
    counts: dict[State, int] = Field(description="Of all jobs, by state.")


class Health(BaseModel):
    status: Literal["ok"]
    version: str
