"""What a bound on an assembly sequence rests on."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from alb_opt.core.errors import InputError
from alb_opt.core.exact import exact, lossless
from alb_opt.core.proof import ProofKind

# A multiplier is a ratio of two of the user's units, so it may be finer or larger than `exact` allows.
_RATIO = re.compile(r"\d{1,1000}(/[1-9]\d{0,999})?|\d{1,30}(\.\d{1,30})?(e[+-]?\d{1,3})?")


@dataclass(frozen=True)
class SequenceCertificate:
    """Lagrange multipliers from which anyone can recompute a lower bound on an assembly sequence.

    Charge each operation its time or cost, plus its handling and joining at their multipliers. Charge each tool change
    between consecutive operations on the subassembly that holds `part`. The cheapest tree's charge, less the limits at
    their multipliers, is a lower bound. Limits first round down, and the bound then rounds up, to a multiple of the
    greatest common divisor of the usable operations' values.

    Attributes:
        multipliers: by limit, in the user's units.
        part: the part along whose operations tool changes are charged; None if they are free.
        refutes: if true, time and cost are not charged, and a result above zero shows that no sequence meets the
            limits.

    >>> certificate = alb_opt.sequence(alb_opt.read_product("example:pen"), max_handling=1).proof.certificate
    >>> certificate.refutes, certificate.to_dict()["multipliers"]
    (True, {'handling': 1})
    """

    multipliers: Mapping[str, Fraction] = field(default_factory=dict)
    part: str | None = None
    refutes: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the multipliers exact."""
        return {**vars(self), "multipliers": {name: lossless(value) for name, value in self.multipliers.items()}}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "SequenceCertificate":
        multipliers = {
            name: stored_number(value, f"the {name} multiplier") for name, value in data["multipliers"].items()
        }
        part = data.get("part")
        return cls(multipliers, None if part is None else str(part), bool(data.get("refutes")))


@dataclass(frozen=True)
class SequenceProof:
    """What a sequence's lower bound rests on.

    Attributes:
        kind: ``certificate`` when the multipliers carry the whole claim, else the engine whose word it is.
        certified_bound: the part of the bound that `verify` recomputes; None if no sequence meets the limits.
        certificate: the multipliers for that part.

    >>> result = alb_opt.sequence(alb_opt.read_product("example:pen"))
    >>> result.proof.to_dict()["kind"], result.proof.certified_bound == result.objective
    ('certificate', True)
    """

    kind: ProofKind
    certified_bound: int | float | None = None
    certificate: SequenceCertificate | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the certificate's."""
        return {**vars(self), "certificate": self.certificate and self.certificate.to_dict()}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "SequenceProof":
        stored = data.get("certificate")
        certificate = None if stored is None else SequenceCertificate.from_dict(stored)
        return cls(data["kind"], claimed_number(data.get("certified_bound"), "the certified bound"), certificate)


def stored_number(value: object, what: str) -> Fraction:
    """What `lossless` wrote."""
    return Fraction(str(value)) if _RATIO.fullmatch(str(value)) else exact(value, what)


def claimed_number(value: object, what: str) -> int | float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise InputError(f"{what} is not a number")
    return value
