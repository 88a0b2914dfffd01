"""The kernel as machine code. Importing this module loads Numba."""

import random
from collections.abc import Sequence

import numpy as np

from alb_opt.balancing.search.kernel.compiled import entry_point, inline_when_compiled
from alb_opt.balancing.search.multi_manned.directed_line import DirectedLine
from alb_opt.balancing.search.multi_manned.kernel import beam, buckets, placing, station
from alb_opt.balancing.search.multi_manned.kernel.arrays import Array
from alb_opt.balancing.search.multi_manned.one_pass import Pass, PassStyle, Runner
from alb_opt.core.budget import Budget
from alb_opt.core.layouts.multi_manned import LineLimits, Shared
from alb_opt.core.precedence import Precedence
from alb_opt.core.problem import Problem

inline_when_compiled(placing, buckets, station, beam)


def _array(values: Sequence[float], kind: type) -> Array:
    return np.array(values, np.int64 if kind is int else np.float64)


def _zeros(size: int, kind: type) -> Array:
    return np.zeros(size, np.int64 if kind is int else np.float64)


COMPILED = Runner(entry_point(beam.advance), _array, _zeros, slice_of_effort=2_000_000, longest_cycle=2**40)


def exercise() -> None:
    """Call the entry point once."""
    problem = Problem(("a",), ((1,),), Precedence([[]]), cycle=1, layout=Shared(places=2))
    Pass(DirectedLine(problem, mirrored=False), LineLimits(1, 1, 1), PassStyle(), COMPILED, random.Random(0)).run(
        Budget()
    )
