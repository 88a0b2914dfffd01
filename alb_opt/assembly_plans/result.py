"""The answer to a sequencing question, and its JSON form."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, get_args

from alb_opt.assembly_plans.limits import Limits
from alb_opt.assembly_plans.product import OBJECTIVES, Product
from alb_opt.assembly_plans.product_json import product_among, product_to_dict
from alb_opt.assembly_plans.proof import SequenceProof, claimed_number
from alb_opt.assembly_plans.step import Step
from alb_opt.core.errors import InputError, refusing_malformed
from alb_opt.core.exact import as_written, shown
from alb_opt.core.line import Line
from alb_opt.core.progress import Progress, relative_gap
from alb_opt.core.result import PROOF_WORDS, Status
from alb_opt.core.task import Task

SEQUENCE_FORMAT = 1


@dataclass(frozen=True)
class Least:
    """The least value that one limit could take, given when no sequence meets the limits.

    Attributes:
        alone: with the other limits lifted.
        with_others: with the other limits kept. None if no value is enough.
        proved: false if time ran out. Each value is then only the least found.

    >>> pen = alb_opt.read_product("example:pen")
    >>> least = alb_opt.sequence(pen, max_handling=1).least["handling"]
    >>> alb_opt.sequence(pen, max_handling=least.alone).status
    'optimal'
    """

    alone: int | float
    with_others: int | float | None
    proved: bool = True


@dataclass(frozen=True)
class SequenceResult:
    """A checked assembly sequence with its proved bound. Numbers are in the user's units.

    Attributes:
        status: ``optimal``, ``feasible``, ``infeasible``, or ``unknown`` if neither a sequence nor a proof was found.
        objective: the sequence's total time or cost; None if there is no sequence.
        lower_bound: no sequence within the limits does better; None if none exists.
        gap: (objective − lower_bound) / objective.
        verdict: what is proved, in plain words.
        steps: the operations in order, with their inputs and values.
        sequence: their ids.
        totals: of time, cost, handling, joining and tool_changes. Empty if there is no sequence.
        proof: what the bound rests on.
        dual_values: the Lagrangian dual's value at each subgradient step.
        reason: why there is no sequence.
        least: by limit in force, when no sequence meets them.
        minimize, limits, method: what was asked.
        plan_count: how many assembly trees the product has, whatever the limits.
        product: the product that was solved. None in a result stored before release 2.0.
        fingerprint: of that product.
        seconds: the run's wall-clock time.
        notes: what the user should know about the product or the run.
        history: each better sequence or bound, in order.

    >>> result = alb_opt.sequence(alb_opt.read_product("example:pen"), max_tool_changes=2, max_handling=15)
    >>> result.totals["time"], result.gap
    (23, 0.0)
    >>> alb_opt.SequenceResult.from_dict(result.to_dict()) == result
    True
    >>> result.to_line(keep_order=True).workable_order == result.sequence
    True
    """

    status: Status
    objective: int | float | None
    lower_bound: int | float | None
    steps: tuple[Step, ...]
    totals: Mapping[str, int | float | None]
    proof: SequenceProof
    minimize: str
    limits: Limits
    plan_count: int
    fingerprint: str
    method: str
    seconds: float
    reason: str | None = None
    least: Mapping[str, Least] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    history: tuple[Progress, ...] = field(default=(), repr=False)
    dual_values: tuple[float, ...] = field(default=(), repr=False)
    product: Product | None = field(default=None, kw_only=True, compare=False, repr=False)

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
        """Return the plan as a line for `solve`, with a task for each step.

        Args:
            keep_order: each step follows the one before it. Otherwise it follows only those that make its inputs,
                which leaves a balance free to reorder separate subassemblies, and so to add tool changes.

        Raises:
            InputError: if there is no sequence, or a step has no time.
        """
        if not self.steps:
            raise InputError("there is no sequence to write as a task table")
        before = [(), *((operation,) for operation in self.sequence)]
        return Line(
            Task(step.operation, step.time, before[index] if keep_order else step.after, name=step.description)
            for index, step in enumerate(self.steps)
        )

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt sequence --json`` prints."""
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
            **({"product": product_to_dict(self.product)} if self.product else {}),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "SequenceResult":
        """Return a stored result, as it claims to be: only `verify` says whether it is true.

        Args:
            data: what `to_dict` gave.

        Raises:
            InputError: if it is no sequence result, lacks an entry or is malformed.
        """
        if not isinstance(data, Mapping) or data.get("format") != SEQUENCE_FORMAT or "sequence" not in data:
            raise InputError(f"this is not an alb-opt sequence result of format {SEQUENCE_FORMAT}")
        with refusing_malformed("result"):
            result = cls(
                **{key: data[key] for key in ("status", "minimize", "plan_count", "fingerprint", "method", "seconds")},
                objective=claimed_number(data["objective"], "the objective"),
                lower_bound=claimed_number(data["lower_bound"], "the lower bound"),
                steps=tuple(Step.from_dict(step) for step in data["steps"]),
                totals=dict(data["totals"].items()),
                proof=SequenceProof.from_dict(data["proof"]),
                limits=Limits(**as_written(vars(Limits.from_dict(data["limits"])))),
                reason=data.get("reason"),
                least={name: Least(**least) for name, least in data.get("least", {}).items()},
                notes=tuple(data.get("notes", ())),
                history=tuple(Progress(*step) for step in data.get("history", ())),
                dual_values=tuple(data.get("dual_values", ())),
                product=product_among(data),
            )
        for what, value, known in (
            ("status", result.status, get_args(Status)),
            ("objective to minimize", result.minimize, OBJECTIVES),
            ("kind of proof", result.proof.kind, tuple(PROOF_WORDS)),
        ):
            if value not in known:
                raise InputError(f"the result has the unknown {what} {value!r}")
        return result
