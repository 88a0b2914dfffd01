"""What the service says about an upload, as it was read."""

from typing import Any

from pydantic import BaseModel, Field

from alb_opt.service.schemas.requests import LineDocument, ProductDocument


class Fault(BaseModel):
    row: int | None = Field(description="The task's place in the draft, from 1. Null for a fault of the whole line.")
    column: str | None
    message: str


class Choice(BaseModel):
    value: str = Field(description="What to send for the question's key in `answers`.")
    label: str
    flag: str = Field(description="What gives this answer on the command line.")
    tasks: int | None = Field(description="How many the line then has. Null if it cannot be read that way.")
    total_work: float | None


class OpenQuestion(BaseModel):
    key: str
    text: str
    choices: list[Choice] = Field(description="The likeliest first.")
    typed: bool = Field(description="Whether any other text answers it too.")


class AnsweredQuestion(OpenQuestion):
    answer: str


class Preview(BaseModel):
    name: str
    line: LineDocument | None = Field(description="Ready to submit, if the file holds a line.")
    product: ProductDocument | None
    error: str | None = Field(description="Why there is neither. Naming the sheet or the columns may mend it.")
    draft: LineDocument | None = Field(description="Where only cells are at fault: the line, with those as typed.")
    faults: list[Fault] = Field(description="All that is wrong with the draft.")
    notes: list[str] = Field(description="What was taken, guessed and left out.")
    questions: list[OpenQuestion] = Field(
        description="What the sheet leaves open. There is no line until they are answered."
    )
    answered: list[AnsweredQuestion] = Field(description="Those that the given answers settled.")
    mapping: dict[str, Any] | None = Field(description="How the sheet was read, to send with next week's.")
    tasks: int | None
    sheets: list[str]
    sheet: str | None
    adjustable: bool = Field(description="Whether the file is a table, whose columns can be named.")
    headers: list[str]
    roles: list[str | None] = Field(description="What each header was taken for.")
    rows: list[list[str]] = Field(description="The first few.")
