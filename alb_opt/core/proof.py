"""What a lower bound rests on."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, lossless

ProofKind = Literal["certificate", "search", "cbc", "cp-sat"]


@dataclass(frozen=True)
class Certificate:
    """Prices which show that no balance on `stations` or fewer stations holds `cycle_time`.

    Let the unit be the greatest common divisor of all binding times, t the times of `model` (the mean if None) in
    units, and c the cycle time in units, rounded down. A station can hold tasks worth at most K: the best knapsack
    of capacity ⌊c / divisor⌋ over weights ⌊t / divisor⌋. The certificate holds if the prices add up to more than
    the stations' K together. With `windows`, station k counts only the tasks for which
    ⌈(t + forerunners' t) / c⌉ ≤ k ≤ stations + 1 − ⌈(t + followers' t) / c⌉.
    """

    stations: int
    cycle_time: Fraction
    prices: Mapping[str, int]
    """By task id; a task that is missing costs nothing."""
    windows: bool = False
    divisor: int = 1
    model: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "cycle_time": lossless(self.cycle_time), "prices": dict(self.prices)}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Certificate":
        cycle_time = as_fraction(data["cycle_time"])
        if cycle_time is None:
            raise InputError("a certificate's cycle time is not a number")
        return cls(**{**data, "cycle_time": cycle_time})


@dataclass(frozen=True)
class Proof:
    """`kind` is ``certificate`` when anyone can re-check the whole bound, else the engine whose word it is.

    `certified_bound` is the part that needs no engine: it follows from `certificates`, from the total time and
    from the longest task.
    """

    kind: ProofKind
    certified_bound: int | float | None = None
    certificates: tuple[Certificate, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "certificates": [certificate.to_dict() for certificate in self.certificates]}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Proof":
        certificates = tuple(Certificate.from_dict(entry) for entry in data.get("certificates", ()))
        return cls(data["kind"], data.get("certified_bound"), certificates)
