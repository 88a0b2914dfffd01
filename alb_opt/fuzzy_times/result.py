"""The whole picture for a line with estimated times, and its JSON form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from html import escape
from typing import Any, Literal, get_args

from alb_opt.core.errors import refusing_malformed
from alb_opt.core.exact import shown
from alb_opt.core.fuzzy_score import FuzzyScore, RankBy, level_from_json, level_to_json, shown_level
from alb_opt.core.notes import warning
from alb_opt.core.proof import Certificate, ProofKind
from alb_opt.core.result import PROOF_WORDS, Result

RANKINGS: tuple[RankBy, ...] = get_args(RankBy)
RANKING_WORDS = {"efficiency": "efficiency E", "mean": "mean α", "variance": "lowest variance", "worst": "worst α"}
MAX_ALTERNATIVES = 10_000


@dataclass(frozen=True)
class LevelProof:
    """Why a frontier point's stations hold no more than its `upper_bound`.

    No balance on them holds `refuted`, and no station can have a level between that and the bound.

    Attributes:
        kind: as in `Proof`.
        refuted: the next possible level above the bound; None where the bound is α = 1.
        certificates: for the SALBP-1 at that level. Where the kind is ``certificate`` and none is listed, the total
            time or the longest task refutes the level alone.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> point = alb_opt.fuzzy(line, cycle_time=10).frontier[0]
    >>> str(point.upper_bound), point.proof.to_dict()["refuted_exact"]
    ('1/3', '2/5')
    """

    kind: ProofKind = "certificate"
    refuted: Fraction | None = None
    certificates: tuple[Certificate, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with the level both as a number and as a ratio."""
        certificates = [certificate.to_dict() for certificate in self.certificates]
        return {"kind": self.kind, **level_to_json("refuted", self.refuted), "certificates": certificates}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "LevelProof":
        refuted = None if data["refuted"] is None else level_from_json("refuted", data)
        return cls(data["kind"], refuted, tuple(Certificate.from_dict(entry) for entry in data["certificates"]))


@dataclass(frozen=True)
class FrontierPoint:
    """The largest level α that a number of stations holds.

    Attributes:
        stations: the number of stations.
        alpha: the largest level found that all of them hold.
        upper_bound: no balance on so many stations holds more.
        status: ``optimal`` if the two are equal, else ``feasible``.
        verdict: what is proved, in plain words.
        proof: what the upper bound rests on.
        score: a balance that holds `alpha`, with its figures.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> point = alb_opt.fuzzy(line, cycle_time=10).frontier[0]
    >>> point.stations, point.status, point.to_dict()["alpha_exact"]
    (1, 'optimal', '1/3')
    """

    stations: int
    alpha: Fraction
    upper_bound: Fraction
    proof: LevelProof
    score: FuzzyScore

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.alpha == self.upper_bound else "feasible"

    @property
    def verdict(self) -> str:
        if self.alpha == 1:
            return "holds α = 1"
        if self.upper_bound == 1:
            return "not proved: α = 1 is not ruled out"
        basis = "a certificate" if self.proof.kind == "certificate" else PROOF_WORDS[self.proof.kind]
        claim = (
            "the largest"
            if self.status == "optimal"
            else f"at most {shown(Fraction(math.ceil(self.upper_bound * 10**4), 10**4), 6)}"
        )
        return f"{claim}, proved by {basis}"

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form, with each level both as a number and as a ratio."""
        figures = self.score.to_dict()
        return {
            "stations": self.stations,
            **level_to_json("alpha", self.alpha),
            **level_to_json("upper_bound", self.upper_bound),
            "status": self.status,
            "proof": self.proof.to_dict(),
            **{name: figures[name] for name in ("efficiency", "mean_alpha", "variance")},
            "balance": figures["stations"],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "FrontierPoint":
        return cls(
            stations=data["stations"],
            alpha=level_from_json("alpha", data),
            upper_bound=level_from_json("upper_bound", data),
            proof=LevelProof.from_dict(data["proof"]),
            score=FuzzyScore.from_dict({**data, "stations": data["balance"]}),
        )


@dataclass(frozen=True)
class Ranking:
    """How the alternatives are ordered, and how much of that is proved.

    Attributes:
        by: the figure that orders them, as `rank_by` named it.
        proved: so many alternatives, from the first on, are proved to have no better one missing from the list.
        bound: no balance on these stations has a better figure.
        proof: the engine whose word the bound is, or ``bound`` for one in closed form.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> alb_opt.fuzzy(line, cycle_time=7, rank_by="worst").ranking.proved
    2
    """

    by: RankBy = "efficiency"
    proved: int = 0
    bound: float | None = None
    proof: ProofKind | Literal["bound"] = "bound"


@dataclass(frozen=True, repr=False)
class FuzzyResult(Result):
    """The `Result` for the fewest stations at α = 0, with the frontier and the best balances on those stations.

    Attributes:
        frontier: for each station count from the fewest on, the largest α that it holds.
        alternatives: the best balances on the fewest stations, best first. The first is the result's `stations`.
        ranking: how they are ordered, and how much of that is proved.
        ranking_verdict: the same in plain words.
        alternative_count: how many distinct balances the fewest stations have.
        count_capped: whether that counts only the balances that the search met.

    >>> line = alb_opt.Line([alb_opt.Task("a", min=3, max=6), alb_opt.Task("b", min=5, max=8)])
    >>> result = alb_opt.fuzzy(line, cycle_time=7)
    >>> result.objective, result.alternative_count, result.count_capped
    (2, 2, False)
    >>> alb_opt.FuzzyResult.from_dict(result.to_dict()).frontier == result.frontier
    True
    """

    frontier: tuple[FrontierPoint, ...] = ()
    alternatives: tuple[FuzzyScore, ...] = ()
    ranking: Ranking = Ranking()
    alternative_count: int = 0
    count_capped: bool = False

    @property
    def ranking_verdict(self) -> str:
        """What is proved about the alternatives, in plain words."""
        count, ranking = self.alternative_count, self.ranking
        total = f"{count:,} distinct balance{'' if count == 1 else 's'} on {self._in_words(str(self.objective))}"
        counted = f"The count is capped: there are at least {total}." if self.count_capped else f"{total} in all."
        measure = RANKING_WORDS[ranking.by]
        if ranking.proved == len(self.alternatives):
            return f"{counted} Those listed are the best by {measure}, proved."
        if ranking.proved:
            return f"{counted} By {measure}, the list is proved down to rank {ranking.proved}; the rest are not."
        limit = f"none does better than {shown(ranking.bound or 0, 6)}"
        return f"{counted} Those listed are the best found by {measure}, not proved: {limit}."

    def __str__(self) -> str:
        if not self.frontier:
            return super().__str__()
        points = (
            f"{point.stations:>3} stations  α {shown_level(point.alpha):<6}  {point.verdict}" for point in self.frontier
        )
        ranks = (f"{rank:>3}  {score}" for rank, score in enumerate(self.alternatives, 1))
        return "\n".join(
            (f"At α = 0. {self.verdict}", *map(warning, self.warnings), *points, self.ranking_verdict, *ranks)
        )

    def _repr_html_(self) -> str:
        """The balance at α = 0, and then all that `str` says of the frontier."""
        return f"{super()._repr_html_()}<pre>{escape(str(self))}</pre>"

    def to_dict(self) -> dict[str, Any]:
        """Return what ``alb-opt fuzzy --json`` prints."""
        return {
            **super().to_dict(),
            "frontier": [point.to_dict() for point in self.frontier],
            "alternatives": [score.to_dict() for score in self.alternatives],
            "ranking": dict(vars(self.ranking)),
            "alternative_count": self.alternative_count,
            "count_capped": self.count_capped,
        }

    @classmethod
    def extending(cls, result: Result, **additions: Any) -> "FuzzyResult":
        return cls(**{entry.name: getattr(result, entry.name) for entry in fields(Result)} | additions)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "FuzzyResult":
        """Return a stored result, as it claims to be: only `verify` says whether it is true.

        Args:
            data: what `to_dict` gave.

        Raises:
            InputError: if it is no fuzzy result, lacks an entry or is malformed.
        """
        ordinary = Result.from_dict(data)
        with refusing_malformed("result"):
            return cls.extending(
                ordinary,
                frontier=tuple(FrontierPoint.from_dict(point) for point in data["frontier"]),
                alternatives=tuple(FuzzyScore.from_dict(score) for score in data["alternatives"]),
                ranking=Ranking(**data["ranking"]),
                alternative_count=data["alternative_count"],
                count_capped=data["count_capped"],
            )
