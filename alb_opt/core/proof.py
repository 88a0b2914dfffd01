"""What a lower bound rests on."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from alb_opt.core.errors import InputError
from alb_opt.core.exact import as_fraction, lossless

ProofKind = Literal["certificate", "search", "cbc", "cp-sat"]


@dataclass(frozen=True)
class Certificate:
    """Dual prices which show that no balance on `stations` or fewer stations holds `cycle_time`.

    Let the unit be the greatest common divisor of all binding times, t the times of `model` in units, and c the cycle
    time in units, rounded down. A station can hold tasks worth at most K: the best knapsack of capacity ⌊c / divisor⌋
    over weights ⌊t / divisor⌋. The certificate holds if the prices add up to more than the stations' K together.

    Attributes:
        stations: the number of stations that is refuted.
        cycle_time: the cycle time at which it is refuted.
        prices: whole numbers by task id; a task that is missing costs nothing.
        windows: whether station k counts only the tasks for which
            ⌈(t + forerunners' t) / c⌉ ≤ k ≤ stations + 1 − ⌈(t + followers' t) / c⌉.
        divisor: the step to which the knapsack's weights and capacity are rounded down.
        model: the model whose times are priced; None for the demand-weighted mean.
        keeps: if not empty, K is the dearest load that also keeps all of these. With ``precedence``, a load that
            holds two tasks holds all between them; ``every_model`` and the names of rules mean what they say.

    >>> line = alb_opt.Line.from_dicts({"a": 6, "b": 6, "c": 6})
    >>> (certificate,) = alb_opt.solve(line, cycle_time=10).proof.certificates
    >>> certificate.stations, list(certificate.to_dict()["prices"])
    (2, ['a', 'b', 'c'])
    """

    stations: int
    cycle_time: Fraction
    prices: Mapping[str, int]
    windows: bool = False
    divisor: int = 1
    model: str | None = None
    keeps: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the cycle time exact."""
        data = {**vars(self), "cycle_time": lossless(self.cycle_time), "prices": dict(self.prices)}
        # A reader that does not know this field refuses it, so it is written only where it says something.
        if keeps := data.pop("keeps"):
            data["keeps"] = list(keeps)
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Certificate":
        cycle_time = as_fraction(data["cycle_time"])
        if cycle_time is None:
            raise InputError("a certificate's cycle time is not a number")
        return cls(**{**data, "cycle_time": cycle_time, "keeps": tuple(data.get("keeps", ()))})


@dataclass(frozen=True)
class Proof:
    """What a result's lower bound rests on.

    Attributes:
        kind: ``certificate`` when anyone can re-check the whole bound, else the engine whose word it is:
            ``search``, ``cbc`` or ``cp-sat``.
        certified_bound: the part of the bound that needs no engine. It follows from `certificates`, from the total
            time and from the longest task.
        certificates: what `verify` re-checks.
        search: the search's own proof of the rest, as the bytes of a proof file, if it wrote one of modest size.
        replayable: None unless a proof file was asked for. Otherwise, whether that file and the certificates prove the
            whole bound, or that there is no balance. If not, a note of the result says why.

    >>> proof = alb_opt.solve(alb_opt.Line.from_dicts({"a": 6, "b": 6, "c": 6}), cycle_time=10).proof
    >>> proof.certified_bound, proof.to_dict()["kind"]
    (3, 'certificate')
    """

    kind: ProofKind
    certified_bound: int | float | None = None
    certificates: tuple[Certificate, ...] = ()
    replayable: bool | None = None
    search: bytes | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with each certificate's, and `search` in base64."""
        data = {**vars(self), "certificates": [certificate.to_dict() for certificate in self.certificates]}
        if self.replayable is None:
            del data["replayable"]
        if search := data.pop("search"):
            data["search"] = base64.b64encode(search).decode()
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Proof":
        certificates = tuple(Certificate.from_dict(entry) for entry in data.get("certificates", ()))
        try:
            search = base64.b64decode(data.get("search") or "", validate=True) or None
        except ValueError:
            raise InputError("the result's own proof is not in base64") from None
        return cls(data["kind"], data.get("certified_bound"), certificates, data.get("replayable"), search)
