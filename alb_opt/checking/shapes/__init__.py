"""Each shape of line as the checker understands it, apart from the layouts that the engines use."""

from alb_opt.checking.shapes.base import Shape
from alb_opt.core.line import Line
from alb_opt.core.question import Question
from alb_opt.core.timing import Timing


def shape_of(line: Line, question: Question, times: Timing) -> Shape:
    """The other shapes are imported late, which keeps a straight line's start-up short."""
    if question.shape == "straight":
        return Shape(line, question, times)
    from alb_opt.checking.shapes.multi_manned import SharedShape
    from alb_opt.checking.shapes.parallel import ParallelShape
    from alb_opt.checking.shapes.u_shaped import UShape

    shapes = {"u": UShape, "two-sided": SharedShape, "shared": SharedShape, "parallel": ParallelShape}
    return shapes[question.shape](line, question, times)
