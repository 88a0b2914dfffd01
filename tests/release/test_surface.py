"""What the user docs show keeps working: names, signatures, fields, flags and routes."""

import dataclasses
import inspect
import re
import typing
from pathlib import Path

import pytest

import alb_opt
from tests.release.surface import SURFACES, api_facts, public_members, released


@pytest.mark.parametrize("surface", SURFACES)
def test_nothing_documented_is_removed_or_changed_unnoticed(surface):
    assert released(surface)
    assert set(released(surface)) - set(SURFACES[surface]()) == set()


@pytest.mark.parametrize(
    ("replacement", "is_safe"),
    [
        (lambda available_time, demand, *, shifts=1, breaks=None, utilization=None, time_unit=None: None, True),
        (lambda available_time, demand, *, shifts, breaks=None, utilization=None, time_unit=None: None, False),
        (lambda demand, available_time, *, breaks=None, utilization=None, time_unit=None: None, False),
        (lambda available_time, units, *, breaks=None, utilization=None, time_unit=None: None, False),
    ],
)
def test_the_pins_tell_an_addition_from_a_change(monkeypatch, replacement, is_safe):
    monkeypatch.setitem(vars(alb_opt), "takt", replacement)
    assert (set(released("api")) <= set(api_facts())) == is_safe


def our_types(annotation):
    if inspect.isclass(annotation) and annotation.__module__.startswith("alb_opt."):
        yield annotation
    for part in typing.get_args(annotation):
        yield from our_types(part)


def test_the_type_of_every_public_field_is_public():
    for name in alb_opt.__all__:
        if dataclasses.is_dataclass(kind := getattr(alb_opt, name)):
            for field, annotation in typing.get_type_hints(kind).items():
                if field in public_members(name):
                    assert all(getattr(alb_opt, part.__name__) is part for part in our_types(annotation))


def test_the_api_page_names_all_that_is_public():
    """Their members are the docstrings' to describe."""
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
    assert set(alb_opt.__all__) - set(re.findall(r"`(\w+)", page)) == set()
