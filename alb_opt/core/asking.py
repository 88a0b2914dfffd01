"""What a sheet leaves open, as data: a terminal, a program and the page each ask it in their own way."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Choice:
    """One answer to an `OpenQuestion`.

    Attributes:
        value: what to give for the question's key in `answers`.
        label: what it means, in plain words.
        flag: what gives this answer on the command line.
        tasks: how many the line then has, or None if it cannot be read that way.
        total_work: the sum of their times, with the likeliest answer to each other question.

    >>> try:
    ...     alb_opt.read([{"task": "a", "time": 4}, {"task": "b", "time": 3}])
    ... except alb_opt.InputError as error:
    ...     print([(choice.value, choice.flag, choice.total_work) for choice in error.questions[0].choices])
    [('keep', '--keep-order', 7), ('any', '--any-order', 7)]
    """

    value: str
    label: str
    flag: str = ""
    tasks: int | None = None
    total_work: float | None = None


@dataclass(frozen=True)
class OpenQuestion:
    """Something that bears on the numbers, and that the sheet itself does not decide.

    Attributes:
        key: names it in `answers`.
        text: the question, in plain words.
        choices: the likeliest first.
        typed: whether any other text answers it too, such as the mended content of a cell.

    >>> rows = [{"task": "a", "time": 4}, {"task": "b", "time": 3}]
    >>> try:
    ...     alb_opt.read(rows)
    ... except alb_opt.InputError as error:
    ...     answers = {question.key: question.choices[0].value for question in error.questions}
    >>> alb_opt.read(rows, answers=answers).by_id["b"].predecessors
    ('a',)
    """

    key: str
    text: str
    choices: tuple[Choice, ...]
    typed: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Return it as JSON values.

        >>> alb_opt.OpenQuestion("order", "In the order of the rows?", ()).to_dict()["key"]
        'order'
        """
        return asdict(self) | {"choices": [asdict(choice) for choice in self.choices]}
