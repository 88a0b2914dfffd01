"""The ways of solving a case. Each checks its certificates and replays its proof again, and says what it claims."""

import io
import json
import math
import random
import threading
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import fields
from fractions import Fraction
from functools import partial
from typing import Any
from unittest.mock import patch

import alb_opt
from alb_opt.balancing import answer as balancing
from alb_opt.balancing.screening import overlong_reason
from alb_opt.balancing.search.engine import search
from alb_opt.balancing.search.kernel.fitting import SUPPORTED
from alb_opt.balancing.search.nets import Pruning
from alb_opt.balancing.search.prices import PriceTable
from alb_opt.checking.certificates import CertifiedBound
from alb_opt.checking.shapes import shape_of
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.proof import Certificate, ProofKind
from alb_opt.core.question import ask
from alb_opt.core.recording import Recording
from alb_opt.core.scaling import scale
from alb_opt.core.timing import timing
from benchmarks.auditing.cases import Case, Claim
from tests.support.proofs import replay
from tests.support.stress import little_memory, no_opening, tiny_steps

_SCHEDULED = "two-sided", "shared"


class StopAfterLooks(threading.Event):
    """It is set once it has been looked at so often. Unlike a timer, that interrupts the same step each time."""

    def __init__(self, looks: float) -> None:
        super().__init__()
        self._looks = looks

    def is_set(self) -> bool:
        self._looks -= 1
        return self._looks < 0


class _Witness(Incumbent):
    """It keeps every certificate, and not only the strongest."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.certificates: list[Certificate] = []

    def refute(self, stations: int, cycle: int, kind: ProofKind, certificate: Certificate | None = None) -> None:
        if certificate is not None:
            self.certificates.append(certificate)
        super().refute(stations, cycle, kind, certificate)


class Runs:
    """A run gives None if it does not take the case. `seen` counts what the runs really went through."""

    def __init__(self, case: Case, seed: int, seconds: float, seen: Counter[str]) -> None:
        self._line, self._options, _ = case
        self._seed, self._seconds, self._seen = seed, seconds, seen
        self._question = ask(self._line, **self._options)
        self._problem = scale(self._line, self._question)
        self._is_straight = self._question.shape == "straight"

    def by_name(self) -> dict[str, Callable[[random.Random], Claim | None]]:
        return {
            "bare search": self._bare_search,
            "stressed search": self._stressed_search,
            "search short of memory": self._search_short_of_memory,
            "bound": self._bound,
            "interrupted auto": self._interrupted,
            **{method: partial(self._solve, method) for method in ("auto", "cp-sat", "cbc")},
        }

    def _bare_search(self, rng: random.Random, looks: float = math.inf, memory: int = Budget.memory) -> Claim | None:
        """No warm start and no bound but the total time, so that the search has to find and prove everything."""
        if not self._is_searchable():
            return None
        incumbent = _Witness(self._problem)
        budget = Budget(self._seconds, rng.choice([1, 1, 1, 1, 3]), self._seed, memory, (StopAfterLooks(looks).is_set,))
        if self._is_straight:
            incumbent.recording = Recording(room=10**9)
            # One pruning rule can hide the fault of another, by leaving it nothing to cut off.
            share_off = rng.choice([0, 0, 0.3])
            pruning = Pruning(**{rule.name: rng.random() >= share_off for rule in fields(Pruning)})
            with patch.object(PriceTable, "learn", self._counting(PriceTable.learn)):
                search(self._problem, incumbent, budget, pruning)
            replay(self._line, self._options, incumbent.recording.refutations)
            self._seen["refutations replayed"] += len(incumbent.recording.refutations)
        else:
            search(self._problem, incumbent, budget)
        for certificate in incumbent.certificates:
            self._checker().admit(certificate)
        self._count(incumbent.certificates)
        return _claim_of(incumbent)

    def _is_searchable(self) -> bool:
        problem, shape = self._problem, self._question.shape
        if shape in _SCHEDULED or (shape == "u" and problem.constraints.groups):
            return False
        is_screened = shape != "straight" and overlong_reason(self._line, self._question, problem)
        return not (is_screened or problem.constraints.beyond(SUPPORTED) or problem.layout.cycles_per_count > 1)

    def _counting(self, learn: Callable[..., bool]) -> Callable[..., bool]:
        def counted(table: PriceTable, *arguments: Any) -> bool:
            if learnt := learn(table, *arguments):
                self._seen[f"learnt {'convex' if table.bases[-1].keeps else 'packing'} columns"] += 1
            return learnt

        return counted

    def _stressed_search(self, rng: random.Random) -> Claim | None:
        """Either the convex bound comes first, or the learnt columns have the whole proof to make."""
        with no_opening() if rng.random() < 0.4 else tiny_steps():
            return self._bare_search(rng, looks=2_000)

    def _search_short_of_memory(self, rng: random.Random) -> Claim | None:
        """It has room for a few loads and markings. As it would start again for ever, it is interrupted too."""
        with tiny_steps(), little_memory(rng.choice([50, 400, 1_500])):
            return self._bare_search(rng, looks=rng.randint(1, 300), memory=0)

    def _bound(self, rng: random.Random) -> Claim:
        options = {name: value for name, value in self._options.items() if name not in ("max_moves", "fewest_moves")}
        found = alb_opt.bound(self._line, time_limit=self._seconds, **options)
        self._verify(found.to_dict(), None)
        self._count(found.proof.certificates)
        if found.lower_bound is None:
            return Claim(math.inf, math.inf)
        # The document's own figure is a float, which is too coarse for the finest times.
        certified = self._checker()
        for certificate in found.proof.certificates:
            certified.admit(certificate)
        return Claim(certified.value, math.inf)

    def _interrupted(self, rng: random.Random) -> Claim | None:
        return self._solve("auto", rng, StopAfterLooks(2 ** rng.uniform(0, 9)))

    def _solve(self, method: str, rng: random.Random, stop: threading.Event | None = None) -> Claim | None:
        if method == "cbc" and self._question.shape in _SCHEDULED:
            return None
        # A proof changes the order of `auto`'s steps, so half of its runs go without.
        file = io.BytesIO() if self._is_straight and rng.random() < 0.5 else None
        settings = {"time_limit": self._seconds, "threads": rng.choice([1, 1, 1, 2]), "seed": self._seed, "stop": stop}
        with ExitStack() as stack:
            if rng.random() < 0.5:
                stack.enter_context(no_opening())
            # The incumbent has the exact figures.
            result_of = stack.enter_context(patch.object(balancing, "result_of", wraps=balancing.result_of))
            result = alb_opt.solve(self._line, method=method, proof=file, **settings, **self._options)
        self._verify(result.to_dict(), None if file is None else file.getvalue())
        self._seen["proof files verified"] += file is not None
        self._count(result.proof.certificates)
        return _claim_of(result_of.call_args.args[2])

    def _checker(self) -> CertifiedBound:
        return shape_of(self._line, self._question, timing(self._line, self._question)).certified_bound()

    def _verify(self, document: dict[str, Any], proof: bytes | None) -> None:
        """As a user would, from the text of the file. An engine that crashed has left a note."""
        problems = alb_opt.verify(self._line, json.loads(json.dumps(document)), proof=proof).problems
        if faults := [*problems, *(note for note in document["notes"] if " failed: " in note)]:
            raise AssertionError(faults[0])

    def _count(self, certificates: Iterable[Certificate]) -> None:
        for certificate in certificates:
            self._seen[f"{'convex' if certificate.keeps else 'packing'} certificates verified"] += 1


def _claim_of(incumbent: Incumbent) -> Claim:
    if incumbent.infeasibility:
        return Claim(math.inf, math.inf)
    in_user_units = incumbent.problem.in_user_units
    found: Fraction | float = math.inf if incumbent.objective is None else in_user_units(incumbent.objective)
    return Claim(in_user_units(incumbent.bound), found)
