"""The answer to a sequencing question, and its JSON form."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, get_args

from alb_opt.core.errors import InputError
from alb_opt.core.exact import shown
from alb_opt.core.line import Line
from alb_opt.core.progress import Progress, relative_gap
from alb_opt.core.result import PROOF_WORDS, Status
from alb_opt.core.sequencing.limits import Limits
from alb_opt.core.sequencing.product import OBJECTIVES
from alb_opt.core.sequencing.proof import SequenceProof, claimed_number
from alb_opt.core.sequencing.step import Step
from alb_opt.core.task import Task

SEQUENCE_FORMAT = 1


@dataclass(frozen=True)
class Least:
    """The least value that one limit could take."""

    alone: int | float
    """With the other limits lifted."""
    with_others: int | float | None
    """With the other limits kept. None if no value is enough."""
    proved: bool = True
    """False if time ran out: each value is then only the least found."""


@dataclass(frozen=True)
class SequenceResult:
    """A checked assembly sequence with its proved bound. `objective` is its total time or cost."""

    status: Status
    objective: int | float | None
    lower_bound: int | float | None
    steps: tuple[Step, ...]
    totals: Mapping[str, int | float | None]
    """Of time, cost, handling, joining and tool_changes. Empty if there is no sequence."""
    proof: SequenceProof
    minimize: str
    limits: Limits
    plan_count: int
    """How many assembly trees the product has, whatever the limits."""
    fingerprint: str
    method: str
    seconds: float
    reason: str | None = None
    least: Mapping[str, Least] = field(default_factory=dict)
    """By limit in force, when no sequence meets them."""
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = field(default=(), repr=False)
    dual_values: tuple[float, ...] = field(default=(), repr=False)
    """The Lagrangian dual's value at each subgradient step."""

    @property
    def sequence(self) -> tuple[str, ...]:
        """The operation ids in order."""
        return tuple(step.operation for step in self.steps)

    @property
    def gap(self) -> float | None:
        return relative_gap(self.objective, self.lower_bound)

    @property
    def verdict(self) -> str:
        """What is proved, in plain words."""
        basis = PROOF_WORDS[self.proof.kind]
        if self.status == "infeasible":
            return f"No sequence meets the limits: {self.reason}. Proved by {basis}."
        found, bound = (
            f"a total {self.minimize} of {shown(value or 0, 8)}" for value in (self.objective, self.lower_bound)
        )
        if self.status == "unknown":
            return f"No sequence was found: {self.reason}. None can do better than {bound}."
        if self.status == "optimal":
            return f"Optimal: no sequence does better than {found}. Proved by {basis}."
        return f"Found {found}. No sequence does better than {bound}, a gap of {self.gap:.2%}. Bound proved by {basis}."

    def __str__(self) -> str:
        rows = (f"{number:>3}  {step.operation}  {step.description}" for number, step in enumerate(self.steps, 1))
        return "\n".join((self.verdict, *rows))

    def to_line(self, *, keep_order: bool = False) -> Line:
        """The plan as tasks for `solve`: each step follows those that make its inputs.

        That leaves a balance free to reorder separate subassemblies, which can add tool changes. With `keep_order`,
        each step follows the one before it.
        """
        if not self.steps:
            raise InputError("there is no sequence to write as a task table")
        before = [(), *((operation,) for operation in self.sequence)]
        return Line(
            Task(step.operation, step.time, before[index] if keep_order else step.after, name=step.description)
            for index, step in enumerate(self.steps)
        )

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        return {
            "format": SEQUENCE_FORMAT,
            "type": "sequence",
            "status": self.status,
            "objective": self.objective,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "sequence": list(self.sequence),
            "steps": [step.to_dict() for step in self.steps],
            "totals": dict(self.totals),
            "proof": self.proof.to_dict(),
            "seconds": self.seconds,
            "verdict": self.verdict,
            "reason": self.reason,
            "least": {name: asdict(least) for name, least in self.least.items()},
            "minimize": self.minimize,
            "limits": self.limits.to_dict(),
            "plan_count": self.plan_count,
            "method": self.method,
            "fingerprint": self.fingerprint,
            "notes": list(self.notes),
            "history": [[step.seconds, step.objective, step.lower_bound, step.source] for step in self.history],
            "dual_values": list(self.dual_values),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "SequenceResult":
        """A stored result, as it claims to be: only `verify` says whether it is true."""
        if not isinstance(data, Mapping) or data.get("format") != SEQUENCE_FORMAT or "sequence" not in data:
            raise InputError(f"this is not an alb-opt sequence result of format {SEQUENCE_FORMAT}")
        try:
            result = cls(
                **{key: data[key] for key in ("status", "minimize", "plan_count", "fingerprint", "method", "seconds")},
                objective=claimed_number(data["objective"], "the objective"),
                lower_bound=claimed_number(data["lower_bound"], "the lower bound"),
                steps=tuple(Step.from_dict(step) for step in data["steps"]),
                totals=dict(data["totals"].items()),
                proof=SequenceProof.from_dict(data["proof"]),
                limits=Limits.from_dict(data["limits"]),
                reason=data.get("reason"),
                least={name: Least(**least) for name, least in data.get("least", {}).items()},
                notes=tuple(data.get("notes", ())),
                history=tuple(Progress(*step) for step in data.get("history", ())),
                dual_values=tuple(data.get("dual_values", ())),
            )
        except KeyError as error:
            raise InputError(f"the result lacks {error}") from None
        except (TypeError, AttributeError) as error:
            raise InputError(f"the result is malformed: {error}") from None
        for what, value, known in (
            ("status", result.status, get_args(Status)),
            ("objective to minimize", result.minimize, OBJECTIVES),
            ("kind of proof", result.proof.kind, tuple(PROOF_WORDS)),
        ):
            if value not in known:
                raise InputError(f"the result has the unknown {what} {value!r}")
        return result
