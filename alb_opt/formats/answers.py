"""What the user has said about a file, and what is still to be asked."""

import shlex
from collections.abc import Collection, Mapping, Sequence

from alb_opt.core.asking import Choice, OpenQuestion
from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown

COLUMN = "column:"
"""The key of the question on a column is this and its header. The answer is its role."""
ONLY = "only:"
"""With a header, the answer that of several columns this one is the time."""
ALL_SHEETS = "*"
UNLESS_OPEN = "if-clear"
"""The answer on the takt of whoever gives one separately: the file's own is then not worth a question."""


class Answers:
    """An open question takes its likeliest answer for the time being, so that one pass finds them all."""

    def __init__(self, given: Mapping[str, str], required: Collection[str] = (), seen: Collection[str] = ()) -> None:
        self.given = given
        self.seen = seen
        """The headers of the sheet for which a mapping's answers were saved."""
        self.required = required
        """The keys that the user gave for this very file. Others may be left from another, and need not fit."""
        self.open: dict[str, OpenQuestion] = {}

    def ask(
        self,
        key: str,
        text: str,
        choices: Mapping[str, str],
        *,
        sure: str | None = None,
        likely: str | None = None,
        typed: bool = False,
    ) -> str:
        """`choices` has each value with its label. The first is the likeliest, unless another is `likely`.

        Where the sheet makes one `sure`, nothing is asked, though the user's word still goes first.
        """
        answer = self.given.get(key)
        if answer is not None and (typed or answer in choices):
            return answer
        if sure is not None:
            return sure
        values = sorted(choices, key=lambda value: value != likely)
        listed = tuple(Choice(value, choices[value], flag_for(key, value)) for value in values)
        self.open.setdefault(key, OpenQuestion(key, text, listed, typed))
        return values[0]


def flag_for(key: str, value: str) -> str:
    if key == "order":
        return f"--{value}-order"
    if key == "times":
        words = ["--time-column", value.removeprefix(ONLY)] if value.startswith(ONLY) else ["--times-are", value]
    elif key.startswith(COLUMN) and "=" not in value:
        words = ["--column", f"{value}={key.removeprefix(COLUMN)}"]
    else:
        words = {"sheet": ["--sheet", value], "unit": ["--time-unit", value]}.get(key, ["--answer", f"{key}={value}"])
    return shlex.join(words)


def outcome_of(choice: Choice) -> str:
    """What the line comes to under the choice, if that is known."""
    if choice.total_work is None:
        return ""
    return f" ({choice.tasks:,} task{'s' * (choice.tasks != 1)}, total work {shown(choice.total_work)})"


def refusal(questions: Sequence[OpenQuestion], notes: Sequence[str] = ()) -> InputError:
    """`notes` tell how the file is read with the first answer to each."""
    lines = ["this is left open:" if len(questions) == 1 else f"{len(questions)} things are left open:"]
    for number, question in enumerate(questions, 1):
        lines.append(f"{number}. {question.text}")
        lines += [f"   {choice.flag}: {choice.label}{outcome_of(choice)}" for choice in question.choices]
        if question.typed:
            lines.append(f"   {flag_for(question.key, 'VALUE')}: Another value")
    lines += ["With the first choice of each:", *(f"   {note}" for note in notes)] if notes else []
    return InputError("\n".join(lines), questions=tuple(questions))
