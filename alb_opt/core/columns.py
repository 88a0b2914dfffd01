"""A column of the task table, declared once for `Task`, the readers and writers, the service and the page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NoReturn

from alb_opt.core.errors import InputError
from alb_opt.core.exact import meant, shown, whole
from alb_opt.core.sizes import MAX_STATIONS

if TYPE_CHECKING:
    from alb_opt.core.question import Question

ColumnKind = Literal["label", "labels", "choice", "tasks", "station", "stations", "number", "numbers"]
"""What a task holds in a column, and so the type of its field in `Task`:

label     ``str | None``              any text
labels    ``tuple[str, ...]``         a list of such
choice    ``str | None``              one of the column's `choices`
tasks     ``tuple[str, ...]``         ids of other tasks
station   ``int | None``              a station, from 1
stations  ``tuple[int, ...]``         a list of such
number    ``Fraction | None``         zero or more
numbers   ``Mapping[str, Fraction]``  a family of such, each in a column of its own that is headed ``name:MEMBER``
"""


class Amounts(dict[str, Fraction]):
    """Numbers by name, in a task or a line. A change in place would miss what was worked out from them."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a task or a line cannot be changed in place; use Line.replace_task or Line.replace")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Amounts, (dict(self),)


@dataclass(frozen=True)
class Column:
    name: str
    """Its header in our own tables, its key in JSON, and its role in ``--column``."""
    kind: ColumnKind
    _: KW_ONLY
    label: str
    """Its heading on the page."""
    help: str
    """For the template workbook and the service's description."""
    words: str = ""
    """Other words that head it, in any language, without case or accents. A phrase is written as one word."""
    header_may_add: str = "task"
    """The concepts of `formats.guessing.vocabulary`, whose words may stand beside those."""
    attribute: str = ""
    """The field of `Task`, if that is not `name`."""
    in_fingerprint: bool = True
    """False if sheets had this column before it was read: the results stored for them must still verify."""
    binds_under: "Callable[[Question], bool] | None" = None
    """For a column that is not in the fingerprint: the questions under which it binds. Their results cover it."""
    offered: bool = False
    """Whether "Edit task rules" adds it to the page's table when the file lacks it."""
    plural: str = ""
    """For sentences such as "From your tasks: zones, groups". Blank if the column binds nothing by itself."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Of a choice: each value, with the other words that mean it. The value "" is the same as a blank cell."""
    counts_up_to: int | None = None
    """Of a number: it is whole, from 1 to this."""
    any_is_blank: bool = False
    """Of a label: whether "any" or "anywhere" in a cell says nothing."""
    blank_words: str = ""
    """Of labels: words that stand for no label at all, written as `words` are."""
    spelt_like: str = ""
    """Of labels: another column, whose labels these are."""
    relation: str = ""
    """Of tasks: what stands between the two ids in a sentence, such as "is kept apart from"."""
    mutual: bool = False
    """Of tasks: the relation runs both ways, so rows may state it by sharing a label."""

    @property
    def task_field(self) -> str:
        return self.attribute or self.name

    @property
    def is_list(self) -> bool:
        return self.kind in ("labels", "tasks", "stations")

    @property
    def is_family(self) -> bool:
        return self.kind == "numbers"

    def member(self, header: str) -> str | None:
        """What follows the colon, if `header` is that of one of this family's columns."""
        name, _, member = header.partition(":")
        if self.is_family and name.strip().lower() == self.name:
            return member.strip() or None
        return None

    def checked(self, value: Any, task: str) -> Any:
        """The value as `Task` keeps it. Raises InputError if it is not of this column's kind."""
        if self.kind == "labels":
            return labels(value)
        if self.kind == "tasks":
            return self._other_tasks(value, task)
        if self.kind == "stations":
            what = f"each of the {self.name.replace('_', ' ')} of task {task!r}"
            return tuple(sorted({whole(station, what, 1, MAX_STATIONS) for station in labels(value)}))
        if self.kind == "numbers":
            return Amounts(self._family(value, task))
        if value is None or (isinstance(value, str) and not value):
            return None
        what = f"the {self.name.replace('_', ' ')} of task {task!r}"
        if self.kind == "station":
            return whole(value, what, 1, MAX_STATIONS)
        if self.kind == "number":
            return self.number(value, what)
        if self.kind == "choice":
            return self.chosen(str(value), what)
        return str(value)

    def canonical(self, value: Any) -> object:
        """A task's value in a form that the order of a list, or a zero for a blank in a family, does not change."""
        if self.is_list:
            return sorted(value)
        if self.is_family:
            return {member: number for member, number in value.items() if number}
        return value

    def number(self, value: object, what: str) -> Fraction:
        """One cell of a number or of a family. `what` names it in a message."""
        number = amount(value, what)
        if self.counts_up_to is not None:
            whole(number, what, 1, self.counts_up_to)
        return number

    def chosen(self, text: str, what: str) -> str | None:
        """The choice that `text` spells. `what` names the cell in a message."""
        for choice, words in self.choices.items():
            if text.strip().casefold() in (choice.casefold(), *words.casefold().split()):
                return choice or None
        raise InputError(f"{what} must be {', '.join(filter(None, self.choices))} or blank, not {text[:40]!r}")

    def _other_tasks(self, value: object, task: str) -> tuple[str, ...]:
        others = labels(value)
        if task in others:
            raise InputError(f"task {task!r} {self.relation} itself")
        return others

    def _family(self, value: object, task: str) -> dict[str, Fraction]:
        if value is None:
            return {}
        if not isinstance(value, Mapping) or not all(str(member).strip() for member in value):
            raise InputError(f"{self.name} of task {task!r} must map names to numbers")
        return {
            str(member).strip(): self.number(number, f"{self.name}:{member} of task {task!r}")
            for member, number in value.items()
        }


STATION = Column(
    "station",
    "station",
    label="Today’s station",
    help="Where the task is done today, from 1. Needed to check or rebalance today's line.",
    header_may_add="task id counter name",
)


def amount(value: object, what: str) -> Fraction:
    """An exact number that is not negative."""
    number = meant(value, what)
    if number.numerator < 0:
        raise InputError(f"{what} is negative: {shown(number)}")
    return number


def labels(values: object) -> tuple[str, ...]:
    """A lone id stands for a list of one: "12" is never read as tasks 1 and 2."""
    if values is None or (isinstance(values, str) and not values):
        return ()
    if isinstance(values, str) or not isinstance(values, Iterable):
        return (str(values),)
    return tuple(dict.fromkeys(str(value) for value in values))
