"""A stored question in words, and where it departs from what the line's file says."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from alb_opt.checking.claims import Document
from alb_opt.core.asked import rules_set_aside
from alb_opt.core.errors import InputError
from alb_opt.core.exact import in_full
from alb_opt.core.line import Line
from alb_opt.core.options import in_words
from alb_opt.core.phrases import counted, listed
from alb_opt.core.question import Question, ask
from alb_opt.core.timing import Timing, timing

WITH_NOISE = "its numbers are taken with their float noise, as releases before 2.0 did; solve it again"
_OPTION_WORDS = {
    "alpha": "α = {}",
    "ramp": "the {} ramp",
    "every_model": "every model must fit",
    "extra_workers": "extra workers on long tasks",
    "head_count": "extra workers count as workers",
    "takt": "planned from a takt of {}",
    "max_moves": "moves at most {}",
    "fewest_moves": "then the fewest moves",
    "smooth": "then the smoothest loads",
}


def question_in_words(question: Question) -> str:
    return "; ".join((_objective_in_words(question), *options_in_words(question)))


def options_in_words(question: Question) -> list[str]:
    """An option that has no words here is given by its name, so that none can go unmentioned."""
    parts = []
    for name, value in question.to_dict().items():
        if isinstance(value, Mapping):
            parts.append(f"{name} {_named_numbers(question[name])}")
        elif name in _OPTION_WORDS:
            parts.append(_OPTION_WORDS[name].format(value))
        elif name not in ("cycle_time", "stations", "workers"):
            parts.append(f"{name.replace('_', ' ')}: {value}")
    return parts


def overrides(line: Line, question: Question, times: Timing) -> Iterator[str]:
    """Only what changes a number counts: demands in the file's own proportions do not, nor does an idle option."""
    if line.cycle_time is not None and question.cycle_time != line.cycle_time:
        own = in_full(line.cycle_time)
        if question.cycle_time is None:
            yield f"the file's cycle time of {own} is set aside, and the shortest is sought"
        else:
            yield f"the cycle time is {in_full(question.cycle_time)}, where the file has {own}"

    if _shares(line, question.demands) != _shares(line, line.demands):
        own = _named_numbers(line.demands) or "none, so that every model weighs the same"
        yield f"the demands are {_named_numbers(question.demands)}, where the file has {own}"

    if retimed := _retimed_tasks(line, question):
        level = "1" if question.alpha is None else in_full(question.alpha)
        tasks = listed([*map(repr, retimed)])
        yield f"times are taken at α = {level} on the {question.ramp} ramp, which changes those of {tasks}"

    if shared := [task for task, workers in times.workers.items() if workers > 1]:
        yield f"extra workers, whom the station count leaves out, divide the times of {listed([*map(repr, shared)])}"

    for name, value in rules_set_aside(line, question).items():
        yield f"the table's own rule is set aside: {name.replace('_', ' ')} {in_words(value)}"


def _objective_in_words(question: Question) -> str:
    if question.cycle_time is not None:
        return f"the fewest {question.counted} for a cycle time of {in_full(question.cycle_time)}"
    if question.workers is not None:
        cap = "" if question.stations is None else f" on at most {question.stations} stations"
        return f"the shortest cycle time with at most {question.workers} workers{cap}"
    if question.station_range is None:
        return "the shortest cycle time"
    fewest, most = question.station_range
    if question.type == "E":
        return f"the least stations × cycle time on {fewest} to {most} stations"
    return f"the shortest cycle time on {counted(most, 'station')}"


def _named_numbers(demands: Mapping[str, Fraction]) -> str:
    return ", ".join(f"{model} = {in_full(demand)}" for model, demand in demands.items())


def _shares(line: Line, demands: Mapping[str, Fraction]) -> dict[str, Fraction]:
    weights = demands or dict.fromkeys(line.models, Fraction(1))
    total = sum(weights.values(), Fraction(0))
    return {model: weight / total for model, weight in weights.items()}


def _retimed_tasks(line: Line, question: Question) -> list[str]:
    """The tasks to which α and the ramp give another time than they have without."""
    asked = replace(question, extra_workers=False)
    unasked = replace(asked, alpha=None, ramp="necessity")
    if asked == unasked:
        return []
    own_times = timing(line, unasked).mean
    return [task for task, time in timing(line, asked).mean.items() if time != own_times[task]]


def stored_question(line: Line, options: Document) -> Question:
    if not isinstance(options.get("demands", {}), Mapping):
        raise InputError("the demands must be given by model")
    # This refuses unknown options, which `ask` could mistake for its own arguments.
    stored = Question.from_dict({str(key): value for key, value in options.items()})
    return ask(line, **{"head_count": False, **stored.to_dict()})
