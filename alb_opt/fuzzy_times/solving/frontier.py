"""For each station count, the largest α that all stations can hold.

Whether so many stations hold a level is an ordinary SALBP-1. Stations can have only finitely many levels,
so a balance at one level and a refutation of the next make the value exact.
"""

import random
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from alb_opt.balancing.bounds.raising import closed_form_bounds, lagrangian_bounds
from alb_opt.balancing.declarations import SMALL_LINE, Run
from alb_opt.balancing.heuristics.warm_start import warm_start
from alb_opt.balancing.scheduler import schedule
from alb_opt.core.budget import Budget
from alb_opt.core.failures import may_fail
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.problem import Problem
from alb_opt.core.progress import Progress
from alb_opt.fuzzy_times.result import LevelProof
from alb_opt.fuzzy_times.shortlist import Shortlist
from alb_opt.fuzzy_times.solving.annealing import Annealer, overflow_at
from alb_opt.fuzzy_times.solving.markings import QUICK_EFFORT, all_balances
from alb_opt.fuzzy_times.solving.ranking import rank
from alb_opt.fuzzy_times.solving.splitting import split
from alb_opt.fuzzy_times.staircase import Staircase, ends_first

Tell = Callable[[str, str], None]
"""Takes a message for the user, which may be empty, and what is being worked on."""

HEURISTICS_SHARE = 0.8
ENUMERATION_SHARE = 0.2
FIRST_SLICE = 0.15
"""Seconds for a trial in the first round. Each round triples it."""
LONGEST_SLICE = 1e9
SHORTEST_TURN = 0.03
"""Seconds. With very many points it is better that some gain than that all start and none does."""
MOST_UNDECIDED = 3
NARROWING_SHARE = 0.7
WIDE_GAP = Fraction(1, 50)
PRICING_SHARE = 0.35
PRICING_RESOLUTION = Fraction(1, 100)
MOST_PRICED_PER_STATION = 4
"""With more tasks to a station, prices seldom say more than the total time does."""


class FrontierSearch:
    """Closes the gap between the α that each station count is known to hold and the α that it cannot.

    A count is a number of stations. A trial solves the SALBP-1 at one level, until it reaches or refutes a count.
    """

    def __init__(self, stairs: Staircase, seed: int, tell: Tell) -> None:
        self.stairs, self.fuzzy, self.levels = stairs, stairs.fuzzy, stairs.fuzzy.levels
        self.rng = random.Random(seed)
        self.slice = FIRST_SLICE
        self.undecided: defaultdict[int, dict[Fraction, float]] = defaultdict(dict)
        """By count, the levels whose trial ran out of time, with the seconds that it had."""
        self.checking: dict[int, float] = {}
        """By certified bound, the seconds that are set aside to check its certificate."""
        self.tell = tell

    def run_cheap_steps(self, budget: Budget) -> None:
        """The cheap steps, which give every count a balance and a bound, and settle a small line."""
        stairs = self.stairs
        if not stairs.settled(stairs.unlimited):
            self.try_level(stairs.upper(stairs.unlimited), _quickly, budget)
        self.run_heuristics(budget.part(budget.remaining * HEURISTICS_SHARE))
        self.enumerate(budget.part(budget.remaining * ENUMERATION_SHARE))
        self.refute_by_prices(budget.part(budget.remaining * PRICING_SHARE))

    def refine(self, budget: Budget) -> None:
        """Rounds of ever longer trials, until every count is settled or the budget is spent."""
        while not budget.spent and self.stairs.open_counts():
            self.narrow(budget.part(NARROWING_SHARE * budget.remaining))
            for count, share in self.turns(budget):
                if not self.has_long_tasks(count):
                    self.anneal(count, share.part(min(self.slice, share.remaining) / 3))
                self.bisect(count, share)
            self.slice = min(3 * self.slice, LONGEST_SLICE)

    def narrow(self, budget: Budget) -> None:
        """Halve the widest gap of all, again and again. Closing a narrow one costs far more, and can wait."""
        stairs, failures = self.stairs, Counter[int]()
        while not budget.spent:
            gaps = {count: stairs.upper(count) - stairs.lower(count) for count in stairs.open_counts()}
            wide = [count for count, gap in gaps.items() if gap > WIDE_GAP and failures[count] < MOST_UNDECIDED]
            if not wide:
                return
            count = max(wide, key=gaps.__getitem__)
            self.tell("", f"frontier at {min(count, stairs.counts[-1])} stations")
            failures[count] += not self.decide(count, self.next_level(count, self.slice, True), self.slice, budget)

    def has_long_tasks(self, count: int) -> bool:
        return self.fuzzy.low.size <= MOST_PRICED_PER_STATION * count

    def turns(self, budget: Budget) -> Iterator[tuple[int, Budget]]:
        """Each open count once, with an equal share of the time that is left."""
        counts = ends_first(self.stairs.open_counts())
        for done, count in enumerate(counts):
            if self.is_open(count) and not budget.spent:
                self.tell("", f"frontier at {min(count, self.stairs.counts[-1])} stations")
                yield count, budget.part(max(SHORTEST_TURN, budget.remaining / (len(counts) - done)))

    def is_open(self, count: int) -> bool:
        return (count in self.stairs.counts or count == self.stairs.unlimited) and not self.stairs.settled(count)

    def run_heuristics(self, budget: Budget) -> None:
        """Heuristics at ever finer levels, breadth first. Each balance serves whatever count it comes out at."""
        gaps = deque([(Fraction(0), self.stairs.upper(self.stairs.unlimited))])
        tried = 0
        while gaps and tried < 2 * len(self.stairs.open_counts()) and not budget.spent:
            below, above = gaps.popleft()
            lowest, highest = self.levels.above(below), self.levels.below(above)
            if lowest <= highest:
                level = self.levels.between(lowest, highest)
                gaps.extend([(below, level), (level, above)])
                self.try_level(level, _quickly, budget)
                tried += 1

    def enumerate(self, budget: Budget) -> None:
        """On a small line, list the balances that beat the best known: that needs no solver and no compiling."""
        stairs = self.stairs
        while counts := stairs.open_counts():
            count = counts[0]
            layers = all_balances(self.fuzzy, count, self.levels.above(stairs.lower(count)), QUICK_EFFORT, budget)
            best = Shortlist(self.fuzzy, count, "worst", 1)
            if layers is None or not rank(layers, best, budget):
                return
            if best.entries:
                stairs.offer(best.best)
            # Every balance above the old level was ranked, so none holds more than the best now known.
            if (level := stairs.lower(count)) < 1:
                stairs.refute(count, LevelProof("search", self.levels.above(level)))

    def refute_by_prices(self, budget: Budget) -> None:
        """Bisect for the lowest level that prices refute at each count, always where that is least known.

        The bound at one level serves every count: it refutes those below it, and shows that it cannot refute the rest.
        """
        stairs = self.stairs
        bounds: dict[Fraction, int] = {}

        def untried(count: int) -> tuple[Fraction, Fraction]:
            unrefuted = [level for level, bound in bounds.items() if bound <= count]
            return self.levels.above(max([stairs.lower(count), *unrefuted])), stairs.upper(count)

        while not budget.spent:
            counts = [count for count in stairs.open_counts() if self.has_long_tasks(count)]
            lowest, highest = max(map(untried, counts), key=lambda ends: ends[1] - ends[0], default=(Fraction(0),) * 2)
            if highest - lowest < PRICING_RESOLUTION:
                return
            self.tell("", "bounds on the frontier")
            level = self.levels.between(lowest, highest)
            bounds[level] = self.try_level(level, _by_prices, budget)

    def anneal(self, count: int, budget: Budget) -> None:
        """Anneal towards a level a little above the best, for as long as that gets somewhere."""
        stairs = self.stairs
        while self.is_open(count) and count != stairs.unlimited and not budget.spent:
            start = stairs.balance(count)
            while max(start) + 1 < count and not budget.spent and (wider := split(self.fuzzy, start)):
                start = wider
                stairs.offer(start)
            lower, upper = float(stairs.lower(count)), float(stairs.upper(count))
            annealer = Annealer(self.fuzzy, start, count, self.rng)
            best, record = None, lower
            cost = overflow_at(self.fuzzy, lower + (upper - lower) * self.rng.uniform(0.05, 0.5))
            for _ in annealer.anneal(cost, 30 * self.fuzzy.low.size, 0.03, budget):
                if (level := min(annealer.levels)) > record:
                    best, record = annealer.assignment, level
            if best is None or not stairs.offer(best):
                return

    def bisect(self, count: int, budget: Budget) -> None:
        """Try by turns the middle of the gap and the level just above the best. Only refuting that one closes it."""
        seconds = min(self.slice, budget.remaining)
        failures, bisecting = 0, True
        while self.is_open(count) and failures < MOST_UNDECIDED and not budget.spent:
            failures += not self.decide(count, self.next_level(count, seconds, bisecting), seconds, budget)
            bisecting = not bisecting

    def decide(self, count: int, level: Fraction, seconds: float, budget: Budget) -> bool:
        """One trial of whether so many stations hold the level. Says whether it found out."""
        trial = replace(budget.part(seconds), seed=self.rng.randrange(2**31))
        allowed = trial.remaining
        is_hard = self.undecided[count] or (self.has_long_tasks(count) and self.fuzzy.low.size > SMALL_LINE)
        self.try_level(level, _search_first if is_hard else schedule, trial, count)
        if self.is_open(count) and self.stairs.lower(count) < level <= self.stairs.upper(count):
            self.undecided[count][level] = allowed
            return False
        return True

    def next_level(self, count: int, seconds: float, bisecting: bool) -> Fraction:
        """The level to try next.

        Some levels have already run out of about this much time, and those between them would too. So the trial goes
        to the middle of the untried range below them, or above them if that is much wider.
        """
        lowest, highest = self.levels.above(self.stairs.lower(count)), self.stairs.upper(count)
        hard = [
            level for level, had in self.undecided[count].items() if lowest <= level <= highest and 2 * had > seconds
        ]
        if not hard:
            return self.levels.between(lowest, highest) if bisecting else lowest
        # A better balance is worth more than a better bound, and usually easier to get.
        below, above = min(hard) - lowest, highest - max(hard)
        if above > 3 * below:
            return self.levels.between(self.levels.above(max(hard)), highest)
        return self.levels.between(lowest, self.levels.below(min(hard))) if below else lowest

    def try_level(self, level: Fraction, method: Run, budget: Budget, count: int | None = None) -> int:
        """Run the method at that level until `count` stations are reached or refuted, and keep all that it finds.

        Returns the bound on the stations there.
        """
        stairs, problem = self.stairs, self.fuzzy.at(level)
        incumbent = Incumbent(problem, budget.clock, self.relay)
        if (known := stairs.holding(level)) is not None:
            incumbent.offer(known, "frontier")

        def decided() -> bool:
            reached = incumbent.objective
            return count is not None and (incumbent.bound > count or (reached is not None and reached <= count))

        owed = budget.clock.owed
        if not incumbent.settled() and not decided():
            with may_fail("A trial on the frontier", budget):
                method(problem, incumbent, budget.part(until=decided))
        if incumbent.assignment is not None:
            stairs.offer(incumbent.assignment)
        proof = incumbent.proof()
        if (checking := budget.clock.owed - owed) > 0:
            # Only one certificate for each count is checked in the end, so only one has time set aside.
            budget.clock.owed -= self.checking.get(incumbent.certified_bound, 0)
            self.checking[incumbent.certified_bound] = checking
        if incumbent.infeasibility is not None:
            stairs.refute(stairs.unlimited, LevelProof(proof.kind, level))
            return stairs.unlimited + 1
        stairs.refute(int(proof.certified_bound or 1) - 1, LevelProof("certificate", level, proof.certificates))
        if proof.kind != "certificate":
            stairs.refute(incumbent.bound - 1, LevelProof(proof.kind, level))
        return incumbent.bound

    def relay(self, news: Progress) -> None:
        """A trial's station counts would only confuse, but its messages matter."""
        if news.message:
            self.tell(news.message, news.source)


def _search_first(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """For a count on which the cheap steps of `auto` are likely to fail: they would take half of a short trial."""
    if incumbent.assignment is not None and problem.is_plain:
        with may_fail("The search", budget):
            from alb_opt.balancing.search.engine import search

            search(problem, incumbent, budget, is_hard=True)
    if not incumbent.settled() and not budget.spent:
        schedule(problem, incumbent, budget)


def _quickly(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    closed_form_bounds(problem, incumbent, budget)
    warm_start(problem, incumbent, budget)


def _by_prices(problem: Problem, incumbent: Incumbent, budget: Budget) -> None:
    """Over convex loads where that can be done, as it is the stronger bound."""
    from alb_opt.balancing.search.convex.loads import has_convex_loads
    from alb_opt.balancing.search.convex_bound import convex_bounds

    closed_form_bounds(problem, incumbent, budget)
    (convex_bounds if has_convex_loads(problem) else lagrangian_bounds)(problem, incumbent, budget)
