from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from alb_opt.core.fuzzy_score import shown_level
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale
from alb_opt.fuzzy_times.levels import Levels
from tests.support.fuzzy_truth import fuzzy_case, problem_of


def farey(order):
    return sorted({Fraction(top, bottom) for bottom in range(1, order + 1) for top in range(bottom + 1)})


@pytest.mark.parametrize("order", [1, 2, 7, 12])
def test_neighbours_are_those_of_the_farey_sequence(order):
    levels = Levels(order)
    for lower, upper in pairwise(farey(order)):
        assert (levels.above(lower), levels.below(upper)) == (upper, lower)
        for inside in (lower + (upper - lower) / 101, upper - (upper - lower) / 101):
            assert (levels.below(inside), levels.above(inside)) == (lower, upper)


def test_a_level_between_two_is_a_level_and_lies_between_them():
    sequence = farey(9)
    for lowest, highest in [*combinations(sequence, 2), *zip(sequence, sequence, strict=True)]:
        middle = Levels(9).between(lowest, highest)
        assert middle in sequence
        assert lowest <= middle <= highest


def test_every_station_that_fits_has_one_of_the_levels():
    """A level outside the sequence would be skipped, and a smaller one called the largest."""
    seen = 0
    for seed in range(150):
        line, options = fuzzy_case(seed)
        fuzzy = problem_of(line, **options)
        for chosen in range(1, 1 << len(line.tasks)):
            low, spread = fuzzy.loads([chosen >> task & 1 for task in range(len(line.tasks))])[1]
            if low <= fuzzy.cycle < low + spread:
                seen += 1
                assert fuzzy.level_of(low, spread).denominator <= fuzzy.levels.order
    assert seen > 300


def test_the_problem_at_a_level_is_the_one_that_solve_builds():
    for seed in range(110):
        line, options = fuzzy_case(seed)
        options.pop("extra_workers", None)
        level = Fraction(seed % 8, 7)
        ours, theirs = problem_of(line, **options).at(level), scale(line, ask(line, alpha=level, **options))
        assert (ours.least_rows, ours.cycle, ours.unit) == (theirs.least_rows, theirs.cycle, theirs.unit)


@pytest.mark.parametrize(
    ("level", "text"), [("2/3", "0.6666"), ("99999/100000", "0.9999"), ("1/1000000", "1e-06"), ("0", "0"), ("1", "1")]
)
def test_a_level_is_never_shown_as_one_or_zero_unless_it_is(level, text):
    assert shown_level(Fraction(level)) == text
