from alb_opt import Line
from alb_opt.balancing.search.context import SearchContext
from alb_opt.balancing.search.nets import Pruning
from alb_opt.core.budget import Budget
from alb_opt.core.incumbent import Incumbent
from alb_opt.core.question import ask
from alb_opt.core.scaling import scale


def hardness_of(times, predecessors=None):
    line = Line.from_dicts(times, predecessors or {})
    context = SearchContext(Incumbent(scale(line, ask(line, cycle_time=100))), Budget(), Pruning())
    context.find_hardness(Budget())
    return context.hardness


def test_of_two_equal_tasks_the_one_that_the_precedences_leave_no_partner_is_harder():
    hardness = hardness_of(
        {"cut off": 55, "free": 55, "wall": 99, "short": 44}, {"cut off": ["wall"], "wall": ["short"]}
    )
    cut_off, free = hardness[:2]
    assert cut_off > free + 0.2


def test_a_plain_line_of_short_tasks_goes_without():
    assert hardness_of({task: 5 + task % 7 for task in range(30)}) is None
