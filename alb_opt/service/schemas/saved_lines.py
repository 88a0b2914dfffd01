"""What the service says about the lines that it keeps."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from alb_opt.service.schemas.requests import LineDocument


class LineSummary(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: str
    name: str
    revision: int = Field(description="1 at first, and one more after each change.")
    changed: str = Field(json_schema_extra={"format": "date-time"})
    scenarios: int = Field(description="How many jobs are kept under it.")
    about: str | None = Field(description="A few words that tell it from others.")


class SavedLine(LineSummary):
    line: LineDocument
    notes: list[str]
    page: dict[str, Any] | None = None


class LineList(BaseModel):
    lines: list[LineSummary] = Field(description="The one changed last comes first.")
